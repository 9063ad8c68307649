package cells

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/xml"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// element is what a part's visitor sees: a start tag, or an end tag with the text before it.
type element struct {
	name  string
	start bool
	attrs []attribute
	text  []byte
}

type attribute struct{ name, value []byte }

func (e *element) attr(name string) string {
	for _, a := range e.attrs {
		if string(a.name) == name {
			return string(unescape(a.value))
		}
	}
	return ""
}

func (e *element) flag(name string) bool { return e.attr(name) == "1" || e.attr(name) == "true" }

func (e *element) number(name string) int {
	text := e.attr(name)
	if text == "" {
		return 0
	}
	value, _ := strconv.Atoi(text)
	return value
}

func (e *element) opens(name string) bool { return e.start && e.name == name }

func (e *element) closes(name string) bool { return !e.start && e.name == name }

func unescape(text []byte) []byte {
	if bytes.IndexByte(text, '&') < 0 {
		return text
	}
	return []byte(html.UnescapeString(string(text)))
}

// local drops a name's namespace.
func local(name []byte) []byte { return name[bytes.IndexByte(name, ':')+1:] }

// load unpacks a part within the limit. archive/zip fails one that is longer than it declares.
func (w *workbook) load(name string) ([]byte, error) {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return nil, fmt.Errorf("the workbook is damaged: it lacks %s", input.Quote(name))
	}
	if err := w.CountBytes(part.UncompressedSize64); err != nil {
		return nil, err
	}
	stream, err := part.Open()
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer stream.Close()
	data := bytes.NewBuffer(make([]byte, 0, part.UncompressedSize64+bytes.MinRead))
	if _, err := data.ReadFrom(stream); err != nil {
		return nil, fmt.Errorf("the workbook is damaged in %s: %w", input.Quote(name), err)
	}
	if !utf8.Valid(data.Bytes()) {
		return nil, fmt.Errorf("the workbook is damaged in %s: the text is not UTF-8", input.Quote(name))
	}
	return data.Bytes(), nil
}

// walk visits a part's tags. With encoding/xml in place of this lexer, reading a workbook's cells takes about four
// times as long.
func (w *workbook) walk(name string, visit func(*element) error) error {
	data, err := w.load(name)
	lexer, e, depth := xml.NewLexer(parse.NewInputBytes(data)), &element{}, 0
	end := func() error {
		depth, e.start = depth-1, false
		err := visit(e)
		e.text = e.text[:0]
		return err
	}
	for err == nil {
		switch token, _ := lexer.Next(); token {
		case xml.ErrorToken:
			if !errors.Is(lexer.Err(), io.EOF) || depth != 0 {
				return fmt.Errorf("the workbook is damaged in %s: the XML is cut off or malformed", input.Quote(name))
			}
			return nil
		case xml.TextToken:
			e.text = append(e.text, unescape(lexer.Text())...)
		case xml.CDATAToken:
			e.text = append(e.text, lexer.Text()...)
		case xml.StartTagToken:
			depth++
			*e = element{name: string(local(lexer.Text())), start: true, attrs: e.attrs[:0], text: e.text[:0]}
		case xml.AttributeToken:
			const mostAttributes = 100
			if value := lexer.AttrVal(); len(value) >= len(`""`) && len(e.attrs) < mostAttributes {
				e.attrs = append(e.attrs, attribute{local(lexer.Text()), value[1 : len(value)-1]})
			}
		case xml.StartTagCloseToken:
			err = visit(e)
		case xml.StartTagCloseVoidToken:
			if err = visit(e); err == nil {
				err = end()
			}
		case xml.EndTagToken:
			e.name = string(local(lexer.Text()))
			err = end()
		}
	}
	return err
}
