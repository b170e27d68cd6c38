package scratch

import (
	"os"
	"path/filepath"
	"testing"

	"catchword/internal/testkit"
)

func TestOnlyAbandonedFoldersAreSwept(t *testing.T) {
	temp := t.TempDir()
	t.Setenv("TMPDIR", temp)
	t.Setenv("TMP", temp)
	busy, killed := testkit.Must(New()), testkit.Must(New())
	defer busy.Remove()
	testkit.Check(t, os.WriteFile(killed.Path("page.pgm"), nil, 0o600))
	testkit.Check(t, killed.held.Close()) // as the system does for a process that is killed
	starting, foreign := filepath.Join(temp, prefix+"1"), filepath.Join(temp, "other")
	testkit.Check(t, os.Mkdir(starting, 0o700))
	testkit.Check(t, os.Mkdir(foreign, 0o700))
	sweep()
	for dir, stays := range map[string]bool{busy.Dir: true, starting: true, foreign: true, killed.Dir: false} {
		if _, err := os.Stat(dir); (err == nil) != stays {
			t.Errorf("%s should stay: %v, but has the error %v", dir, stays, err)
		}
	}
}
