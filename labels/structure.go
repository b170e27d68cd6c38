package labels

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"

	bolt "go.etcd.io/bbolt"
)

// bbolt's own Tx.Check runs in a goroutine of its own and follows whatever
// offsets it finds, so a damaged file can end the process or keep it for ever.
// This check reads the same structure with every offset bounded. It must come
// before bbolt is asked for anything, and above all before a write: a wrong
// list of free pages would put new records on top of old ones.

// The layout of bbolt's file format 2, in the machine's byte order.
const (
	pageHeader   = 16 // id, kind, count of elements, further pages taken
	elementSize  = 16
	bucketHeader = 16 // root page or 0, sequence; then an inline page if the root is 0
	branchPage   = 0x01
	leafPage     = 0x02
	freelistPage = 0x10
	metaPageSize = pageHeader + 8
	metaRoot     = pageHeader + 16
	metaFreelist = pageHeader + 32
	metaPages    = pageHeader + 40
	metaTxID     = pageHeader + 48
	metaChecksum = pageHeader + 56
	maxTreeDepth = 64
)

var native = binary.NativeEndian

type structure struct {
	file     io.ReaderAt
	pageSize uint64
	used     []bool        // by page
	left     int           // pages not yet accounted for
	visit    func(element) // is given each bucket and record, in order
}

// A header says where the parts of one state of the file are.
type header struct{ pageSize, pages, root, freelist, id uint64 }

func checkStructure(tx *bolt.Tx, file io.ReaderAt) error {
	h := header{pageSize: uint64(tx.DB().Info().PageSize), root: rootOf(tx), id: uint64(tx.ID())}
	h.pages = uint64(tx.Size()) / h.pageSize
	meta := make([]byte, metaTxID+8)
	for _, at := range []uint64{0, h.pageSize} {
		if _, err := file.ReadAt(meta, int64(at)); err != nil {
			return err
		}
		if native.Uint64(meta[metaTxID:]) == h.id && native.Uint64(meta[metaRoot:]) == h.root {
			break
		}
	}
	h.freelist = native.Uint64(meta[metaFreelist:])
	return h.check(file, func(element) {})
}

func (h header) check(file io.ReaderAt, visit func(element)) error {
	s := structure{file: file, pageSize: h.pageSize, used: make([]bool, h.pages), left: int(h.pages), visit: visit}
	if err := s.claim(0, 2); err != nil {
		return err
	}
	if err := s.checkFreelist(h.freelist); err != nil {
		return err
	}
	if err := s.checkTree(h.root, nil, nil, 0); err != nil {
		return err
	}
	if s.left != 0 {
		return fmt.Errorf("%w: %d of its pages are lost", ErrDamaged, s.left)
	}
	return nil
}

func rootOf(tx *bolt.Tx) uint64 { return uint64(tx.Cursor().Bucket().Root()) }

func badPage(id uint64) error {
	return fmt.Errorf("%w: page %d of the file is unsound", ErrDamaged, id)
}

// claim accounts for n pages, none of which may have been met before.
func (s *structure) claim(id, n uint64) error {
	for i := range n {
		if id+i >= uint64(len(s.used)) || s.used[id+i] {
			return badPage(id)
		}
		s.used[id+i] = true
		s.left--
	}
	return nil
}

func (s *structure) read(id uint64) ([]byte, error) {
	if err := s.claim(id, 1); err != nil {
		return nil, err
	}
	p := make([]byte, s.pageSize)
	if _, err := s.file.ReadAt(p, int64(id*s.pageSize)); err != nil {
		return nil, err
	}
	further := uint64(native.Uint32(p[12:]))
	if native.Uint64(p) != id || s.claim(id+1, further) != nil {
		return nil, badPage(id)
	}
	p = append(p, make([]byte, further*s.pageSize)...)
	_, err := s.file.ReadAt(p[s.pageSize:], int64((id+1)*s.pageSize))
	return p, err
}

func (s *structure) checkFreelist(id uint64) error {
	p, err := s.read(id)
	if err != nil {
		return err
	}
	n, list := uint64(native.Uint16(p[10:])), p[pageHeader:]
	if n == 0xffff {
		n, list = native.Uint64(list), list[8:]
	}
	if native.Uint16(p[8:]) != freelistPage || n > uint64(len(list)/8) {
		return badPage(id)
	}
	for i := range n {
		if s.claim(native.Uint64(list[8*i:]), 1) != nil {
			return badPage(id)
		}
	}
	return nil
}

// checkTree checks the pages from id down. Unless nil, first is the first key
// that they must have, and end lies beyond their last.
func (s *structure) checkTree(id uint64, first, end []byte, depth int) error {
	p, err := s.read(id)
	if err != nil {
		return err
	}
	return s.checkPage(id, p, first, end, depth)
}

func (s *structure) checkPage(id uint64, p, first, end []byte, depth int) error {
	if len(p) < pageHeader || depth > maxTreeDepth {
		return badPage(id)
	}
	kind := native.Uint16(p[8:])
	elements, ok := readElements(p, kind)
	if !ok || len(elements) == 0 && (kind == branchPage || first != nil) || first != nil && !bytes.Equal(elements[0].key, first) {
		return badPage(id)
	}
	for i, e := range elements {
		next := end
		if i+1 < len(elements) {
			next = elements[i+1].key
		}
		if next != nil && bytes.Compare(e.key, next) >= 0 || e.bucket && len(e.value) < bucketHeader {
			return badPage(id)
		}
		if kind == leafPage {
			s.visit(e)
		}
		var err error
		switch {
		case kind == branchPage:
			err = s.checkTree(e.child, e.key, next, depth+1)
		case e.bucket && native.Uint64(e.value) != 0:
			err = s.checkTree(native.Uint64(e.value), nil, nil, depth+1)
		case e.bucket:
			err = s.checkPage(id, e.value[bucketHeader:], nil, nil, depth+1)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

type element struct {
	key, value []byte
	child      uint64
	bucket     bool
}

func readElements(p []byte, kind uint16) ([]element, bool) {
	n := int(native.Uint16(p[10:]))
	if kind != branchPage && kind != leafPage || pageHeader+n*elementSize > len(p) {
		return nil, false
	}
	elements := make([]element, n)
	for i := range elements {
		e, rest := &elements[i], p[pageHeader+i*elementSize:]
		field := func(i int) uint64 { return uint64(native.Uint32(rest[4*i:])) }
		at, keySize, valueSize := field(0), field(1), uint64(0)
		if kind == branchPage {
			e.child = native.Uint64(rest[8:])
		} else {
			e.bucket, at, keySize, valueSize = field(0)&1 != 0, field(1), field(2), field(3)
		}
		if keySize == 0 || at+keySize+valueSize > uint64(len(rest)) {
			return nil, false
		}
		e.key, e.value = rest[at:][:keySize], rest[at+keySize:][:valueSize]
	}
	return elements, true
}
