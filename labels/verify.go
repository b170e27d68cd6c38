package labels

import (
	"bytes"
	"fmt"
	"os"
	"strconv"

	bolt "go.etcd.io/bbolt"
)

// verify reads all of a store.
func verify(tx *bolt.Tx) error {
	file, err := os.Open(tx.DB().Path())
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.Size() < tx.Size() {
		return fmt.Errorf("%w: the file is cut short", ErrDamaged)
	}
	if err := checkStructure(tx, file); err != nil {
		return err
	}
	if err := checkFormat(tx); err != nil {
		return err
	}
	var counted Counts
	for _, name := range buckets {
		b := tx.Bucket(name)
		if b == nil {
			return fmt.Errorf("%w: its %s are missing", ErrDamaged, name)
		}
		if !numberedRight(name, b) {
			return fmt.Errorf("%w: its %s are numbered wrongly", ErrDamaged, name)
		}
		entered := bytes.Equal(name, enteredBucket)
		err := b.ForEach(func(k, v []byte) error {
			if bytes.Equal(name, metaBucket) && bytes.Equal(k, formatKey) {
				return nil
			}
			value, err := unseal(k, v)
			if entered {
				counted.add(k, value, 1)
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	if n := int(tx.Bucket(modelsBucket).Sequence()); tx.Bucket(modelsBucket).Inspect().KeyN != n ||
		tx.Bucket(aboutBucket).Inspect().KeyN != n || n > 0 && tx.Bucket(metaBucket).Get(modelKey) == nil {
		return fmt.Errorf("%w: models are missing", ErrDamaged)
	}
	counts, err := readCounts(tx)
	if counted.Edits = counts.Edits; err == nil && counted != counts {
		return fmt.Errorf("%w: records are missing", ErrDamaged)
	}
	return err
}

// numberedRight checks the height of a stack of the history, which has no checksum.
func numberedRight(name []byte, b *bolt.Bucket) bool {
	numbered := bytes.Equal(name, undoBucket) || bytes.Equal(name, redoBucket)
	last, _ := b.Cursor().Last()
	return !numbered || last == nil || bytes.Equal(last, numberKey(b.Sequence()))
}

// checkFormat refuses a file without a format, or with a newer one than this program reads.
func checkFormat(tx *bolt.Tx) error {
	version := 0
	if meta := tx.Bucket(metaBucket); meta != nil {
		version, _ = strconv.Atoi(string(meta.Get(formatKey)))
	}
	switch {
	case version < firstFormat:
		return fmt.Errorf("%w, or is another program's file: it has no format version", ErrDamaged)
	case version > formatVersion:
		return fmt.Errorf("%w (its format is %d, and this one reads up to %d)", ErrNewer, version, formatVersion)
	}
	return nil
}
