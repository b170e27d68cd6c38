package labels

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"

	bolt "go.etcd.io/bbolt"
)

// ErrNothingToDo is returned by Undo and Redo at the ends of the history.
var ErrNothingToDo = errors.New("there is nothing to undo or redo")

// historyDepth is the number of actions that can be undone.
const historyDepth = 1000

// A Change tells what Undo or Redo did.
type Change struct {
	Name, Page string   // as in the Action
	Pages      []string // every page that changed
}

// A step is an undo or redo record. Each of the two buckets is a stack of
// them under consecutive numbers.
type step struct {
	name, page string
	origin     origin
	edits      []edit
}

// An origin says whose work a step reverses. Its values are written to stores.
type origin int

const (
	early origin = iota // a step from before format 3, which has values and no lineages
	own
	taken // a merge
)

// firstOfEach sorts edits by key, and keeps the first for each.
func firstOfEach(edits []edit) []edit {
	slices.SortStableFunc(edits, func(a, b edit) int { return bytes.Compare(a.key, b.key) })
	return slices.CompactFunc(slices.Clone(edits), func(a, b edit) bool { return bytes.Equal(a.key, b.key) })
}

// Undo reverses the last action, also one from before the store was opened.
func (s *Store) Undo() (Change, error) { return s.travel(undoBucket, redoBucket) }

// Redo repeats the last action that was undone.
func (s *Store) Redo() (Change, error) { return s.travel(redoBucket, undoBucket) }

// History names the actions that Undo and Redo would affect. A name is empty
// if there is no such action, or if the store cannot be read.
func (s *Store) History() (undo, redo string) {
	_ = s.read(func(in tables) error {
		name := func(stack []byte) string {
			value, _ := top(in(stack))
			d := decoder{rest: value}
			return string(d.bytes())
		}
		undo, redo = name(undoBucket), name(redoBucket)
		return nil
	})
	return undo, redo
}

func (s *Store) travel(from, to []byte) (Change, error) {
	var change Change
	err := s.update(func(tx *bolt.Tx) error {
		c, err := s.newChanger(tx)
		if err != nil {
			return err
		}
		st, err := pop(tx.Bucket(from))
		if err != nil {
			return err
		}
		change = st.change()
		if err := c.reverse(st); err != nil {
			return err
		}
		st, err = c.finish(st.name, st.page, max(st.origin, own))
		if err != nil {
			return err
		}
		return push(tx.Bucket(to), st)
	})
	if err != nil {
		return Change{}, err
	}
	return change, nil
}

// remember records a new action.
func remember(tx *bolt.Tx, st step) error {
	if tx.Bucket(redoBucket).Sequence() > 0 {
		if err := tx.DeleteBucket(redoBucket); err != nil {
			return err
		}
		if _, err := tx.CreateBucket(redoBucket); err != nil {
			return err
		}
	}
	undo := tx.Bucket(undoBucket)
	if err := push(undo, st); err != nil {
		return err
	}
	if n := undo.Sequence(); n > historyDepth {
		return undo.Delete(numberKey(n - historyDepth))
	}
	return nil
}

func numberKey(n uint64) []byte { return binary.BigEndian.AppendUint64(nil, n) }

func top(stack keyed) ([]byte, error) { return get(stack, numberKey(stack.Sequence())) }

func push(stack *bolt.Bucket, st step) error {
	n, err := stack.NextSequence()
	if err != nil {
		return err
	}
	value := appendBytes(appendBytes(nil, st.name), st.page)
	value = appendInts(value, 0, int(st.origin)) // an early step goes on with a key, which is never empty
	for _, e := range st.edits {
		value = appendBytes(appendBytes(value, e.key), e.lineage)
	}
	return put(stack, numberKey(n), value)
}

func pop(stack *bolt.Bucket) (step, error) {
	value, err := top(stack)
	if err != nil {
		return step{}, err
	}
	if value == nil {
		return step{}, ErrNothingToDo
	}
	st, err := decodeStep(value)
	n := stack.Sequence()
	return st, errors.Join(err, stack.Delete(numberKey(n)), stack.SetSequence(n-1))
}

func decodeStep(value []byte) (step, error) {
	d := decoder{rest: value}
	st := step{name: string(d.bytes()), page: string(d.bytes())}
	if len(d.rest) > 0 && d.rest[0] == 0 {
		d.int()
		st.origin = origin(d.int())
	}
	for len(d.rest) > 0 {
		e := edit{key: d.bytes()}
		if st.origin == early {
			e.value = d.bytes()
		} else {
			e.lineage = d.bytes()
		}
		st.edits = append(st.edits, e)
	}
	return st, d.err
}

func (st *step) change() Change {
	c := Change{Name: st.name, Page: st.page}
	var last []byte
	for _, e := range st.edits {
		if name, _ := splitKey(e.key); !bytes.Equal(name, last) {
			c.Pages, last = append(c.Pages, string(name)), name
		}
	}
	return c
}
