package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// Decompress unpacks a gzipped file within the limit, and returns any other as it is.
func (r *Reading) Decompress(data []byte) ([]byte, error) {
	if int64(len(data)) > r.Limits.Bytes {
		return nil, r.Limits.TooManyBytes()
	}
	if !hasPrefix(data, "\x1f\x8b") {
		return data, nil
	}
	// What exceeds an ordinary ratio is only measured at first, so a bomb is refused without being held.
	const ordinaryRatio = 8
	plain, size, err := gunzip(data, min(ordinaryRatio*int64(len(data)), r.Limits.Bytes), r.Limits.Bytes)
	if err == nil && size > r.Limits.Bytes {
		return nil, r.Limits.TooManyBytes()
	}
	if err == nil && size > int64(len(plain)) {
		plain, _, err = gunzip(data, size, size)
	}
	if err != nil {
		return nil, fmt.Errorf("the gzip data is damaged or truncated: %w", err)
	}
	return plain, nil
}

// gunzip returns the first keep bytes, and the size of the whole, which it counts to just past limit.
func gunzip(data []byte, keep, limit int64) ([]byte, int64, error) {
	stream, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, 0, err
	}
	plain := bytes.NewBuffer(make([]byte, 0, keep+bytes.MinRead))
	kept, err := plain.ReadFrom(io.LimitReader(stream, keep))
	if err != nil {
		return nil, 0, err
	}
	rest, err := io.Copy(io.Discard, io.LimitReader(stream, limit+1-kept))
	return plain.Bytes(), kept + rest, err
}

// DecodeText returns the file as UTF-8 with plain line ends. Lines keep their numbers.
func (r *Reading) DecodeText(data []byte) (string, error) {
	charset, err := r.charset(data)
	if err != nil {
		return "", err
	}
	if charset != nil {
		if data, err = r.decode(charset, data); err != nil {
			return "", err
		}
	}
	if head := data[:min(len(data), 1024)]; countControls(head) > 1+len(head)/16 {
		return "", errors.New("the file is neither text, gzip nor an .xlsx workbook")
	}
	text := string(data)
	if !utf8.ValidString(text) {
		text = fromWindows1252(text)
		r.Notef("the file is not UTF-8 and was read as Windows-1252; if names look wrong, give %s",
			r.Spell(EncodingOption))
	}
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	text = strings.ReplaceAll(text, byteOrderMark, "") // files joined with cat have several
	text = withoutCodeFence(strings.TrimRight(text, "\x00\x1a"))
	if strings.TrimSpace(text) == "" {
		return "", errors.New("the file is empty")
	}
	return text, nil
}

// decode refuses bytes that the encoding does not have. A decoder replaces them, which could make two names one.
func (r *Reading) decode(charset encoding.Encoding, data []byte) ([]byte, error) {
	text, err := charset.NewDecoder().Bytes(data)
	if err != nil {
		return nil, fmt.Errorf("cannot decode the text: %w", err)
	}
	at := bytes.IndexRune(text, utf8.RuneError)
	if at < 0 || r.Encoding == "" || charset == unicode.UTF8 && utf8.Valid(data) {
		return text, nil
	}
	return nil, LineErrorf(1+bytes.Count(text[:at], []byte("\n")), "the text is not in the encoding %s: give another "+
		"%s, or none", Quote(r.Encoding), r.Spell(EncodingOption))
}

// charset is nil for UTF-8 and for files that do not say. A byte-order mark outranks the option.
func (r *Reading) charset(data []byte) (encoding.Encoding, error) {
	switch {
	case hasPrefix(data, byteOrderMark):
		if given, _ := r.encodingNamed(r.Encoding); r.Encoding != "" && given != unicode.UTF8 {
			r.Notef("%s was not used: the file says that it is UTF-8", r.Spell(EncodingOption))
		}
		return nil, nil
	case hasPrefix(data, "\xff\xfe\x00\x00"), hasPrefix(data, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case hasPrefix(data, "\xff\xfe"), hasPrefix(data, "\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), nil
	case r.Encoding != "":
		return r.encodingNamed(r.Encoding)
	case len(data) >= 4 && data[0] != 0 && data[1] == 0 && data[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case len(data) >= 4 && data[0] == 0 && data[1] != 0 && data[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	}
	return nil, nil
}

// encodingNamed knows the names that browsers use and those of IANA, and code pages by their numbers.
func (r *Reading) encodingNamed(name string) (encoding.Encoding, error) {
	if charset, err := htmlindex.Get(name); err == nil {
		return charset, nil
	}
	page := strings.TrimLeft(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyz-_ ")
	eastAsian := map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5"}
	for _, spelling := range []string{name, "ibm" + page, "ibm00" + page, "windows-" + page, eastAsian[page]} {
		if charset, err := ianaindex.IANA.Encoding(spelling); err == nil && charset != nil {
			return charset, nil
		}
	}
	return nil, fmt.Errorf("%s: %s is unknown; try a name such as utf-8, windows-1250, cp850 or shift_jis",
		r.Spell(EncodingOption), Quote(name))
}

func countControls(data []byte) (n int) {
	for _, b := range data {
		if b < '\t' || b > '\r' && b < 0x1a {
			n++
		}
	}
	return n
}

// fromWindows1252 converts only the bytes that are not UTF-8, so a file edited on two systems reads right too.
func fromWindows1252(text string) string {
	var out strings.Builder
	out.Grow(len(text) + len(text)/8)
	for len(text) > 0 {
		char, size := utf8.DecodeRuneInString(text)
		if char == utf8.RuneError && size == 1 {
			char = charmap.Windows1252.DecodeByte(text[0])
		}
		out.WriteRune(char)
		text = text[size:]
	}
	return out.String()
}

// withoutCodeFence empties the first and last line of text that was copied from Markdown with its fence.
func withoutCodeFence(text string) string {
	const fence = "```"
	body, closed := strings.CutSuffix(strings.TrimRight(text, " \n"), fence)
	if lineEnd := strings.IndexByte(body, '\n'); closed && lineEnd > 0 && strings.HasPrefix(body, fence) {
		return body[lineEnd:]
	}
	return text
}

func hasPrefix(data []byte, prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
