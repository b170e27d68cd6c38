package raster

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
	"sync"
)

// Fax coding (ITU-T T.4 and T.6) writes a row as the places where its colour
// changes, mostly as small offsets from those of the row above. Those places
// are the ends of runs, so no pixel is ever made.

// A faxCoding is one of the ways in which TIFF frames the rows.
type faxCoding int

const (
	modifiedHuffman faxCoding = iota // run lengths; each row begins on a byte
	group3                           // run lengths; each row follows an end-of-line code
	group3Mixed                      // likewise, with a bit that chooses run lengths or offsets
	group4                           // offsets only
)

// runCodeBits is the length of the longest run-length code.
const runCodeBits = 13

// runTables gives, by colour and by the next bits, run<<4 | length of code; or
// 0 where no code begins so.
var runTables = sync.OnceValue(func() *[2][1 << runCodeBits]uint16 {
	var tables [2][1 << runCodeBits]uint16
	for colour, codes := range []string{whiteCodes, blackCodes} {
		for run, code := range strings.Fields(codes) {
			if run > 63 {
				run = (run - 63) * 64
			}
			prefix, _ := strconv.ParseUint(code, 2, 16)
			spare := runCodeBits - len(code)
			for rest := range uint64(1) << spare {
				tables[colour][prefix<<spare|rest] = uint16(run<<4 | len(code))
			}
		}
	}
	return &tables
})

// peek gives at least 57 bits of data from the given bit on, with zeros past
// its end.
func peek(data []byte, bit uint) uint64 {
	at := bit >> 3
	if at+8 <= uint(len(data)) {
		return binary.BigEndian.Uint64(data[at:at+8]) << (bit & 7)
	}
	var word uint64
	for i := at; i < uint(len(data)); i++ {
		word |= uint64(data[i]) << (56 - 8*(i-at))
	}
	return word << (bit & 7)
}

// A fax reads the rows of one strip or tile.
type fax struct {
	data   []byte
	bit    uint
	coding faxCoding
	width  int32
	tables *[2][1 << runCodeBits]uint16

	// The changes of the row last read and of the one before. They rise
	// strictly, lie under width, and begin with a change to black.
	changes, above []int32
}

func newFax(data []byte, coding faxCoding, width int) *fax {
	return &fax{data: data, coding: coding, width: int32(width), tables: runTables()}
}

// next reads one row into f.changes.
func (f *fax) next() error {
	f.above, f.changes = append(f.changes, f.width, f.width, f.width), f.above[:0]
	offsets := f.coding == group4
	switch f.coding {
	case modifiedHuffman:
		f.bit = (f.bit + 7) &^ 7
	case group3:
		f.skipEndOfLine()
	case group3Mixed:
		f.skipEndOfLine()
		offsets = peek(f.data, f.bit)>>63 == 0
		f.bit++
	}
	var ok bool
	if offsets {
		ok = f.offsetRow()
	} else {
		ok = f.lengthRow()
	}
	switch end := 8 * uint(len(f.data)); {
	case f.bit > end || !ok && f.bit+runCodeBits > end:
		return errCutOff
	case !ok:
		return fmt.Errorf("%w: its fax coding is broken", errDamaged)
	}
	return nil
}

// skipEndOfLine passes eleven or more zeros and a one, if they come next.
func (f *fax) skipEndOfLine() {
	if peek(f.data, f.bit)>>(64-11) != 0 {
		return
	}
	for f.bit < 8*uint(len(f.data)) && peek(f.data, f.bit)>>63 == 0 {
		f.bit++
	}
	f.bit++
}

// run reads one length of the given colour. It gives -1 for a wrong code.
func (f *fax) run(colour int) int32 {
	for total := int32(0); total <= f.width; {
		entry := f.tables[colour&1][peek(f.data, f.bit)>>(64-runCodeBits)]
		if entry == 0 {
			break
		}
		f.bit += uint(entry & 15)
		total += int32(entry >> 4)
		if entry>>4 < 64 {
			return total
		}
	}
	return -1
}

// change records a change of colour at x. Two at one place undo each other.
func (f *fax) change(x int32) {
	if n := len(f.changes); n > 0 && f.changes[n-1] == x {
		f.changes = f.changes[:n-1]
	} else if x < f.width {
		f.changes = append(f.changes, x)
	}
}

func (f *fax) lengthRow() bool {
	for x, colour := int32(0), 0; x < f.width; colour ^= 1 {
		n := f.run(colour)
		if n < 0 {
			return false
		}
		x += n
		f.change(x)
	}
	return true
}

// offsetRow reads a row coded against the one above. The names a0, a1, b1 and
// b2 are those of T.4, section 4.2.1.3.
func (f *fax) offsetRow() bool {
	above := f.above
	// b indexes b1 in above, so it is odd exactly when a0 is black.
	for a0, b := int32(-1), 0; a0 < f.width; {
		for above[b] <= a0 {
			b += 2
		}
		code := peek(f.data, f.bit) >> (64 - 7)
		mode := faxModes[code]
		f.bit += uint(mode.bits)
		switch mode.kind {
		case vertical:
			a1 := above[b] + int32(mode.offset)
			if a1 < max(a0, 0) {
				return false
			}
			f.change(a1)
			a0 = a1
			b--
			if b < 0 {
				b = 1
			}
		case horizontal:
			first := f.run(b)
			second := f.run(b + 1)
			if first < 0 || second < 0 {
				return false
			}
			a0 = max(a0, 0) + first
			f.change(a0)
			a0 += second
			f.change(a0)
		case pass:
			a0 = above[b+1]
		default:
			return false
		}
	}
	return true
}

// The kinds of code in a row of offsets.
const (
	vertical = iota + 1
	horizontal
	pass
)

// faxModes decodes table 4 of T.4 by the next seven bits.
var faxModes = func() (modes [128]struct{ kind, bits, offset int8 }) {
	for _, m := range []struct{ code, bits, kind, offset int8 }{
		{1, 1, vertical, 0}, {3, 3, vertical, 1}, {2, 3, vertical, -1}, {3, 6, vertical, 2}, {2, 6, vertical, -2},
		{3, 7, vertical, 3}, {2, 7, vertical, -3}, {1, 3, horizontal, 0}, {1, 4, pass, 0},
	} {
		for rest := range 1 << (7 - m.bits) {
			entry := &modes[int(m.code)<<(7-m.bits)|rest]
			entry.kind, entry.bits, entry.offset = m.kind, m.bits, m.offset
		}
	}
	return modes
}()

// addChanges adds a row that changes colour at the given places. It begins
// with paper, or with ink if invert is true.
func (l *layer) addChanges(changes []int32, width int32, invert bool) {
	if invert {
		end := width
		if len(changes) > 0 {
			end, changes = changes[0], changes[1:]
		}
		if end > 0 {
			l.runs = append(l.runs, Run{0, end})
		}
	}
	for ; len(changes) >= 2; changes = changes[2:] {
		l.runs = append(l.runs, Run{changes[0], changes[1]})
	}
	if len(changes) == 1 {
		l.runs = append(l.runs, Run{changes[0], width})
	}
	l.endRow()
}

// Read gives the next row as packed bits, for the tiles that cannot go
// straight to runs. p must hold exactly one row.
func (f *fax) Read(p []byte) (int, error) {
	if err := f.next(); err != nil {
		return 0, err
	}
	clear(p)
	for i := 0; i < len(f.changes); i += 2 {
		end := f.width
		if i+1 < len(f.changes) {
			end = f.changes[i+1]
		}
		for x := f.changes[i]; x < end; x++ {
			p[x/8] |= 0x80 >> (x % 8)
		}
	}
	return len(p), nil
}
