package table

import "github.com/xuri/excelize/v2"

// Book writes sheets as the template's are written.
func Book(edit func(*excelize.File) error, namesAndLines ...string) (string, error) {
	w := templateWriter{book: excelize.NewFile()}
	for i := 0; i < len(namesAndLines); i += 2 {
		w.writeSheet(templateSheet{namesAndLines[i], namesAndLines[i+1]})
	}
	if edit != nil {
		w.check(edit(w.book))
	}
	out, err := w.book.WriteToBuffer()
	w.check(err)
	return out.String(), w.err
}
