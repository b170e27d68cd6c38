package raster

import (
	"math/bits"
)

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

// A stretch is a string of the table: a place in the output, and a length. One that is not complete yet is zero.
type stretch struct{ start, length uint32 }

// shortString is the length up to which a string is copied by one move.
const shortString = 16

// An lzwState is the table and the places that decoding has reached.
type lzwState struct {
	table   [lzwCodes]stretch
	next    uint    // the entry that the coming code completes; after a clear code, lzwEnd, which stays empty
	pending stretch // what that entry will be
	at      uint    // in the output
}

// expandLZW returns the first len(buffer)-lzwMargin bytes that data stands for, in buffer.
// It returns nil if there are fewer, or a code is wrong.
func expandLZW(buffer, data []byte) []byte {
	d := lzwState{next: lzwEnd, at: 256}
	for i := range uint32(256) {
		buffer[i], d.table[i] = byte(i), stretch{i, 1}
	}
	end := uint(len(buffer) - lzwMargin + 256)
	var batch [256]uint16
	for bit := uint(0); d.at < end; {
		width := min(uint(bits.Len(d.next+1)), 12)
		ofThisWidth := max(1<<width-1-d.next, 1) // with a full table, a clear code must follow
		codes := batch[:min(uint(len(batch)), ofThisWidth, (8*uint(len(data))-bit)/width)]
		if len(codes) == 0 {
			return nil
		}
		unpackCodes(&batch, len(codes), data, bit, width)
		used, ok := d.copyAll(buffer, end, codes)
		if !ok {
			return nil
		}
		bit += uint(used) * width
	}
	return buffer[256:end]
}

// unpackCodes reads at least n codes of one width. Multiplying moves a code out of the top of a word, and the next one up.
func unpackCodes(codes *[256]uint16, n int, data []byte, bit, width uint) {
	step := uint64(1) << (width & 63)
	for i := 0; i < n; i += 4 {
		a, word := bits.Mul64(peek(data, bit), step)
		b, word := bits.Mul64(word, step)
		c, word := bits.Mul64(word, step)
		d, _ := bits.Mul64(word, step)
		to := (*[4]uint16)(codes[i&252:])
		to[0], to[1], to[2], to[3] = uint16(a), uint16(b), uint16(c), uint16(d)
		bit += 4 * width
	}
}

// copyAll decodes codes until the output reaches end, or past a clear code. It returns how many it used, or false at a wrong one.
func (d *lzwState) copyAll(buffer []byte, end uint, codes []uint16) (used int, ok bool) {
	for used < len(codes) && d.at < end {
		if d.next < lzwCodes-1 {
			used += d.copyShort(buffer[:end], codes[used:])
		}
		if used == len(codes) || d.at == end {
			break
		}
		code := uint(codes[used])
		used++
		switch {
		case code == lzwClear:
			clear(d.table[lzwEnd:])
			d.next, d.pending = lzwEnd, stretch{}
			return used, true
		case code == lzwEnd || code > d.next || d.next == lzwCodes-1:
			return used, false
		}
		d.table[d.next] = d.pending
		s := d.table[code]
		buffer[d.at] = buffer[s.start] // the string may end with its own first byte
		copy(buffer[d.at:], buffer[s.start:s.start+s.length])
		d.next, d.pending = d.next+1, stretch{uint32(d.at), s.length + 1}
		d.at += uint(s.length)
	}
	return used, true
}

// copyShort decodes codes while they stand for short, complete strings, and the buffer has room
// to spare. Nearly all of a scan's codes do. It returns how many it used.
func (d *lzwState) copyShort(buffer []byte, codes []uint16) (used int) {
	entries, pending, at := d.table[d.next:][:len(codes)], d.pending, d.at
	buffer = buffer[:len(buffer):len(buffer)]
	for ; used < len(codes); used++ {
		s := d.table[codes[used]%lzwCodes]
		if s.length-1 >= shortString || at+shortString > uint(len(buffer)) {
			break
		}
		from := uint(s.start)
		*(*[shortString]byte)(buffer[at : at+shortString]) = *(*[shortString]byte)(buffer[from : from+shortString])
		entries[used], pending = pending, stretch{uint32(at), s.length + 1}
		at += uint(s.length)
	}
	d.next, d.pending, d.at = d.next+uint(used), pending, at
	return used
}
