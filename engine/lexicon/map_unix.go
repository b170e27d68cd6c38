//go:build unix

package lexicon

import (
	"os"

	"golang.org/x/sys/unix"
)

// mapFile gives a file's bytes without copying them, so that all the processes
// of a machine share one dictionary. Cache files are replaced, never rewritten.
func mapFile(path string) (data []byte, release func(), err error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, nil, err
	}
	data, err = unix.Mmap(int(f.Fd()), 0, int(info.Size()), unix.PROT_READ, unix.MAP_SHARED)
	return data, func() { _ = unix.Munmap(data) }, err
}
