package labels

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	bolt "go.etcd.io/bbolt"

	"catchword/engine/page"
)

// An Action is one thing that a curator did. It is stored, undone and redone
// as a whole. Deletes apply first, and of two puts for one place the later
// wins, except that a derived label never replaces a curator's.
type Action struct {
	Name string // for the Undo menu item
	Page string // to return to when it is undone

	PutLabels, DeleteLabels []Label
	PutTruths, DeleteTruths []Truth
	PutPageTruths           []PageTruth // an empty Text deletes
	Complete                []string    // pages whose truths now cover all of their print

	PutCorrections, DeleteCorrections []Correction
	PutMarks                          []Mark // an empty Value deletes

	Settle []Settlement
}

// An edit gives a key a value, or with a nil value deletes it.
type edit struct {
	key, value []byte
	lineage    []byte // only in an undo or redo record
}

// errUnchanged rolls back a transaction that would write nothing.
var errUnchanged = errors.New("nothing changed")

// Do stores an action with its undo record, and forgets what could have been
// redone. An action that changes nothing leaves the history as it is.
func (s *Store) Do(a Action) error {
	return s.update(func(tx *bolt.Tx) error {
		c, err := s.newChanger(tx)
		if err != nil {
			return err
		}
		if err := c.do(a); err != nil {
			return err
		}
		return c.remember(a.Name, a.Page, own)
	})
}

// edits lists the action's edits by key, and for each key in their order.
// bbolt splits its nodes only on commit, so a large import in any other order
// takes quadratic time.
func (a *Action) edits() ([]edit, error) {
	var edits []edit
	var err error
	add := func(name string, line int, r image.Rectangle, key, value []byte) {
		if err == nil {
			err = checkPlace(name, line, r)
		}
		edits = append(edits, edit{key: key, value: value})
	}
	for _, l := range a.DeleteLabels {
		add(l.Page, 0, l.Rect, l.key(), nil)
	}
	for _, t := range a.DeleteTruths {
		add(t.Page, t.Line, t.Rect, t.key(), nil)
	}
	for _, l := range a.PutLabels {
		if l.Label != page.Text && l.Label != page.Noise {
			return nil, fmt.Errorf("page %s: the label of box %v is neither text nor noise", l.Page, l.Rect)
		}
		if l.Source != page.Derived {
			l.Source = page.Curator
		}
		add(l.Page, 0, l.Rect, l.key(), l.value())
	}
	for _, t := range a.PutTruths {
		add(t.Page, t.Line, t.Rect, t.key(), t.value())
	}
	for _, t := range a.PutPageTruths {
		var text []byte
		if t.Text != "" {
			text = []byte(t.Text)
		}
		add(t.Page, 0, image.Rectangle{}, pageKey(t.Page, textRecord), text)
	}
	for _, name := range a.Complete {
		add(name, 0, image.Rectangle{}, pageKey(name, completeRecord), []byte{1})
	}
	for _, c := range a.DeleteCorrections {
		add(c.Page, c.Word, c.Rect, c.key(), nil)
	}
	for _, c := range a.PutCorrections {
		add(c.Page, c.Word, c.Rect, c.key(), c.value())
	}
	for _, m := range a.PutMarks {
		if err := m.check(); err != nil {
			return nil, err
		}
		add(m.Page, 0, image.Rectangle{}, m.key(), m.value())
	}
	slices.SortStableFunc(edits, func(a, b edit) int { return bytes.Compare(a.key, b.key) })
	return edits, err
}

// maxName is the longest page name: that of the longest path on Linux.
const maxName = 4096

func checkPlace(name string, line int, r image.Rectangle) error {
	if name == "" || len(name) > maxName || strings.ContainsRune(name, 0) {
		return fmt.Errorf("%.80q cannot be a page's name", name)
	}
	for _, n := range [...]int{line, r.Min.X, r.Min.Y, r.Max.X, r.Max.Y} {
		if n < math.MinInt32 || n > math.MaxInt32 {
			return fmt.Errorf("page %s: the position %d is out of range", name, n)
		}
	}
	return nil
}

// resolve reduces sorted edits, in place, to the one that prevails for each key.
func resolve(b *bolt.Bucket, edits []edit) ([]edit, error) {
	out := edits[:0]
	for _, e := range edits {
		again := len(out) > 0 && bytes.Equal(out[len(out)-1].key, e.key)
		if e.value != nil && kindOf(e.key) == labelRecord && sourceOf(e.value) == page.Derived {
			standing, err := get(b, e.key)
			if err != nil {
				return nil, err
			}
			if again {
				standing = out[len(out)-1].value
			}
			if standing != nil && sourceOf(standing) == page.Curator {
				continue
			}
		}
		if again {
			out = out[:len(out)-1]
		}
		out = append(out, e)
	}
	return out, nil
}
