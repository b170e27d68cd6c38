package labels

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
	"time"
)

// A Stamp says who entered something, and when. It is zero for what was entered before format 3.
type Stamp struct {
	Author string
	Time   time.Time
}

// A version is one value that a record has had, in this store or in a copy of it.
type version struct {
	id      uint64   // never 0, and unique among the versions of one record
	parents []uint64 // the versions that its author replaced with it
	value   []byte   // nil for a deletion
	Stamp
	turns int // how often it was undone or redone; odd while it is undone
}

func (v *version) undone() bool { return v.turns%2 == 1 }

// A lineage is every version of one record. Two copies of a store join their lineages by
// taking the versions of both, which gives the same in any order and however often it is done.
type lineage struct {
	versions []version // by id

	// The rest is this copy's own, and tells its side of a conflict.
	standing uint64 // the version whose value is in use, or 0
	against  []byte // the key of another record on the same print, which keeps this one from use
}

func (l *lineage) search(id uint64) (int, bool) {
	return slices.BinarySearchFunc(l.versions, id, func(v version, id uint64) int { return cmp.Compare(v.id, id) })
}

func (l *lineage) find(id uint64) *version {
	if i, ok := l.search(id); ok {
		return &l.versions[i]
	}
	return nil
}

// value is the record's value in use, or nil.
func (l *lineage) value() []byte {
	if v := l.find(l.standing); v != nil {
		return v.value
	}
	return nil
}

// take adds a version. Of one that is known already it takes the later undo or redo.
func (l *lineage) take(v version) {
	i, known := l.search(v.id)
	if known {
		l.versions[i].turns = max(l.versions[i].turns, v.turns)
		return
	}
	l.versions = slices.Insert(l.versions, i, v)
}

// heads returns the versions that are neither undone nor replaced, the latest first.
func (l *lineage) heads() []version {
	replaced := map[uint64]bool{}
	var replace func(v *version)
	replace = func(v *version) {
		for _, id := range v.parents {
			if parent := l.find(id); parent != nil && !replaced[id] {
				replaced[id] = true
				replace(parent)
			}
		}
	}
	for i := range l.versions {
		if !l.versions[i].undone() {
			replace(&l.versions[i])
		}
	}
	heads := slices.DeleteFunc(slices.Clone(l.versions), func(v version) bool { return v.undone() || replaced[v.id] })
	slices.SortStableFunc(heads, func(a, b version) int { return b.Time.Compare(a.Time) })
	return heads
}

// claims returns one head for each thing that the heads say, the latest first. Two or more are a conflict.
// A derived label or a skipped line claims nothing beside a curator's word.
func (l *lineage) claims(key []byte) []version {
	heads := l.heads()
	if len(heads) < 2 {
		return heads
	}
	var claims []version
	for _, v := range heads {
		if !yields(key, v.value) && !slices.ContainsFunc(claims, func(c version) bool { return agree(key, c.value, v.value) }) {
			claims = append(claims, v)
		}
	}
	if claims == nil {
		return heads[:1]
	}
	return claims
}

// rivals returns the claims that are not in use.
func (l *lineage) rivals(key []byte) []version {
	claims := l.claims(key)
	if len(claims) < 2 && l.against == nil {
		return nil
	}
	return slices.DeleteFunc(claims, func(v version) bool { return agree(key, v.value, l.value()) })
}

// write puts a version in use. It replaces every head but a rival, which stays until the conflict is settled.
func (l *lineage) write(key []byte, v version) {
	rivals := l.rivals(key)
	for _, head := range l.heads() {
		if !slices.ContainsFunc(rivals, func(r version) bool { return agree(key, r.value, head.value) }) {
			v.parents = append(v.parents, head.id)
		}
	}
	l.take(v)
	l.standing, l.against = v.id, nil
}

// returnTo undoes or redoes a curator's own action. The versions stay and are marked,
// so that a copy which has them already learns that they were taken back.
func (l *lineage) returnTo(then lineage) {
	for _, v := range then.versions {
		l.take(v)
	}
	for i := range l.versions {
		v := &l.versions[i]
		was := then.find(v.id)
		if v.undone() != (was == nil || was.undone()) {
			v.turns++
		}
	}
	l.standing, l.against = then.standing, then.against
}

// forgetTo undoes or redoes a merge. That says nothing against the others' work,
// so their versions are forgotten and not marked, and the next merge brings them again.
func (l *lineage) forgetTo(then lineage) {
	for _, v := range l.versions {
		if was := then.find(v.id); was == nil && v.undone() || was != nil && was.undone() == v.undone() {
			then.take(v)
		}
	}
	*l = then
}

// The first byte of an encoded lineage lets a search for conflicts pass over the others.
const (
	settled  = 0
	disputed = 1
)

// encode returns nil for a lineage without versions.
func (l *lineage) encode(key []byte) []byte {
	if len(l.versions) == 0 {
		return nil
	}
	b := []byte{settled}
	if len(l.rivals(key)) > 0 {
		b[0] = disputed
	}
	standing, stands := l.search(l.standing)
	if !stands {
		standing = -1
	}
	b = appendBytes(appendInts(b, standing), l.against)
	for _, v := range l.versions {
		b = appendInts(appendID(b, v.id), v.turns, len(v.parents))
		for _, id := range v.parents {
			b = appendID(b, id)
		}
		var millis int64
		if !v.Time.IsZero() {
			millis = v.Time.UnixMilli()
		}
		b = appendBytes(appendBytes(binary.AppendVarint(b, millis), v.Author), v.value)
	}
	return b
}

func appendID(b []byte, id uint64) []byte { return binary.AppendVarint(b, int64(id)) }

// decodeLineage returns a lineage that outlives the transaction.
func decodeLineage(b []byte) (lineage, error) {
	var l lineage
	if len(b) == 0 {
		return l, nil
	}
	d := decoder{rest: bytes.Clone(b[1:])}
	standing := d.int()
	l.against = d.bytes()
	for len(d.rest) > 0 {
		v := version{id: uint64(d.int64()), turns: d.int()}
		for n := d.int(); n > 0 && d.err == nil; n-- {
			v.parents = append(v.parents, uint64(d.int64()))
		}
		if millis := d.int64(); millis != 0 {
			v.Time = time.UnixMilli(millis)
		}
		v.Author, v.value = string(d.bytes()), d.bytes()
		l.versions = append(l.versions, v)
	}
	if standing >= 0 && standing < len(l.versions) {
		l.standing = l.versions[standing].id
	}
	return l, d.err
}
