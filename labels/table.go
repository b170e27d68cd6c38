package labels

import (
	"iter"

	bolt "go.etcd.io/bbolt"
)

// A table is a bucket to read: one of bbolt's, or of a [snapshot].
type table interface {
	keyed
	// from yields the records in order, from the first whose key is not below key.
	from(key []byte) records
}

// keyed is what a table has in common with a bucket that is being written.
type keyed interface {
	Get(key []byte) []byte
	Sequence() uint64
}

// records are keys with their sealed values.
type records = iter.Seq2[[]byte, []byte]

// tables returns the table of a name, or nil if there is none.
type tables func(name []byte) table

func tablesOf(tx *bolt.Tx) tables {
	return func(name []byte) table {
		if b := tx.Bucket(name); b != nil {
			return boltTable{b}
		}
		return nil
	}
}

type boltTable struct{ *bolt.Bucket }

func (t boltTable) from(key []byte) records {
	return func(yield func(key, sealed []byte) bool) {
		c := t.Cursor()
		for k, v := c.Seek(key); k != nil; k, v = c.Next() {
			if !yield(k, v) {
				return
			}
		}
	}
}

// firstFrom returns the first key that is not below key, or nil.
func firstFrom(t table, key []byte) []byte {
	for k := range t.from(key) {
		return k
	}
	return nil
}

// read runs a function on one state of the store.
func (s *Store) read(f func(tables) error) error {
	if s.snapshot != nil {
		return explain(s.path, f(s.snapshot.table))
	}
	return s.view(func(tx *bolt.Tx) error { return f(tablesOf(tx)) })
}
