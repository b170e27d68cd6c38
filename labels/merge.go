package labels

import (
	"bytes"
	"maps"
	"slices"

	bolt "go.etcd.io/bbolt"

	"catchword/engine/page"
)

// A Merge says what to take from other copies of a store.
type Merge struct {
	Name  string // for the Undo menu item
	From  []*Store
	Kinds []Kind // nil for all
	// Rename, if set, gives our name for one of their pages, or "" to leave it out.
	Rename func(page string) string
	// Also, if set, adds an action to the same step. It is given what then stands on each page that changed.
	Also func(changed map[string]Entered) (Action, error)
	// Trial only tells what would happen.
	Trial bool
}

// A Difference is one record before and after a merge. Either may be absent.
type Difference struct{ Before, After Record }

// Merged tells what a merge did.
type Merged struct {
	Differences []Difference // the records that say something else now
	Conflicts   []Conflict   // the new ones
}

// Merge takes in what other copies have changed, as one step to undo. What they merely have
// from before our own changes is passed over. Where both changed a thing ours stays, and
// theirs is kept as a [Conflict]. Deletions and undone actions travel like other changes.
func (s *Store) Merge(m Merge) (Merged, error) {
	var copies []copied
	for _, other := range m.From {
		theirs, err := other.copy(m)
		if err != nil {
			return Merged{}, err
		}
		copies = append(copies, theirs)
	}
	var merged Merged
	err := s.update(func(tx *bolt.Tx) error {
		c, err := s.newChanger(tx)
		if err != nil {
			return err
		}
		c.packTightly()
		for _, theirs := range copies {
			for _, name := range slices.Sorted(maps.Keys(theirs)) {
				if err := c.mergePage(name, theirs[name], m.Kinds); err != nil {
					return err
				}
			}
		}
		merged, err = c.merged()
		if err != nil {
			return err
		}
		if err := c.also(m, merged); err != nil {
			return err
		}
		if m.Trial {
			return errUnchanged
		}
		return c.remember(m.Name, "", taken)
	})
	return merged, err
}

// copied is another store's lineages, by our name for the page and by key.
type copied map[string]map[string]lineage

func (s *Store) copy(m Merge) (copied, error) {
	all, names := copied{}, map[string]string{}
	add := func(key []byte, l lineage) {
		theirs, rest := splitKey(key)
		name, known := names[string(theirs)]
		if !known {
			name = string(theirs)
			if m.Rename != nil {
				name = m.Rename(name)
			}
			names[string(theirs)] = name
		}
		if name == "" {
			return
		}
		if all[name] == nil {
			all[name] = map[string]lineage{}
		}
		all[name][name+"\x00"+string(rest)] = l
	}
	err := s.read(func(in tables) error {
		for _, bucket := range []table{in(enteredBucket), versionsIn(in)} {
			for key := range bucket.from(nil) {
				l, err := lineageIn(in(enteredBucket), versionsIn(in), key)
				if err != nil {
					return err
				}
				add(key, l)
			}
		}
		if in(versionsBucket) != nil {
			return nil
		}
		early, err := earlyLineages(in)
		for key, l := range early {
			add([]byte(key), l)
		}
		return err
	})
	return all, err
}

// mergePage joins one page's lineages. A record that would come into use waits until
// the others are merged, for it must not displace one of ours on the same print.
func (c *changer) mergePage(name string, all map[string]lineage, kinds []Kind) error {
	theirs := maps.Clone(all)
	maps.DeleteFunc(theirs, func(key string, _ lineage) bool {
		return kinds != nil && !slices.Contains(kinds, Kind(kindOf([]byte(key))))
	})
	mine, err := c.pageLineages(name)
	if err != nil {
		return err
	}
	var arriving, doubted []string // doubted ones are not in use in their store either
	inUse := map[string]Record{}
	keys := slices.Concat(slices.Collect(maps.Keys(mine)), slices.Collect(maps.Keys(theirs)))
	slices.Sort(keys)
	keys = slices.Compact(keys)
	for _, key := range keys {
		l, other := mine[key], theirs[key]
		stood := l.value() != nil
		l.join([]byte(key), other)
		mine[key] = l
		switch {
		case l.value() == nil:
		case stood:
			inUse[key] = l.record([]byte(key))
		case other.value() != nil:
			arriving = append(arriving, key)
		default:
			doubted = append(doubted, key)
		}
	}
	// Two records that they have in use together are no conflict, so most pairs need no look.
	onlyOurs := slices.DeleteFunc(slices.Sorted(maps.Keys(inUse)), func(key string) bool {
		other := all[key]
		return other.value() != nil
	})
	for i, key := range slices.Concat(arriving, doubted) {
		l, rivals := mine[key], onlyOurs
		if i >= len(arriving) {
			rivals = slices.Sorted(maps.Keys(inUse))
		}
		r := l.record([]byte(key))
		clashes := func(other string) bool {
			return clash(r, inUse[other]) && (i >= len(arriving) || !hasAlike(all, inUse[other]))
		}
		k := slices.IndexFunc(rivals, func(other string) bool { return inUse[other].Kind == r.Kind && clashes(other) })
		if k < 0 {
			k = slices.IndexFunc(rivals, clashes)
		}
		if k >= 0 {
			l.standing, l.against = 0, []byte(rivals[k])
			mine[key] = l
		} else {
			inUse[key] = r
		}
	}
	for _, key := range keys {
		if err := c.revise([]byte(key), func(l *lineage) { *l = mine[key] }); err != nil {
			return err
		}
	}
	return nil
}

// hasAlike reports whether a record in use among some says the same of the same print as r, under whatever key.
func hasAlike(lineages map[string]lineage, r Record) bool {
	for key, l := range lineages {
		other := l.record([]byte(key))
		there := other.On(&page.Page{Width: r.Size.X, Height: r.Size.Y})
		if !other.Absent && other.Kind == r.Kind && other.Text == r.Text && page.Overlap(there, r.Rect) >= sameBox {
			return true
		}
	}
	return false
}

// join takes another copy's versions, and puts in use the claim that says what ours did, else what theirs does.
func (l *lineage) join(key []byte, other lineage) {
	preferred := [][]byte{other.value()}
	if l.standing != 0 {
		preferred = [][]byte{l.value(), other.value()}
	}
	for _, v := range other.versions {
		l.take(v)
	}
	claims := l.claims(key)
	l.standing, l.against = 0, nil
	for _, value := range preferred {
		if i := slices.IndexFunc(claims, func(v version) bool { return agree(key, v.value, value) }); i >= 0 {
			l.standing = claims[i].id
			return
		}
	}
	if len(claims) > 0 {
		l.standing = claims[0].id
	}
}

func (c *changer) pageLineages(name string) (map[string]lineage, error) {
	all, prefix := map[string]lineage{}, append([]byte(name), 0)
	for _, bucket := range []*bolt.Bucket{c.entered, c.versions} {
		for key := range (boltTable{bucket}).from(prefix) {
			if !bytes.HasPrefix(key, prefix) {
				break
			}
			l, err := lineageIn(c.entered, c.versions, key)
			if err != nil {
				return nil, err
			}
			all[string(key)] = l
		}
	}
	return all, nil
}

// merged compares each record that was changed with what it was.
func (c *changer) merged() (Merged, error) {
	var m Merged
	for _, old := range firstOfEach(c.displaced) {
		was, err := decodeLineage(old.lineage)
		if err != nil {
			return m, err
		}
		now, err := lineageIn(c.entered, c.versions, old.key)
		if err != nil {
			return m, err
		}
		if !agree(old.key, old.value, now.value()) {
			m.Differences = append(m.Differences, Difference{was.record(old.key), now.record(old.key)})
		}
		conflicts, err := conflictsOf(c.entered, c.versions, old.key)
		if err != nil {
			return m, err
		}
		known := was.rivals(old.key)
		m.Conflicts = append(m.Conflicts, slices.DeleteFunc(conflicts, func(found Conflict) bool {
			return slices.ContainsFunc(known, func(v version) bool { return v.id == found.rival })
		})...)
	}
	return m, nil
}

func (c *changer) also(m Merge, merged Merged) error {
	if m.Also == nil {
		return nil
	}
	changed := map[string]Entered{}
	for _, d := range merged.Differences {
		if _, read := changed[d.After.Page]; read {
			continue
		}
		e, err := readPage(tablesOf(c.tx), d.After.Page)
		if err != nil {
			return err
		}
		changed[d.After.Page] = e
	}
	a, err := m.Also(changed)
	if err != nil {
		return err
	}
	return c.do(a)
}
