package pdfium

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func reserve(size int) []byte {
	address, err := windows.VirtualAlloc(0, uintptr(size), windows.MEM_RESERVE, windows.PAGE_READWRITE)
	if err != nil {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Add(nil, address)), size)
}

func commit(space []byte) bool {
	_, err := windows.VirtualAlloc(start(space), uintptr(len(space)), windows.MEM_COMMIT, windows.PAGE_READWRITE)
	return err == nil
}

func release(space []byte) { _ = windows.VirtualFree(start(space), 0, windows.MEM_RELEASE) }

func start(space []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(space))) }
