package paths

import (
	"path/filepath"
	"testing"
)

func TestNamesCannotLeadOutOfTheFolder(t *testing.T) {
	for _, name := range []string{"../up", "/etc/up", "a/../../up"} {
		if path := FileIn("out", name, ".txt"); filepath.Dir(path) != "out" {
			t.Errorf("%s is written to %s", name, path)
		}
	}
}
