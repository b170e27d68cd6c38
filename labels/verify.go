package labels

import (
	"bytes"
	"fmt"
	"os"
	"slices"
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
	return checkRecords(tablesOf(tx))
}

// checkRecords checks the format, each record's checksum, and the totals.
func checkRecords(in tables) error {
	version, err := checkFormat(in)
	if err != nil {
		return err
	}
	names := buckets
	if version >= 3 {
		names = append(slices.Clone(buckets), versionsBucket)
	}
	var counted Counts
	sizes := map[string]int{}
	for _, name := range names {
		b := in(name)
		if b == nil {
			return fmt.Errorf("%w: its %s are missing", ErrDamaged, name)
		}
		entered, size := bytes.Equal(name, enteredBucket), 0
		var last []byte
		for k, v := range b.from(nil) {
			last, size = k, size+1
			if bytes.Equal(name, metaBucket) && bytes.Equal(k, formatKey) {
				continue
			}
			value, err := unseal(k, v)
			if err != nil {
				return err
			}
			if entered {
				counted.add(k, value, 1)
			}
		}
		// The height of a stack of the history has no checksum.
		numbered := bytes.Equal(name, undoBucket) || bytes.Equal(name, redoBucket)
		if numbered && last != nil && !bytes.Equal(last, numberKey(b.Sequence())) {
			return fmt.Errorf("%w: its %s are numbered wrongly", ErrDamaged, name)
		}
		sizes[string(name)] = size
	}
	n := int(in(modelsBucket).Sequence())
	if sizes[string(modelsBucket)] != n || sizes[string(aboutBucket)] != n || n > 0 && in(metaBucket).Get(modelKey) == nil {
		return fmt.Errorf("%w: models are missing", ErrDamaged)
	}
	if sizes[string(versionsBucket)] != int(versionsIn(in).Sequence()) {
		return fmt.Errorf("%w: versions of its records are missing", ErrDamaged)
	}
	counts, err := readCounts(in)
	counted.Edits = counts.Edits
	if err == nil && counted != counts {
		return fmt.Errorf("%w: records are missing", ErrDamaged)
	}
	return err
}

// checkFormat refuses a file without a format, or with a newer one than this program reads.
func checkFormat(in tables) (version int, err error) {
	if meta := in(metaBucket); meta != nil {
		version, _ = strconv.Atoi(string(meta.Get(formatKey)))
	}
	switch {
	case version < firstFormat:
		return 0, fmt.Errorf("%w, or is another program's file: it has no format version", ErrDamaged)
	case version > formatVersion:
		return 0, fmt.Errorf("%w (its format is %d, and this one reads up to %d)", ErrNewer, version, formatVersion)
	}
	return version, nil
}
