package storage

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"catchword/internal/testkit"
	"catchword/labels"
)

// A collection that was read-only for a time has a store in the data folder, perhaps beside its own.
func TestReadersAndWritersChooseTheSameStore(t *testing.T) {
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	root := t.TempDir()
	link := filepath.Join(t.TempDir(), "link")
	testkit.Check(t, os.Symlink(root, link))
	written := func(path string, age time.Duration) {
		testkit.Check(t, testkit.Must(labels.Open(path)).Close())
		testkit.Check(t, os.Chtimes(path, time.Time{}, time.Now().Add(-age)))
	}
	expect := func(want string) {
		t.Helper()
		for _, o := range []Options{{Root: root}, {Root: link}, {Root: root, Write: true}, {Root: link, Write: true}} {
			s := testkit.Must(Open(o))
			if !os.SameFile(testkit.Must(os.Stat(s.Path())), testkit.Must(os.Stat(want))) {
				t.Errorf("%+v opens %s, want %s", o, s.Path(), want)
			}
			testkit.Check(t, s.Close())
		}
	}
	own, away := filepath.Join(root, FileName), storeAway(root)
	written(away, time.Hour)
	expect(away)
	written(own, 2*time.Hour)
	expect(away)
	written(own, time.Minute)
	expect(own)
}
