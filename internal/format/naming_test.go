package format

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

func TestMessagesNameAFlagOrItsField(t *testing.T) {
	for _, c := range []struct{ text, flag, field string }{
		{"job,machine,duration\na,Saw 1,4\nb,saw-1,2\n", "--machine saw-1=saw-1", `spec.instance.mapping {"machines":[{"text":"saw-1"`},
		{"job,machine,duration,due\na,saw,4,03/04/2027\n", "--date-order dmy", "spec.instance.mapping.dateOrder: dmy"},
		{
			"job,machine,time per piece\na,saw,4\n",
			"--column quantity=HEADER", `spec.instance.mapping {"columns":[{"header":"HEADER","role":"quantity"}]}`,
		},
		{"job,machine,duration,due\na,saw,4,2027-03-04\n", "give --start", "give spec.instance.clock.start"},
	} {
		for naming, want := range map[input.Naming]string{input.AsFlags: c.flag, input.AsFields: c.field} {
			document, err := Inspect([]byte(c.text), Options{Naming: naming})
			said := fmt.Sprint(document.Notes, err)
			if !strings.Contains(said, want) {
				t.Errorf("%q gave %s, which lacks %s", c.text, said, want)
			}
			if naming == input.AsFields && strings.Contains(said, "--") {
				t.Errorf("%q gave %s, which names a flag", c.text, said)
			}
		}
	}
}

// A flag that is typed into a message would reach those who write manifests.
func TestNoMessageSpellsAnOptionItself(t *testing.T) {
	flag := regexp.MustCompile(`\B--[a-z]`)
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") || filepath.Base(path) == "naming.go" {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			if text, ok := node.(*ast.BasicLit); ok && flag.MatchString(text.Value) && !strings.Contains(text.Value, "jobshop inspect") {
				t.Errorf("%s has %s: use Naming.Spell", path, text.Value)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
