package cli

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"catchword/app"
	"catchword/assets"
)

// TestMain lets the test binary stand in for the program, under that name.
func TestMain(m *testing.M) {
	if strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") == "catchword" {
		noWindow := func(string, app.Options) error { return nil }
		os.Exit(Program{"1.2.3", os.Stdout, os.Stderr, noWindow}.Run(context.Background(), os.Args[1:]))
	}
	os.Exit(runInScratchHome(m))
}

// source is the top of the repository, which tests leave for scratch folders.
var source, _ = filepath.Abs("../..")

// program is the test binary under the name catchword, and on the PATH.
var program string

func runInScratchHome(m *testing.M) int {
	home := ok(os.MkdirTemp("", "catchword-cli-"))
	defer func() { _ = os.RemoveAll(home) }()
	program = filepath.Join(home, "catchword")
	if runtime.GOOS == "windows" {
		program += ".exe"
		write(program, content(ok(os.Executable())))
	} else {
		ok(0, os.Symlink(ok(os.Executable()), program))
		ok(0, os.Setenv("GOCACHE", strings.TrimSpace(string(ok(exec.Command("go", "env", "GOCACHE").Output())))))
	}
	for name, value := range map[string]string{
		"XDG_CACHE_HOME": filepath.Join(home, "cache"),
		"XDG_DATA_HOME":  filepath.Join(home, "data"),
		"PATH":           home + string(os.PathListSeparator) + os.Getenv("PATH"),
	} {
		ok(0, os.Setenv(name, value))
	}
	ok(0, flag.Set("rapid.seed", "1")) // unless the command line gives another
	return m.Run()
}

func ok[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func write(path, content string) {
	ok(0, os.MkdirAll(filepath.Dir(path), 0o777))
	ok(0, os.WriteFile(path, []byte(content), 0o666))
}

func content(path string) string { return string(ok(os.ReadFile(path))) }

// besideBook moves the test to a new folder, whose folder "book" has those
// files of the sample book that match some patterns.
func besideBook(t *testing.T, patterns ...string) {
	t.Chdir(t.TempDir())
	for _, name := range ok(fs.Glob(assets.Sample(), "*")) {
		for _, pattern := range patterns {
			if ok(filepath.Match(pattern, name)) {
				write(filepath.Join("book", name), string(ok(fs.ReadFile(assets.Sample(), name))))
			}
		}
	}
}

// linkPages fills a folder with pages that are all links to the book's second.
func linkPages(dir string, n int) {
	ok(0, os.MkdirAll(dir, 0o777))
	for i := range n {
		ok(0, os.Link("book/0002.hocr", fmt.Sprintf("%s/p%d.hocr", dir, i)))
	}
}

// onePage is the hOCR of one line of words.
func onePage(words ...string) string {
	text := `<html><body><div class="ocr_page" title="bbox 0 0 2000 300"><span class="ocr_line" id="l1" title="bbox 0 100 1900 130">`
	for i, word := range words {
		text += fmt.Sprintf(`<span class="ocrx_word" id="w%d" title="bbox %d 100 %d 130; x_wconf 80">%s</span> `, i, 120*i, 120*i+100, word)
	}
	return text + "</span></div></body></html>"
}

// A result is what a command line printed.
type result struct {
	out, messages string
}

// run runs a command line, whose arguments hold no spaces, and checks its exit status.
func run(t interface {
	Helper()
	Fatalf(string, ...any)
}, status int, line string) result {
	t.Helper()
	var out, messages strings.Builder
	got := Program{Version: "1.2.3", Stdout: &out, Stderr: &messages}.Run(context.Background(), strings.Fields(line))
	if got != status {
		t.Fatalf("catchword %s ended with %d, want %d\n%s", line, got, status, messages.String())
	}
	return result{out.String(), messages.String()}
}

func (r result) rows() (rows []map[string]any) {
	for line := range strings.Lines(r.out) {
		var row map[string]any
		ok(0, json.Unmarshal([]byte(line), &row))
		rows = append(rows, row)
	}
	return rows
}

func wantIn(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%.2000s", part, text)
		}
	}
}

// slow marks a test that takes a while, and needs some programs.
func slow(t *testing.T, programs ...string) {
	t.Helper()
	if testing.Short() {
		t.Skip("slow")
	}
	for _, name := range programs {
		if _, err := exec.LookPath(name); err != nil {
			unable(t, err)
		}
	}
}

// unable skips a test that this machine cannot run, but never under CI.
func unable(t *testing.T, why any) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(why)
	}
	t.Skip(why)
}

// shell runs a script that must succeed, and returns all that it printed.
func shell(t *testing.T, script string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "bash",
		append([]string{"-euo", "pipefail", "-c", script, "script"}, args...)...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s\n%v\n%.4000s", script, err, out)
	}
	return string(out)
}

// failure runs the program as a process that must fail, and returns what it printed.
func failure(t *testing.T, args ...string) string {
	t.Helper()
	out, err := exec.Command(program, args...).CombinedOutput()
	if err == nil {
		t.Fatalf("catchword %v did not fail:\n%s", args, out)
	}
	return string(out)
}
