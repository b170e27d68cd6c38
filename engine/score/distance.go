package score

// The edit distance by Myers's bit vectors (1999): a column of 64 cells of the
// usual table is two words, which say where it rises and where it falls.

import "slices"

// Distance is the Levenshtein distance between a and b over grapheme clusters.
// It folds nothing. It is exact up to some 90,000 characters; longer texts are
// first cut at passages that they share, which can only overstate it.
func Distance(a, b string) int {
	if a == b {
		return 0
	}
	var chars alphabet
	x, y := chars.characters(a), chars.characters(b)
	return distance(x, y, chars.size())
}

// CodePointDistance is like Distance, but counts a combining mark as a
// character of its own, as most published accuracies do.
func CodePointDistance(a, b string) int {
	if a == b {
		return 0
	}
	var chars alphabet
	x, y := chars.codePoints(a), chars.codePoints(b)
	return distance(x, y, chars.size())
}

// An Op is one step of turning the first of two texts into the second.
type Op uint8

// The steps. Each takes one character from both texts, except that Delete
// takes one only from the first and Insert only from the second.
const (
	Keep Op = iota
	Substitute
	Delete
	Insert
)

// Edits returns a shortest way from the characters a to the characters b,
// within the limit that Distance states.
func Edits(a, b []string) []Op {
	var chars alphabet
	x, y := chars.all(slices.Values(a), len(a)), chars.all(slices.Values(b), len(b))
	return align(x, y, chars.size())
}

func distance(a, b []int32, symbols int) int {
	t := table{where: make([]uint64, symbols)}
	total := 0
	for x, y := range pieces(a, b) {
		x, y, _, _ = trimCommon(x, y)
		total += len(x)
		for _, step := range t.lastRow(x, y, nil) {
			total += int(step)
		}
	}
	return total
}

func align(a, b []int32, symbols int) []Op {
	t := table{where: make([]uint64, symbols)}
	ops := make([]Op, 0, max(len(a), len(b))*9/8)
	for x, y := range pieces(a, b) {
		ops = t.align(ops, x, y)
	}
	return ops
}

func trimCommon(a, b []int32) (x, y []int32, prefix, suffix int) {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b, prefix = a[1:], b[1:], prefix+1
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b, suffix = a[:len(a)-1], b[:len(b)-1], suffix+1
	}
	return a, b, prefix, suffix
}

// A table works out the distances between the beginnings of two texts, the
// first down its side and the second along its top.
type table struct {
	where []uint64 // for each symbol, its rows in the present strip; zero between uses
}

// A column is 64 cells. A bit of rises says that the cell is one more than the
// one above it, and a bit of same that it equals the one above and to the left.
type column struct{ rises, same uint64 }

// lastRow returns by how much each cell of the last row exceeds its left
// neighbour. If kept is not nil, it gets every column, strip after strip.
func (t *table) lastRow(a, b []int32, kept []column) []int8 {
	steps := make([]int8, len(b))
	for j := range steps {
		steps[j] = 1
	}
	for strip := range slices.Chunk(a, 64) {
		for i, s := range strip {
			t.where[s] |= 1 << i
		}
		last := uint(len(strip)-1) & 63
		up, down := ^uint64(0), uint64(0)
		for j, s := range b {
			inDown, inUp := uint64(uint8(steps[j])>>7), uint64(uint8(-steps[j])>>7)
			x := t.where[s] | inDown
			same := ((x&up + up) ^ up) | x | down
			right, left := down|^(same|up), up&same
			steps[j] = int8(right>>last&1) - int8(left>>last&1)
			right, left = right<<1|inUp, left<<1|inDown
			up, down = left|^(same|right), right&same
			if kept != nil {
				kept[j] = column{up, same}
			}
		}
		for _, s := range strip {
			t.where[s] = 0
		}
		if kept != nil {
			kept = kept[len(b):]
		}
	}
	return steps
}

// keptColumns bounds an alignment's memory to 4 MB.
const keptColumns = 1 << 18

// align appends the edits from a to b. A table too large to keep is halved at a
// cell that a shortest way passes through (Hirschberg 1975).
func (t *table) align(ops []Op, a, b []int32) []Op {
	a, b, prefix, suffix := trimCommon(a, b)
	ops = append(ops, make([]Op, prefix)...)
	if strips := (len(a) + 63) / 64; strips <= 1 || strips*len(b) <= keptColumns {
		ops = t.trace(ops, a, b, make([]column, strips*len(b)))
	} else {
		i := len(a) / 2
		j := t.crossing(a, b, i)
		ops = t.align(t.align(ops, a[:i], b[:j]), a[i:], b[j:])
	}
	return append(ops, make([]Op, suffix)...)
}

// crossing is the column at which a shortest way crosses row i.
func (t *table) crossing(a, b []int32, i int) int {
	before := t.lastRow(a[:i], b, nil)
	after := t.lastRow(reversed(a[i:]), reversed(b), nil)
	at, cost, least := 0, 0, 0
	for j := range b {
		cost += int(before[j] - after[len(b)-1-j])
		if cost < least {
			at, least = j+1, cost
		}
	}
	return at
}

func reversed(s []int32) []int32 {
	s = slices.Clone(s)
	slices.Reverse(s)
	return s
}

// trace walks back through the whole table.
func (t *table) trace(ops []Op, a, b []int32, kept []column) []Op {
	t.lastRow(a, b, kept)
	start := len(ops)
	for i, j := len(a)-1, len(b)-1; i >= 0 || j >= 0; {
		op := Insert
		switch {
		case i < 0:
		case j < 0:
			op = Delete
		case a[i] == b[j]:
			op = Keep
		case kept[i/64*len(b)+j].same>>(i%64)&1 == 0:
			op = Substitute
		case kept[i/64*len(b)+j].rises>>(i%64)&1 == 1:
			op = Delete
		}
		ops = append(ops, op)
		if op != Insert {
			i--
		}
		if op != Delete {
			j--
		}
	}
	slices.Reverse(ops[start:])
	return ops
}
