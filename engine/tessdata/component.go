package tessdata

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
)

// A Kind is a component's place in a model's table.
type Kind int

// The components that Catchword uses. A dawg is a word list stored as a graph,
// whose edges are numbers in the unicharset of the same engine.
const (
	Config           Kind = 0
	LegacyUnicharset Kind = 1
	LegacyWordDawg   Kind = 7
	LSTM             Kind = 17
	LSTMPuncDawg     Kind = 18
	LSTMWordDawg     Kind = 19
	LSTMNumberDawg   Kind = 20
	LSTMUnicharset   Kind = 21
	LSTMRecoder      Kind = 22
	Version          Kind = 23

	kinds = 24
)

// ErrNoComponent is wrapped by the error for a component that a model lacks.
var ErrNoComponent = errors.New("the model has no such component")

var errDamaged = errors.New("not a Tesseract model, or a damaged or compressed one")

// Component reads one part of the model, and nothing else of the file.
func (m Model) Component(kind Kind) ([]byte, error) {
	f, err := os.Open(m.Path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	start, end, err := locate(f, info.Size(), kind)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", m.Path, err)
	}
	data := make([]byte, end-start)
	if _, err := f.ReadAt(data, start); err != nil {
		return nil, fmt.Errorf("%s: %w", m.Path, err)
	}
	return data, nil
}

// locate reads the table: a count, then each component's offset or -1. A
// component ends where the next begins.
func locate(r io.Reader, size int64, kind Kind) (start, end int64, err error) {
	var count int32
	if binary.Read(r, binary.LittleEndian, &count) != nil || count < 1 || count > 1000 {
		return 0, 0, errDamaged
	}
	offsets := make([]int64, count)
	if binary.Read(r, binary.LittleEndian, offsets) != nil {
		return 0, 0, errDamaged
	}
	next := size
	for k := Kind(count - 1); k >= 0; k-- {
		if offsets[k] == -1 {
			continue
		}
		if offsets[k] < 4+8*int64(count) || offsets[k] > next {
			return 0, 0, errDamaged
		}
		if k == kind {
			start, end = offsets[k], next
		}
		next = offsets[k]
	}
	if start == end {
		return 0, 0, ErrNoComponent
	}
	return start, end, nil
}

// Pack returns the model file that holds these components. Empty ones are left out.
func Pack(components map[Kind][]byte) []byte {
	file := binary.LittleEndian.AppendUint32(nil, kinds)
	offset := int64(4 + 8*kinds)
	for k := range Kind(kinds) {
		at := int64(-1)
		if n := int64(len(components[k])); n > 0 {
			at, offset = offset, offset+n
		}
		file = binary.LittleEndian.AppendUint64(file, uint64(at))
	}
	for k := range Kind(kinds) {
		file = append(file, components[k]...)
	}
	return file
}
