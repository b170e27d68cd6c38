//go:build !windows

package scratch

import (
	"os"
	"syscall"
)

// lock locks a file for as long as it is open, and reports whether it could.
func lock(f *os.File) bool { return syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == nil }

func isFree(path string) bool {
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }() // nothing was written
	return lock(f)
}
