package program

import (
	"strings"
	"testing"
)

func TestEachSystemIsToldItsOwnWayToInstall(t *testing.T) {
	for system, want := range map[string]string{"linux": "apt install a`", "darwin": "brew install b`", "windows": "run the installer"} {
		if got := howToInstallOn(system, "a", "b", "run the installer"); !strings.HasSuffix(got, want) {
			t.Errorf("%s: %s", system, got)
		}
	}
}
