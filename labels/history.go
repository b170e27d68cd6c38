package labels

import (
	"bytes"
	"encoding/binary"
	"errors"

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
	edits      []edit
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
		st, err := pop(tx.Bucket(from))
		if err != nil {
			return err
		}
		change = st.change()
		st.edits, err = apply(tx, st.edits)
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
	for _, e := range st.edits {
		value = appendBytes(appendBytes(value, e.key), e.value)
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
	d := decoder{rest: value}
	st := step{name: string(d.bytes()), page: string(d.bytes())}
	for len(d.rest) > 0 {
		st.edits = append(st.edits, edit{key: d.bytes(), value: d.bytes()})
	}
	n := stack.Sequence()
	return st, errors.Join(d.err, stack.Delete(numberKey(n)), stack.SetSequence(n-1))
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
