package labels

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"slices"
	"strconv"

	bolt "go.etcd.io/bbolt"
)

// The formats, which docs/reference/store.md describes. Format 2 added corrections
// and marks, and format 3 the versions of each record.
const (
	firstFormat   = 1
	formatVersion = 3
)

// migrate raises a store to format 3. It is part of the first change, so that
// the release which wrote a store can open it for as long as it is only read.
func migrate(tx *bolt.Tx) error {
	if tx.Bucket(versionsBucket) != nil {
		return nil
	}
	lineages, err := earlyLineages(tablesOf(tx))
	if err != nil {
		return err
	}
	b, err := tx.CreateBucket(versionsBucket)
	if err != nil {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(lineages)) {
		l := lineages[key]
		if err := put(b, []byte(key), l.encode([]byte(key))); err != nil {
			return err
		}
	}
	if err := b.SetSequence(uint64(len(lineages))); err != nil {
		return err
	}
	return tx.Bucket(metaBucket).Put(formatKey, []byte(strconv.Itoa(formatVersion)))
}

// earlyLineages recovers from the undo history of a store before format 3 the records
// that have had several values. Any other record's lineage is [earlyLineage] of its one value.
func earlyLineages(in tables) (map[string]lineage, error) {
	replaced, err := valuesIn(in(undoBucket))
	if err != nil {
		return nil, err
	}
	undone, err := valuesIn(in(redoBucket))
	if err != nil {
		return nil, err
	}
	lineages := map[string]lineage{}
	for _, key := range slices.Concat(slices.Collect(maps.Keys(replaced)), slices.Collect(maps.Keys(undone))) {
		now, err := get(in(enteredBucket), []byte(key))
		if err != nil {
			return nil, err
		}
		values := slices.Concat(replaced[key], [][]byte{now})
		stood := len(earlyLineage(values...).versions)
		later := slices.Clone(undone[key])
		slices.Reverse(later)
		l := earlyLineage(append(values, later...)...)
		l.returnTo(earlyLineage(values...))
		if len(l.versions) > 1 || len(l.versions) > stood {
			lineages[key] = l
		}
	}
	return lineages, nil
}

// valuesIn returns the values that a stack of the history holds for each key, from the bottom.
func valuesIn(stack table) (map[string][][]byte, error) {
	values := map[string][][]byte{}
	for k, sealed := range stack.from(nil) {
		value, err := unseal(k, sealed)
		if err != nil {
			return nil, err
		}
		st, err := decodeStep(value)
		if err != nil {
			return nil, err
		}
		for _, e := range st.edits {
			values[string(e.key)] = append(values[string(e.key)], e.value)
		}
	}
	return values, nil
}

// earlyLineage is that of a record which had some values in turn. A version's id
// follows from the values up to it, so copies that are migrated apart agree on it.
func earlyLineage(values ...[]byte) lineage {
	var l lineage
	for _, value := range values {
		if bytes.Equal(value, l.value()) {
			continue
		}
		sum := sha256.Sum256(append(appendID(nil, l.standing), value...))
		l.write(nil, version{id: binary.BigEndian.Uint64(sum[:]) | 1, value: bytes.Clone(value)})
	}
	return l
}
