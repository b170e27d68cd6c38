package lexicon

import (
	"os"
	"runtime"

	"github.com/edsrzf/mmap-go"
)

// mapFile gives a file's bytes without copying them, so that all the processes
// of a machine share one dictionary. Cache files are replaced, never rewritten.
func mapFile(path string) (data []byte, release func(), err error) {
	if runtime.GOOS == "windows" { // it cannot replace a file that is mapped
		data, err = os.ReadFile(path)
		return data, func() {}, err
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer f.Close()
	mapped, err := mmap.Map(f, mmap.RDONLY, 0)
	return mapped, func() { _ = mapped.Unmap() }, err
}
