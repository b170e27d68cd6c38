// Package scratch makes temporary folders that do not pile up when the program is killed.
//
// Each folder holds a file that its process keeps locked. The first folder that a process
// makes also removes those whose lock nobody holds.
package scratch

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

const (
	prefix   = "catchword-scratch-"
	lockName = ".in-use"
	// unlockedAge is how old a folder without a lock must be to count as abandoned. Its process
	// may be about to lock it, or its disk may have no locks.
	unlockedAge = 7 * 24 * time.Hour
)

// A Folder is a temporary folder.
type Folder struct {
	Dir  string
	held *os.File
}

var sweepOnce sync.Once

// New makes a folder among the system's temporary files.
func New() (Folder, error) {
	sweepOnce.Do(sweep)
	dir, err := os.MkdirTemp("", prefix)
	if err != nil {
		return Folder{}, err
	}
	f := Folder{Dir: dir}
	f.held, err = os.Create(f.Path(lockName))
	if err == nil && lock(f.held) {
		_, err = f.held.WriteString("locked")
	}
	if err != nil {
		f.Remove()
	}
	return f, err
}

// Path is that of a file in the folder.
func (f Folder) Path(name string) string { return filepath.Join(f.Dir, name) }

// Remove deletes the folder. What cannot be deleted now is left to a later process.
func (f Folder) Remove() {
	_ = f.held.Close()
	_ = os.RemoveAll(f.Dir)
}

func sweep() {
	entries, _ := os.ReadDir(os.TempDir()) // New reports a folder that cannot be used
	for _, e := range entries {
		dir := filepath.Join(os.TempDir(), e.Name())
		if e.IsDir() && strings.HasPrefix(e.Name(), prefix) && abandoned(dir) {
			_ = os.RemoveAll(dir) // it may be another user's
		}
	}
}

func abandoned(dir string) bool {
	file := filepath.Join(dir, lockName)
	info, err := os.Stat(file)
	if err == nil && info.Size() > 0 {
		return isFree(file)
	}
	if errors.Is(err, os.ErrNotExist) {
		info, err = os.Stat(dir)
	}
	return err == nil && time.Since(info.ModTime()) > unlockedAge
}
