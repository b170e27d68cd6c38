package files

import (
	"io"

	"catchword/internal/atomicfile"
)

// WriteAtomic makes the file at path from what write writes, with the folders
// above it. If anything fails, a file that was there stays as it was, and none
// appears otherwise. An error of write's own is returned unchanged.
//
// A symbolic link is followed, and a device or pipe is written directly.
func WriteAtomic(path string, write func(io.Writer) error) error {
	return atomicfile.Write(path, write)
}
