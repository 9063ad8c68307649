package verify_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// declaredFunctions lists the exported functions and methods in some files.
func declaredFunctions(t *testing.T, paths ...string) (names []string) {
	t.Helper()
	for _, path := range paths {
		for _, declaration := range parse(t, path).Decls {
			if function, ok := declaration.(*ast.FuncDecl); ok && function.Name.IsExported() {
				names = append(names, function.Name.Name)
			}
		}
	}
	return names
}

func parse(t *testing.T, path string) *ast.File {
	t.Helper()
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// A fault in code that both the search and the verifier call would pass unnoticed.
func TestVerifyCallsNothingThatTimesOrLinksOperations(t *testing.T) {
	timing := declaredFunctions(t, "../timing.go", "../work.go", "../stints.go", "../links.go", "../usage.go", "../calendar/joint.go")
	timing = append(timing, "Held", "Freed", "TransferSize", "OnRoutes", "Violation", "CapacityAt", "Worked", "Reach", "Place")
	sources, _ := filepath.Glob("*.go")
	for _, path := range slices.DeleteFunc(sources, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		ast.Inspect(parse(t, path), func(node ast.Node) bool {
			if call, ok := node.(*ast.CallExpr); ok {
				if callee, ok := call.Fun.(*ast.SelectorExpr); ok && slices.Contains(timing, callee.Sel.Name) {
					t.Errorf("%s calls %s", path, callee.Sel.Name)
				}
			}
			return true
		})
	}
}
