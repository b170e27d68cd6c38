package program

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"catchword/internal/testkit"
)

func TestANamedFolderIsSearchedFirst(t *testing.T) {
	dir, home := t.TempDir(), t.TempDir()
	for _, name := range []string{"XDG_CONFIG_HOME", "HOME", "AppData"} {
		t.Setenv(name, home)
	}
	for _, name := range []string{"reader", "reader.exe"} {
		testkit.Check(t, os.WriteFile(filepath.Join(dir, name), nil, 0o700))
	}
	if _, err := Find("reader"); err == nil {
		t.Fatal("the program was found before its folder was named")
	}
	testkit.Check(t, SetFolders([]string{dir}))
	if path, err := Find("reader"); err != nil || filepath.Dir(path) != dir {
		t.Errorf("by the setting: got %q, %v", path, err)
	}
	testkit.Check(t, SetFolders(nil))
	t.Setenv(FolderVariable, dir)
	if path, err := Find("reader"); err != nil || filepath.Dir(path) != dir {
		t.Errorf("by the variable: got %q, %v", path, err)
	}
}

func TestInstallersFoldersAreKnown(t *testing.T) {
	getenv := func(name string) string { return map[string]string{"ProgramFiles": `C:\Program Files`}[name] }
	if got := usualFolders("windows", getenv); !slices.Equal(got, []string{`C:\Program Files\Tesseract-OCR`}) {
		t.Errorf("on Windows: %q", got)
	}
	if got := usualFolders("darwin", getenv); !slices.Contains(got, "/opt/homebrew/bin") {
		t.Errorf("on macOS: %q", got)
	}
}
