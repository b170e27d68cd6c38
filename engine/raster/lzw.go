package raster

import "encoding/binary"

// This file decodes TIFF's LZW (TIFF 6.0, section 13) a whole chunk at a time. Each string
// of the table is a stretch of what has been written already, so a code costs one copy. That is
// faster than x/image's reader, which is kept for huge and for damaged chunks.

const (
	lzwClear, lzwEnd = 256, 257
	lzwCodes         = 4096

	// lzwMargin is the room that expandLZW needs beside its output: the 256 single bytes before, and the longest string after.
	lzwMargin = 256 + lzwCodes + 8
	// largestExpanded bounds the memory for one chunk. It holds a colour master of 32 megapixels in one strip.
	largestExpanded = 96 << 20
)

// expandLZW returns the first len(buffer)-lzwMargin bytes that data stands for, in buffer.
// It returns nil if there are fewer, or a code is wrong.
func expandLZW(buffer, data []byte) []byte {
	type stretch struct{ start, length uint32 }
	var table [lzwCodes]stretch
	for i := range uint32(256) {
		buffer[i], table[i] = byte(i), stretch{i, 1}
	}
	at, end := uint32(256), uint32(len(buffer)-lzwMargin+256)
	var bits uint64 // the next ones are the highest
	var held uint
	// next is the entry that the coming code completes. After a clear code that is a dummy.
	next, width := uint(lzwEnd), uint(9)
	for at < end {
		if held < width {
			if len(data) >= 4 {
				bits, held, data = bits|uint64(binary.BigEndian.Uint32(data))<<((32-held)&63), held+32, data[4:]
			}
			for ; held < width && len(data) > 0; data = data[1:] {
				bits, held = bits|uint64(data[0])<<((56-held)&63), held+8
			}
			if held < width {
				return nil
			}
		}
		code := uint(bits >> ((64 - width) & 63))
		bits, held = bits<<(width&63), held-width
		s := table[code%lzwCodes]
		if code >= next || code-lzwClear <= lzwEnd-lzwClear {
			switch {
			case code == lzwClear:
				next, width = lzwEnd, 9
				continue
			case code == lzwEnd || code > next:
				return nil
			}
			buffer[at] = buffer[s.start] // the string ends with its own first byte
		}
		if s.length <= 8 {
			binary.LittleEndian.PutUint64(buffer[at:], binary.LittleEndian.Uint64(buffer[s.start:]))
		} else {
			copy(buffer[at:], buffer[s.start:s.start+s.length])
		}
		next++
		if next >= lzwCodes {
			return nil // the table is full, and the writer did not clear it
		}
		table[next] = stretch{at, s.length + 1}
		if next+1 == 1<<(width&63) && width < 12 {
			width++
		}
		at += s.length
	}
	return buffer[256:end]
}
