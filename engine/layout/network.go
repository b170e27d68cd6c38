package layout

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"image"
	"sync"

	"catchword/engine/learn"
	"catchword/engine/raster"
)

//go:embed bands.json
var networkFile []byte

// network tells lines from other bands. tools/layoutmodel makes it.
var network = sync.OnceValue(func() *learn.MLP {
	var m learn.MLP
	err := json.Unmarshal(networkFile, &m)
	if err == nil {
		err = m.Validate()
	}
	if err != nil {
		panic(fmt.Sprintf("the shipped layout model is unreadable; run make models: %v", err))
	}
	return &m
})

// judge sets the chance that each band is one line of print, and returns the bands.
func (p *pageInk) judge(bands ...*band) []*band {
	for _, b := range bands {
		b.chance = network().Predict(p.features(b))[1]
	}
	return bands
}

// A Candidate is a band of ink that may be a line, as the network is shown it.
type Candidate struct {
	Baseline []image.Point
	XHeight  float64
	Contrast float64 // the share of it that is ink, less that share just above and below it
	Features []float64
}

// Candidates returns the bands of a page at all sizes, for training. Its arguments are those of [Find].
func Candidates(scan *raster.Scan, xHeight float64) []Candidate {
	if !(xHeight >= leastXHeight) {
		return nil
	}
	p := newPageInk(scan, xHeight)
	nowhere := newTerritory(p)
	bands := p.bandsOfSize(xHeight, nowhere)
	p.typical = p.typicalOf(bands)
	bands = append(bands, p.bandsOfOtherSizes(nowhere)...)
	candidates := make([]Candidate, len(bands))
	for i, b := range bands {
		candidates[i] = Candidate{b.baseline(), b.height(), b.rise, p.features(b)}
	}
	return candidates
}
