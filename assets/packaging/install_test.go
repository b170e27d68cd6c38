//go:build linux && !headless

// Package packaging holds the scripts behind make install and make package.
package packaging

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func run(t *testing.T, dir string, command ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "MAKEFLAGS=")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, out)
	}
	return string(out)
}

// The test builds in place, where the build cache already holds every package.
func TestInstallAndUninstall(t *testing.T) {
	if testing.Short() {
		t.Skip("links the whole program")
	}
	prefix := filepath.Join(t.TempDir(), "my programs")
	program := filepath.Join(prefix, "bin", "catchword")
	run(t, "../..", "make", "install", "PREFIX="+prefix)
	for name, want := range map[string]string{
		"applications/org.catchword.Catchword.desktop":            `Exec="` + program + `" %f`,
		"icons/hicolor/256x256/apps/org.catchword.Catchword.png":  "PNG",
		"icons/hicolor/scalable/apps/org.catchword.Catchword.svg": "<svg",
		"man/man1/catchword.1":                                    ".SS catchword assess",
		"bash-completion/completions/catchword":                   "complete ",
		"zsh/site-functions/_catchword":                           "#compdef catchword",
		"fish/vendor_completions.d/catchword.fish":                "complete -c catchword",
		"doc/catchword/docs/catchword.sbatch":                     "#SBATCH",
		"doc/catchword/LICENSE":                                   "Apache License",
		"doc/catchword/THIRD-PARTY.txt":                           "fyne.io/fyne/v2",
	} {
		if data, err := os.ReadFile(filepath.Join(prefix, "share", name)); !strings.Contains(string(data), want) {
			t.Errorf("%s lacks %q: %v", name, want, err)
		}
	}

	// Far from the source, the models must come from the program itself.
	elsewhere := t.TempDir()
	if err := os.WriteFile(filepath.Join(elsewhere, "leaf.txt"), []byte("In the beginning was the word"), 0o600); err != nil {
		t.Fatal(err)
	}
	out := run(t, elsewhere, program, "assess", ".", "--format", "json")
	if !strings.HasPrefix(out, `{"page":"leaf"`) || !strings.Contains(out, `"words":6`) {
		t.Errorf("the installed program prints %s", out)
	}

	run(t, "../..", "make", "uninstall", "PREFIX="+prefix)
	if err := filepath.WalkDir(prefix, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			t.Errorf("%s is left", path)
		}
		return err
	}); err != nil {
		t.Fatal(err)
	}
}
