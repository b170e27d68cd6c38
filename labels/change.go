package labels

import (
	"bytes"
	"math/rand/v2"
	"time"

	bolt "go.etcd.io/bbolt"
)

// A changer changes records and their lineages in one transaction, and gathers the step that reverses it.
type changer struct {
	tx                *bolt.Tx
	entered, versions *bolt.Bucket
	counts            Counts
	id                uint64 // of the versions that it writes
	stamp             Stamp
	displaced         []edit // valid only until the transaction ends
}

func (s *Store) newChanger(tx *bolt.Tx) (*changer, error) {
	if err := migrate(tx); err != nil {
		return nil, err
	}
	counts, err := readCounts(tablesOf(tx))
	c := &changer{tx: tx, entered: tx.Bucket(enteredBucket), versions: tx.Bucket(versionsBucket), counts: counts}
	c.id, c.stamp = rand.Uint64()|1, Stamp{s.Author(), time.Now()}
	return c, err
}

// packTightly is for many records that arrive in order, which would leave bbolt's pages half empty.
func (c *changer) packTightly() { c.entered.FillPercent, c.versions.FillPercent = 0.9, 0.9 }

// lineageIn returns a record's lineage, which is empty if there has never been such a record.
func lineageIn(entered, versions keyed, key []byte) (lineage, error) {
	encoded, err := get(versions, key)
	if err != nil {
		return lineage{}, err
	}
	if encoded != nil {
		return decodeLineage(encoded)
	}
	value, err := get(entered, key)
	return earlyLineage(value), err
}

// revise lets a function change a record's lineage, and stores the outcome.
func (c *changer) revise(key []byte, change func(*lineage)) error {
	l, err := lineageIn(c.entered, c.versions, key)
	if err != nil {
		return err
	}
	old := edit{key, l.value(), l.encode(key)}
	change(&l)
	now := edit{key, l.value(), l.encode(key)}
	if bytes.Equal(old.lineage, now.lineage) {
		return nil
	}
	c.displaced = append(c.displaced, old)
	if err := c.putLineage(key, now.lineage); err != nil || bytes.Equal(old.value, now.value) {
		return err
	}
	c.counts.add(key, old.value, -1)
	c.counts.add(key, now.value, 1)
	if kindOf(key) == labelRecord {
		c.counts.Edits++
	}
	return put(c.entered, key, now.value)
}

// putLineage also counts the lineages in their bucket's sequence, so that a missing one is noticed.
func (c *changer) putLineage(key, encoded []byte) error {
	n := c.versions.Sequence()
	if c.versions.Get(key) != nil {
		n--
	}
	if encoded != nil {
		n++
	}
	if err := c.versions.SetSequence(n); err != nil {
		return err
	}
	return put(c.versions, key, encoded)
}

// write gives a record a new value, or with nil deletes it.
func (c *changer) write(key, value []byte) error {
	return c.revise(key, func(l *lineage) {
		if !bytes.Equal(l.value(), value) {
			l.write(key, version{id: c.id, value: value, Stamp: c.stamp})
		}
	})
}

// do makes an action's edits.
func (c *changer) do(a Action) error {
	edits, err := a.edits()
	if err != nil {
		return err
	}
	edits, err = resolve(c.entered, edits)
	if err != nil {
		return err
	}
	if len(edits) > 1000 {
		c.packTightly()
	}
	for _, e := range edits {
		if err := c.write(e.key, e.value); err != nil {
			return err
		}
	}
	for _, s := range a.Settle {
		if err := c.settle(s); err != nil {
			return err
		}
	}
	return nil
}

// reverse applies an undo or redo record.
func (c *changer) reverse(st step) error {
	for _, e := range st.edits {
		then, err := decodeLineage(e.lineage)
		if err != nil {
			return err
		}
		switch st.origin {
		case early:
			err = c.write(e.key, e.value)
		case own:
			err = c.revise(e.key, func(l *lineage) { l.returnTo(then) })
		default:
			err = c.revise(e.key, func(l *lineage) { l.forgetTo(then) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// finish writes the totals, and returns the step that reverses all that was changed.
func (c *changer) finish(name, page string, from origin) (step, error) {
	return step{name, page, from, firstOfEach(c.displaced)}, writeCounts(c.tx, c.counts)
}

// remember ends a new action, unless it changed nothing.
func (c *changer) remember(name, page string, from origin) error {
	if len(c.displaced) == 0 {
		return errUnchanged
	}
	st, err := c.finish(name, page, from)
	if err != nil {
		return err
	}
	return remember(c.tx, st)
}
