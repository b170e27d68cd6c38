package labels

import (
	"errors"
	"slices"
)

// A Conflict is something that two curators changed, neither knowing of the other's change.
// Mine is in use, and Theirs is kept until the conflict is settled.
type Conflict struct {
	Mine, Theirs Record

	key   string
	rival uint64
}

// A Settlement ends a conflict. It travels to other copies like any edit.
type Settlement struct {
	Conflict
	TakeTheirs bool
}

var errSettled = errors.New("that conflict has been settled meanwhile")

// Conflicts lists the conflicts that are not settled, page by page.
func (s *Store) Conflicts() ([]Conflict, error) {
	var all []Conflict
	err := s.read(func(in tables) error {
		for key, sealed := range versionsIn(in).from(nil) {
			if len(sealed) > 0 && sealed[0] == settled {
				continue
			}
			found, err := conflictsOf(in(enteredBucket), in(versionsBucket), key)
			if err != nil {
				return err
			}
			all = append(all, found...)
		}
		return nil
	})
	return all, err
}

func conflictsOf(entered, versions keyed, key []byte) ([]Conflict, error) {
	l, err := lineageIn(entered, versions, key)
	if err != nil {
		return nil, err
	}
	mine := l.record(key)
	if l.against != nil {
		other, err := lineageIn(entered, versions, l.against)
		if err != nil {
			return nil, err
		}
		mine = other.record(l.against)
	}
	var all []Conflict
	for _, v := range l.rivals(key) {
		all = append(all, Conflict{mine, v.record(key), string(key), v.id})
	}
	return all, nil
}

// settle writes the chosen side again, over both. It keeps its author, since the work is theirs.
// Any third claim stays, as a conflict of its own.
func (c *changer) settle(s Settlement) error {
	key := []byte(s.key)
	l, err := lineageIn(c.entered, c.versions, key)
	if err != nil {
		return err
	}
	rivals := l.rivals(key)
	i := slices.IndexFunc(rivals, func(v version) bool { return v.id == s.rival })
	if i < 0 {
		return errSettled
	}
	chosen := version{Stamp: c.stamp}
	if s.TakeTheirs {
		chosen = rivals[i]
	} else if mine := l.find(l.standing); mine != nil {
		chosen = *mine
	}
	if s.TakeTheirs && l.against != nil {
		if err := c.makeRoom(chosen.record(key), l.against); err != nil {
			return err
		}
	}
	c.id += 2 // one action may settle several conflicts of a record
	chosen = version{id: c.id, value: chosen.value, Stamp: chosen.Stamp}
	for _, head := range l.heads() {
		if agree(key, head.value, rivals[i].value) {
			chosen.parents = append(chosen.parents, head.id)
		}
	}
	return c.revise(key, func(l *lineage) { l.write(key, chosen) })
}

// makeRoom deletes the record that kept another from use, and any more of that one's kind on its print.
func (c *changer) makeRoom(r Record, against []byte) error {
	others, err := c.pageLineages(r.Page)
	if err != nil {
		return err
	}
	for key, l := range others {
		if other := l.record([]byte(key)); key == string(against) || other.Kind == r.Kind && clash(r, other) {
			if err := c.write([]byte(key), nil); err != nil {
				return err
			}
		}
	}
	return nil
}
