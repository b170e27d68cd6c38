package app

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/internal/testkit"
)

// mayImport says which of the project's packages each part may use, besides
// its own and the helpers in internal. The first entry that holds a package applies.
var mayImport = [][]string{
	{"ui", "app", "overlay", "assets", "engine/page"},
	{"app/cli", "app", "overlay", "engine/files", "engine/score"},
	{"app", "overlay", "labels", "engine", "assets"},
	{"overlay", "engine/page", "assets/fonts"},
	{"labels", "engine/page"},
	{"engine/internal/samplepage", "engine", "assets"},
	{"engine", "assets/historical", "assets/builtin"},
	{"internal"},
	{"tools", "app", "overlay", "engine", "assets"},
	{"assets", "engine"},
	{".", "app", "ui"},
}

// onlyIn confines libraries to one package.
var onlyIn = map[string]string{"fyne.io": "ui", "go.etcd.io/bbolt": "labels", "github.com/spf13/cobra": "app/cli", "catchword/app/cli": ".",
	"net/http": "app/internal/fetch"}

func TestImportsRunOneWay(t *testing.T) {
	below := func(path, dir string) bool { return path == dir || strings.HasPrefix(path, dir+"/") }
	checked := 0
	check(t, filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		dir := filepath.ToSlash(testkit.Must(filepath.Rel("..", filepath.Dir(path))))
		rule := slices.IndexFunc(mayImport, func(rule []string) bool { return below(dir, rule[0]) })
		if rule < 0 {
			t.Errorf("%s is in none of the project's parts", path)
			return nil
		}
		for _, spec := range testkit.Must(parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)).Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			own, ours := strings.CutPrefix(imported, "catchword/")
			allowed := !ours || below(own, "internal") || slices.ContainsFunc(mayImport[rule], func(dir string) bool {
				return below(own, dir)
			})
			for library, home := range onlyIn {
				allowed = allowed && (!below(imported, library) || below(dir, home) || below("catchword/"+dir, library))
			}
			checked++
			if !allowed {
				t.Errorf("%s may not import %s", path, imported)
			}
		}
		return nil
	}))
	if checked == 0 {
		t.Error("no source was found")
	}
}

func TestNoTwoPackagesHaveOneName(t *testing.T) {
	homes := map[string]string{}
	check(t, filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		name := testkit.Must(parser.ParseFile(token.NewFileSet(), path, nil, parser.PackageClauseOnly)).Name.Name
		if home, taken := homes[name]; taken && name != "main" && home != filepath.Dir(path) {
			t.Errorf("%s and %s are both package %s", home, filepath.Dir(path), name)
		}
		homes[name] = filepath.Dir(path)
		return nil
	}))
}

func TestOnlyMainTunesTheGarbageCollector(t *testing.T) {
	check(t, filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		source := read(path)
		tunes := strings.Contains(source, "debug.SetGCPercent(") || strings.Contains(source, "debug.SetMemoryLimit(")
		if tunes && !strings.Contains(source, "\npackage main\n") {
			t.Errorf("%s changes the garbage collector for every program that imports it", path)
		}
		return nil
	}))
}
