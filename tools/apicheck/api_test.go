package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"catchword/internal/testkit"
)

const (
	parts = `
type Kind int
const Roman, Fraktur Kind = 0, 1
type Page struct{ Name string; Last *detail }
type detail struct{ Lines int }
func (Page) Kind() Kind { return Roman }
type Reader interface{ Read() Page }`

	front = `
import "catchword/internal/parts"
type (Kind = parts.Kind; Page = parts.Page; Reader = parts.Reader)
const Roman, Fraktur = parts.Roman, parts.Fraktur`
)

type oneImport struct{ *types.Package }

func (i oneImport) Import(string) (*types.Package, error) { return i.Package, nil }

func compiled(path, source string, imported *types.Package) *types.Package {
	files := token.NewFileSet()
	file := testkit.Must(parser.ParseFile(files, "", "package "+path[strings.LastIndex(path, "/")+1:]+source, 0))
	return testkit.Must((&types.Config{Importer: oneImport{imported}}).Check(path, files, []*ast.File{file}, nil))
}

// The release declares its types itself, and the present version has them behind aliases.
func TestBreaksAreSeenBehindAliases(t *testing.T) {
	released := compiled("catchword/app", parts, nil)
	for _, c := range []struct{ old, new, want string }{
		{"", "", ""},
		{"detail", "particulars", ""},
		{"Name string", "Name, Note string", ""},
		{"= 0, 1", "= 0, 2", "app.Fraktur was const catchword/app.Kind = 1, and is const catchword/app.Kind = 2"},
		{"Name string", "Title string", "app.Page.Name is gone"},
		{"Name string", "Name string; Notes []string", "app.Page as an operand of == is gone"},
		{"Lines int", "Lines float64", "Page.Last.Lines was int, and is float64"},
		{"(Page) Kind", "(*Page) Kind", "app.Page.Kind is gone"},
		{"Kind int", "Kind uint8", "app.Kind underneath was int"},
		{"Read() Page", "Read() Page; Close()", "app.Reader underneath was"},
	} {
		moved := compiled("catchword/internal/parts", strings.ReplaceAll(parts, c.old, c.new), nil)
		_, broken := compare([]*types.Package{released}, []*types.Package{compiled("catchword/app", front, moved)})
		if len(broken) != min(len(c.want), 1) || !strings.Contains(strings.Join(broken, ""), c.want) {
			t.Errorf("%q for %q breaks %q, want %q", c.new, c.old, broken, c.want)
		}
	}
}
