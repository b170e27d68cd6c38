package tesseract

import (
	"encoding/gob"
	"io"
	"os"
	"path/filepath"
	"time"

	"catchword/engine/files"
)

// keptFor is how long the work of a tuning that was never finished stays on the disk.
const keptFor = 30 * 24 * time.Hour

// A savedWork is the folder in which one tuning keeps what it has done, or "" to
// keep nothing. Its name is a digest of all that decides the result, so only
// the same tuning ever finds it.
type savedWork string

// load reports whether a stage was saved, and if so reads it into state.
func (w savedWork) load(stage string, state any) bool {
	if w == "" {
		return false
	}
	f, err := os.Open(filepath.Join(string(w), stage))
	if err != nil {
		return false
	}
	defer f.Close()
	return gob.NewDecoder(f).Decode(state) == nil
}

func (w savedWork) save(stage string, state any) error {
	if w == "" {
		return nil
	}
	return files.WriteAtomic(filepath.Join(string(w), stage), func(out io.Writer) error { return gob.NewEncoder(out).Encode(state) })
}

// discard removes this tuning's work, and that of others that were given up long ago.
func (w savedWork) discard() {
	if w == "" {
		return
	}
	_ = os.RemoveAll(string(w)) // at worst it stays until it is old
	parent := filepath.Dir(string(w))
	entries, _ := os.ReadDir(parent)
	for _, e := range entries {
		info, err := e.Info()
		ours, _ := filepath.Match(savedPrefix+"*", e.Name())
		if err == nil && ours && time.Since(info.ModTime()) > keptFor {
			_ = os.RemoveAll(filepath.Join(parent, e.Name()))
		}
	}
}

// savedPrefix begins the name of a savedWork. Its number changes with what is saved.
const savedPrefix = "tuning-1-"
