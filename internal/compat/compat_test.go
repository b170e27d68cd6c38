package compat

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/app/cli"
	"catchword/assets"
	"catchword/internal/testkit"
)

// listed returns the lines of a file in testdata, less its comments.
func listed(t *testing.T, name string) []string {
	t.Helper()
	text := string(testkit.Must(os.ReadFile(filepath.Join("testdata", name))))
	lines := strings.Split(strings.TrimSpace(text), "\n")
	lines = slices.DeleteFunc(lines, func(line string) bool { return strings.HasPrefix(line, "#") })
	if len(lines) == 0 {
		t.Fatalf("%s lists nothing", name)
	}
	return lines
}

// run runs a command line that must succeed, and returns its standard output.
func run(t *testing.T, line string) string {
	t.Helper()
	var out, messages strings.Builder
	program := cli.Program{Version: "1", Stdout: &out, Stderr: &messages}
	status := program.Run(context.Background(), strings.Fields(line))
	if status != 0 {
		t.Errorf("catchword %s ended with %d: %s", line, status, messages.String())
	}
	return out.String()
}

// With --help a call is parsed, and its flags' values checked, but nothing is done.
func TestReleasedCallsAreUnderstood(t *testing.T) {
	for _, call := range listed(t, "calls.txt") {
		help := run(t, call+" --help")
		command, _, _ := strings.Cut(" "+call, " -")
		if !strings.Contains(help, "Usage:\n  catchword"+command+" ") {
			t.Errorf("catchword %s is not a command of its own", call)
		}
	}
}

func TestReleasedKeysArePrinted(t *testing.T) {
	testkit.Need(t, "tesseract")
	rows := listed(t, "keys.txt")
	enterLabelledBook(t)
	for _, row := range rows {
		call, keys, _ := strings.Cut(row, ":")
		table := testkit.Must(csv.NewReader(strings.NewReader(run(t, call+" --format csv"))).ReadAll())
		keysIn := map[string][]string{"csv": table[0]}
		if len(table) > 1 { // JSON has no header, and so small a book may have nothing to suggest
			var object map[string]any
			testkit.Check(t, json.NewDecoder(strings.NewReader(run(t, call+" --format json"))).Decode(&object))
			keysIn["json"] = slices.Collect(maps.Keys(object))
		}
		for format, printed := range keysIn {
			for key := range strings.FieldsSeq(keys) {
				if !slices.Contains(printed, key) {
					t.Errorf("catchword %s --format %s has lost the key %q", call, format, key)
				}
			}
		}
	}
}

// enterLabelledBook moves the test to a new folder, whose folder "book" has two
// pages of the sample book, with some labels and a correction.
func enterLabelledBook(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	testkit.Check(t, os.Mkdir("book", 0o777))
	for _, name := range testkit.Must(fs.Glob(assets.Sample(), "000[14].*")) {
		content := testkit.Must(fs.ReadFile(assets.Sample(), name))
		testkit.Check(t, os.WriteFile(filepath.Join("book", name), content, 0o666))
	}
	run(t, "boxes book --format csv -o labels.csv")
	run(t, "labels import book labels.csv")
	box := testkit.Must(csv.NewReader(strings.NewReader(run(t, "labels export book"))).ReadAll())[1][:5]
	testkit.Check(t, os.WriteFile("words.csv", []byte("page,x0,y0,x1,y1,text\n"+strings.Join(box, ",")+",mended\n"), 0o666))
	run(t, "corrections import book words.csv")
}

func TestReleasedMakeTargetsExist(t *testing.T) {
	// make prints its rules and runs none. Its exit status says only what is out of date.
	rules, _ := exec.Command("make", "-C", "../..", "--print-data-base", "--question", "FORCE").Output()
	for _, target := range listed(t, "targets.txt") {
		_, rule, found := strings.Cut(string(rules), "\n"+target+":")
		prerequisites, _, _ := strings.Cut(rule, "\n")
		rule, _, _ = strings.Cut(rule, "\n\n")
		if !found || prerequisites == "" && !strings.Contains(rule, "\n\t") {
			t.Errorf("make %s does nothing", target)
		}
	}
}
