//go:build unix

package pdfium

import "golang.org/x/sys/unix"

func reserve(size int) []byte {
	space, _ := unix.Mmap(-1, 0, size, unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON) // nil if there is no room
	return space
}

func commit(space []byte) bool { return unix.Mprotect(space, unix.PROT_READ|unix.PROT_WRITE) == nil }

func release(space []byte) { _ = unix.Munmap(space) }
