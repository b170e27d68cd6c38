// Apicheck fails if the working tree has changed or removed an exported Go name of some commits.
//
//	go run ./tools/apicheck COMMIT...
//
// It does the work of apidiff, which takes a type that has moved behind an alias for a break, and then
// looks neither at its members nor at the values of its constants. Most of package app is such types.
package main

import (
	"bytes"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log"
	"os"
	"os/exec"
	"strings"
)

func main() {
	log.SetFlags(0)
	now, err := load(".")
	if err != nil {
		log.Fatal(err)
	}
	for _, commit := range os.Args[1:] {
		released, err := loadCommit(commit)
		if err != nil {
			log.Fatal(err)
		}
		promised, broken := compare(released, now)
		if len(broken) > 0 {
			log.Fatalf("These promises of release %s are broken:\n%s", commit, strings.Join(broken, "\n"))
		}
		fmt.Printf("The %d exported names of release %s are whole.\n", promised, commit)
	}
}

func loadCommit(commit string) ([]*types.Package, error) {
	dir, err := os.MkdirTemp("", "catchword-release-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	archive, err := run(".", nil, "git", "archive", commit)
	if err != nil {
		return nil, fmt.Errorf("release %s is not in this clone; run git fetch --unshallow: %w", commit, err)
	}
	if _, err := run(dir, archive, "tar", "-x"); err != nil {
		return nil, err
	}
	return load(dir)
}

// load compiles the module in a folder, and returns the packages that other programs can import.
func load(dir string) (public []*types.Package, err error) {
	const row = "{{.ImportPath}}\t{{.Export}}\t{{if and (not .DepOnly) .GoFiles}}{{.Name}}{{else}}main{{end}}"
	listed, err := run(dir, nil, "go", "list", "-export", "-deps", "-f", row, "./...")
	if err != nil {
		return nil, err
	}
	exports := map[string]string{}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for line := range strings.Lines(string(listed)) {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		path, name := cells[0], cells[2]
		exports[path] = cells[1]
		if name == "main" || strings.Contains(path+"/", "/internal/") {
			continue
		}
		p, err := compiled.Import(path)
		if err != nil {
			return nil, err
		}
		public = append(public, p)
	}
	return public, nil
}

func run(dir string, input []byte, program string, args ...string) ([]byte, error) {
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdin, cmd.Stderr = dir, bytes.NewReader(input), os.Stderr
	return cmd.Output()
}
