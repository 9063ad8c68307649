package format

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/manifest"
	"github.com/jobshop-operator/jobshop/internal/format/table"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// A folder of tables, or a zip archive of one, is read as a workbook with a sheet for each file.

// maxFolderEntries counts files of any kind, and folders.
const maxFolderEntries = 1000

var errTooManyEntries = fmt.Errorf("%w: the limit is %d files in a folder or archive", ErrTooLarge, maxFolderEntries)

// IsTableName tells by its name whether a folder's file is read. Old workbooks count, so that they are not passed over.
func IsTableName(name string) bool {
	extensions := []string{".csv", ".tsv", ".txt", ".json", ".jsonl", ".xlsx", ".xlsm", ".xls", ".ods"}
	return slices.Contains(extensions, path.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")))
}

// isHidden tells the files of operating systems, and those with which office programs lock another.
func isHidden(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return part != "." && strings.HasPrefix(part, ".") || strings.HasPrefix(part, "~$") || part == "__MACOSX"
	})
}

// ZipFolder packs a folder's tables into the archive that Read takes. It checks the limits before it reads any file.
func ZipFolder(folder fs.FS, maxBytes int64) ([]byte, error) {
	files, err := listFolder(folder, maxBytes)
	if err != nil {
		return nil, err
	}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, file := range files {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: file.name})
		if err == nil && file.size > 0 {
			err = copyFile(entry, folder, file)
		}
		if err != nil {
			return nil, fmt.Errorf("file %s: %w", input.Quote(file.name), err)
		}
	}
	err = archive.Close()
	return packed.Bytes(), err
}

// LastWritten returns when the newest of a folder's tables was written.
func LastWritten(folder fs.FS, maxBytes int64) (time.Time, error) {
	files, err := listFolder(folder, maxBytes)
	if err != nil {
		return time.Time{}, err
	}
	newest := slices.MaxFunc(files, func(a, b listedFile) int { return a.written.Compare(b.written) })
	if newest.written.IsZero() {
		return time.Time{}, errNoTable
	}
	return newest.written, nil
}

// listedFile has only a name where the file is no table, and nothing more of it is packed.
type listedFile struct {
	name    string
	size    int64
	written time.Time
}

func listFolder(folder fs.FS, maxBytes int64) (files []listedFile, err error) {
	entries, total := 0, int64(0)
	err = fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		entries++
		switch {
		case entries > maxFolderEntries:
			return errTooManyEntries
		case err != nil:
			return err
		case isHidden(name) && entry.IsDir():
			return fs.SkipDir
		case isHidden(name), entry.IsDir():
			return nil
		case !IsTableName(name):
			files = append(files, listedFile{name: name})
			return nil
		}
		info, err := fs.Stat(folder, name) // the files of a mounted ConfigMap are links
		if err != nil || !info.Mode().IsRegular() {
			return cmp.Or(err, fmt.Errorf("%s is not a plain file", input.Quote(name)))
		}
		files, total = append(files, listedFile{name, info.Size(), info.ModTime()}), total+info.Size()
		if total > maxBytes {
			return Limits{Bytes: maxBytes}.TooManyBytes()
		}
		return nil
	})
	if err == nil && files == nil {
		err = errNoTable
	}
	return files, err
}

func copyFile(to io.Writer, folder fs.FS, file listedFile) error {
	from, err := folder.Open(file.name)
	if err != nil {
		return err
	}
	defer from.Close()
	copied, err := io.Copy(to, io.LimitReader(from, file.size+1))
	if err == nil && copied != file.size {
		return errors.New("it changed while it was read")
	}
	return err
}

var errNoTable = errors.New("there is no CSV file, .xlsx workbook or JSON file of records in it")

// filesIn returns a zip archive's files by name, and false for a workbook or anything else.
func filesIn(data []byte) ([]*zip.File, bool) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, false
	}
	var files []*zip.File
	for _, file := range archive.File {
		file.Name = strings.ToValidUTF8(strings.ReplaceAll(file.Name, `\`, "/"), "_")
		if slices.Contains([]string{"xl/workbook.xml", "[content_types].xml", "mimetype"}, strings.ToLower(file.Name)) {
			return nil, false
		}
		if !isHidden(file.Name) && !strings.HasSuffix(file.Name, "/") {
			files = append(files, file)
		}
	}
	slices.SortFunc(files, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	return files, true
}

func readArchive(r *input.Reading, files []*zip.File) error {
	r.Doc.Format = input.Zip
	if len(files) > maxFolderEntries {
		return errTooManyEntries
	}
	for _, file := range files {
		if IsTableName(file.Name) {
			if err := r.CountBytes(file.UncompressedSize64); err != nil {
				return err
			}
		}
	}
	if err := checkOneExport(files); err != nil {
		return err
	}
	var sheets []*cells.Sheet
	var unread []string
	root := sharedFolder(files)
	for _, file := range files {
		name := strings.TrimPrefix(file.Name, root)
		own, err := readTableFile(r, file)
		if err != nil {
			return fmt.Errorf("file %s: %w", input.Quote(name), err)
		}
		if len(own) == 0 {
			unread = append(unread, name)
		}
		sheets = appendSheets(sheets, own, name)
		if len(sheets) > cells.MaxSheets {
			return fmt.Errorf("%w: the limit is %d sheets and tables", ErrTooLarge, cells.MaxSheets)
		}
	}
	if sheets == nil {
		return errNoTable
	}
	if unread != nil {
		r.Notef("files that hold no table: %s", input.List(unread))
	}
	return table.Read(r, sheets)
}

// sharedFolder is the start of all the files' names, up to a slash. They are sorted.
func sharedFolder(files []*zip.File) string {
	if len(files) == 0 {
		return ""
	}
	folder, _ := path.Split(files[0].Name)
	for !strings.HasPrefix(files[len(files)-1].Name, folder) {
		folder, _ = path.Split(strings.TrimSuffix(folder, "/"))
	}
	return folder
}

// readTableFile returns a file's sheets that hold something.
func readTableFile(r *input.Reading, file *zip.File) ([]*cells.Sheet, error) {
	if !IsTableName(file.Name) || file.UncompressedSize64 == 0 {
		return nil, nil
	}
	stream, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	packed, err := io.ReadAll(stream) // archive/zip fails a file that is longer than it declares
	if err != nil {
		return nil, fmt.Errorf("the archive is damaged or has a password: %w", err)
	}
	data, err := r.Decompress(packed)
	if err := cmp.Or(err, r.CountBytes(uint64(max(0, len(data)-len(packed))))); err != nil {
		return nil, err
	}
	sheets, err := sheetsOf(r, data, strings.HasSuffix(strings.ToLower(file.Name), ".txt"))
	return slices.DeleteFunc(sheets, func(s *cells.Sheet) bool { return len(s.Rows) == 0 }), err
}

// isContent tells a byte that is no part of a blank or of a byte-order mark, in any of Unicode's encodings.
func isContent(c byte) bool { return strings.IndexByte(" \t\r\n\x00\xef\xbb\xbf\xfe\xff", c) < 0 }

func sheetsOf(r *input.Reading, data []byte, mayBeProse bool) ([]*cells.Sheet, error) {
	if cells.IsWorkbook(data) {
		return cells.FromXLSX(r, data)
	}
	if !slices.ContainsFunc(data, isContent) {
		return nil, nil
	}
	text, err := r.DecodeText(data)
	const resultHead = 1000
	switch {
	case err != nil:
		return nil, err
	case strings.TrimSpace(text) == "", mayBeProse && !looksTabular(text),
		strings.Contains(text[:min(len(text), resultHead)], `"instanceHash"`):
		return nil, nil
	case strings.ContainsAny(strings.TrimSpace(text)[:1], "{[") && manifest.LooksStructured(text):
		return manifest.Records(r, text)
	}
	sheet, err := cells.FromCSV(r, text)
	if err != nil {
		return nil, err
	}
	return []*cells.Sheet{sheet}, nil
}

var (
	// dateStamp is left out of a sheet's name, so that a saved mapping fits the next night's files.
	dateStamp = regexp.MustCompile(`[-_ ]\d{4}-?\d\d-?\d\d([-_T ]?\d{4,6})?$`)
	// defaultSheetName is one that a program gave, such as Sheet1 or Tabelle1.
	defaultSheetName = regexp.MustCompile(`^(\pL+ ?1|Sheet|records|)$`)
)

func withoutExtension(file string) string {
	file = strings.TrimSuffix(file, ".gz")
	return strings.TrimSuffix(file, path.Ext(file))
}

// checkOneExport refuses a folder that keeps the files of several nights, whose stocks and downtime would add up.
func checkOneExport(files []*zip.File) error {
	first := map[string]string{}
	for _, file := range files {
		if !IsTableName(file.Name) {
			continue
		}
		name := withoutExtension(file.Name)
		stem := dateStamp.ReplaceAllString(name, "")
		first[stem] = cmp.Or(first[stem], file.Name)
		if withoutExtension(first[stem]) != name {
			return fmt.Errorf("files %s and %s differ only by a date: take out the one that is outdated, or rename "+
				"one if both count", input.Quote(first[stem]), input.Quote(file.Name))
		}
	}
	return nil
}

// appendSheets names a file's only sheet after the file, and keeps the names of several unless they are taken.
func appendSheets(sheets, own []*cells.Sheet, file string) []*cells.Sheet {
	stem := dateStamp.ReplaceAllString(withoutExtension(file), "")
	for _, s := range own {
		names := []string{s.Name, stem + "/" + s.Name, file + "/" + s.Name}
		switch {
		case len(own) == 1 && (defaultSheetName.MatchString(s.Name) || strings.EqualFold(s.Name, path.Base(stem))):
			names = []string{stem, file}
		case len(own) == 1 || strings.Contains(stem, "/"):
			names = names[1:]
		}
		for _, name := range names {
			s.Name, s.File = cells.Tidy(name), file
			if !slices.ContainsFunc(sheets, func(other *cells.Sheet) bool {
				return strings.EqualFold(other.Name, s.Name)
			}) {
				break
			}
		}
		sheets = append(sheets, s)
	}
	return sheets
}
