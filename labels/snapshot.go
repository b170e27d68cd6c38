package labels

import (
	"bytes"
	"errors"
	"fmt"
	"hash/fnv"
	"os"
	"slices"
	"syscall"
	"time"
)

// bbolt cannot open a file without locking it, and some disks, such as many Lustre
// mounts, have no locks. A reader then takes a snapshot: it reads the whole file
// into memory, and checks it as it would an open store. A write from a machine
// that does have locks may tear that copy, which then fails the checks and is taken again.

// A snapshot holds the records of a store's file, by bucket.
type snapshot struct {
	buckets map[string]*memoryTable
}

// A memoryTable is a bucket of a snapshot.
type memoryTable struct {
	sequence uint64
	records  []element // by key
}

// lacksLocks reports whether an error says that a file system has no locks.
func lacksLocks(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK)
}

const snapshotTries = 3

func takeSnapshot(path string) (s *snapshot, err error) {
	for range snapshotTries {
		var data []byte
		data, err = os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		s, err = parseSnapshot(data)
		if !errors.Is(err, ErrDamaged) {
			break
		}
		time.Sleep(retryWait)
	}
	return s, err
}

func parseSnapshot(data []byte) (*snapshot, error) {
	head, ok := newestHeader(data)
	if !ok {
		return nil, fmt.Errorf("%w, or is not a store: it has no sound header", ErrDamaged)
	}
	if head.pages > uint64(len(data))/head.pageSize {
		return nil, fmt.Errorf("%w: the file is cut short", ErrDamaged)
	}
	s := &snapshot{buckets: map[string]*memoryTable{}}
	var current *memoryTable // a bucket's records come straight after the bucket
	err := head.check(bytes.NewReader(data), func(e element) {
		if e.bucket {
			current = &memoryTable{sequence: native.Uint64(e.value[8:])}
			s.buckets[string(e.key)] = current
		} else if current != nil {
			current.records = append(current.records, e)
		}
	})
	if err != nil {
		return nil, err
	}
	return s, checkRecords(s.table)
}

// newestHeader returns the later of the file's two headers, or the one that is sound.
func newestHeader(data []byte) (header, bool) {
	first, ok := parseHeader(data)
	for size := 1024; size <= 1<<16 && size < len(data); size *= 2 {
		second, sound := parseHeader(data[size:])
		if sound && second.pageSize == uint64(size) && (!ok || second.pageSize == first.pageSize && second.id > first.id) {
			return second, true
		}
	}
	return first, ok
}

func parseHeader(p []byte) (header, bool) {
	if len(p) < metaChecksum+8 {
		return header{}, false
	}
	sum := fnv.New64a()
	_, _ = sum.Write(p[pageHeader:metaChecksum])
	h := header{
		pageSize: uint64(native.Uint32(p[metaPageSize:])), root: native.Uint64(p[metaRoot:]),
		freelist: native.Uint64(p[metaFreelist:]), pages: native.Uint64(p[metaPages:]), id: native.Uint64(p[metaTxID:]),
	}
	return h, sum.Sum64() == native.Uint64(p[metaChecksum:]) && h.pageSize >= 1024
}

func (s *snapshot) table(name []byte) table {
	if t := s.buckets[string(name)]; t != nil {
		return t
	}
	return nil
}

func (t *memoryTable) Sequence() uint64 { return t.sequence }

func (t *memoryTable) find(key []byte) (int, bool) {
	return slices.BinarySearchFunc(t.records, key, func(e element, key []byte) int { return bytes.Compare(e.key, key) })
}

func (t *memoryTable) Get(key []byte) []byte {
	if i, ok := t.find(key); ok {
		return t.records[i].value
	}
	return nil
}

func (t *memoryTable) from(key []byte) records {
	return func(yield func(key, sealed []byte) bool) {
		first, _ := t.find(key)
		for _, e := range t.records[first:] {
			if !yield(e.key, e.value) {
				return
			}
		}
	}
}
