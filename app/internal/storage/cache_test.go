package storage

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"catchword/internal/testkit"
)

func TestPruningKeepsTheNewest(t *testing.T) {
	dir := t.TempDir()
	for i, name := range []string{"old", "middle", "new"} {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte("12345"), 0o666); err != nil {
			t.Fatal(err)
		}
		if err := os.Chtimes(path, time.Time{}, time.Unix(int64(1000+i), 0)); err != nil {
			t.Fatal(err)
		}
	}
	Prune(dir, 12)
	left := testkit.Must(os.ReadDir(dir))
	if len(left) != 2 || left[0].Name() != "middle" || left[1].Name() != "new" {
		t.Errorf("left %v", left)
	}
}
