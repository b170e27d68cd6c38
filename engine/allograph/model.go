package allograph

import (
	"encoding/binary"
	"errors"
	"math"
	"sync"

	"catchword/engine/learn"
)

// A Model is a bag of allographs and a regression on it. It goes through
// encoding/json unchanged, and goroutines may share it.
type Model struct {
	Bag      [][]byte // the allographs, commonest first: width, height and terms
	Pages    [][]byte // the vectors of the regression's support pages, without their zeros
	SVR      learn.SVR
	Settings learn.SVRSettings // those that the grid search chose, in points of accuracy

	once         sync.Once
	patternIndex patternIndex
}

const packedSize = 4 + terms

func (p *Pattern) pack() []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, p) // cannot fail for a type of fixed size
	return data
}

func unpack(data []byte) *Pattern {
	p := &Pattern{Width: binary.LittleEndian.Uint16(data), Height: binary.LittleEndian.Uint16(data[2:])}
	for i, b := range data[4:] {
		p.Terms[i] = int8(b)
	}
	return p
}

// Validate says whether a model that was read from a file is safe to use.
func (m *Model) Validate() error {
	for _, allograph := range m.Bag {
		if len(allograph) != packedSize {
			return errors.New("its allographs are of another size than this version's")
		}
	}
	if len(m.Pages) != len(m.SVR.Weights) {
		return errors.New("it has not one weight for each page")
	}
	for _, page := range m.Pages {
		last := 0
		for i := 0; i < len(page); i += 2 {
			last += int(page[i])
		}
		if len(page)%2 != 0 || last > len(m.Bag) {
			return errors.New("its pages do not fit its bag of allographs")
		}
	}
	return m.SVR.Validate()
}

// Predict estimates the share of a page's characters that OCR will get right.
// A page without marks gets 0, as in the paper.
func (m *Model) Predict(s *Shapes) float64 {
	if len(s.Groups) == 0 {
		return 0
	}
	vector := m.vector(s)
	points := m.SVR.Predict(func(i int) float64 { return kernel(vector, m.Pages[i]) })
	return min(max(points/100, 0), 1)
}

// vector is equation 5 of the paper: the share of the page's marks that match
// each allograph, and last of those that match none. It holds their square
// roots, in 255ths, so that the few commonest shapes do not drown the rest.
func (m *Model) vector(s *Shapes) []byte {
	m.once.Do(func() {
		for _, allograph := range m.Bag {
			m.patternIndex.add(unpack(allograph))
		}
	})
	counts, total := make([]int, len(m.Bag)+1), 0
	for i := range s.Groups {
		at := m.patternIndex.match(&s.Groups[i].Pattern)
		if at < 0 {
			at = len(m.Bag)
		}
		counts[at] += s.Groups[i].Count
		total += s.Groups[i].Count
	}
	vector := make([]byte, len(counts))
	for i, n := range counts {
		if n > 0 {
			vector[i] = byte(math.Round(255 * math.Sqrt(float64(n)/float64(total))))
		}
	}
	return vector
}

// sparse writes a vector as pairs of a step from the place before and the
// value there. A page has few of the bag's allographs.
func sparse(vector []byte) (pairs []byte) {
	last := 0
	for i, share := range vector {
		if share > 0 || i-last == math.MaxUint8 {
			pairs, last = append(pairs, byte(i-last), share), i
		}
	}
	return pairs
}

// kernel is the cubic (1 + u.v)^3, where v is sparse.
func kernel(u, v []byte) float64 {
	at, sum := 0, 0
	for ; len(v) >= 2; v = v[2:] {
		at += int(v[0])
		sum += int(u[at]) * int(v[1])
	}
	k := 1 + float64(sum)/(255*255)
	return k * k * k
}
