// Package typeface tells blackletter from roman and italic type, by the look of the print alone.
//
// A small network is shown square patches of the scan, each around one letter. The page's
// answer is the mean of theirs. tools/typefacemodel trains it.
package typeface

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"image"
	"math"
	"sync"

	"catchword/engine/learn"
	"catchword/engine/raster"
)

const (
	side = 16 // cells along a patch
	// PatchSize is the number of inputs that a patch gives.
	PatchSize = side * side
	// reach is the side of a patch in x-heights: a small letter and a little of its neighbours.
	reach = 1.5
	// fewestLetters is how many it takes to judge a page, and mostLetters how many are looked at.
	fewestLetters, mostLetters = 40, 80
)

//go:embed typeface.json
var networkFile []byte

// shipped is the network that comes with the program.
var shipped = sync.OnceValue(func() *learn.MLP {
	var m learn.MLP
	err := json.Unmarshal(networkFile, &m)
	if err == nil {
		err = m.Validate()
	}
	if err != nil {
		panic(fmt.Sprintf("the shipped typeface model is unreadable; run make models: %v", err))
	}
	return &m
})

// Patches returns the patches of evenly chosen small letters, laid end to end. Components that
// are not about as high as the x-height, or are much wider, are passed over.
func Patches(scan *raster.Scan, xHeight float64, most int) []float32 {
	var letters []image.Rectangle
	for _, c := range scan.Components() {
		height, width := float64(c.Rect.Dy())/xHeight, float64(c.Rect.Dx())/xHeight
		if height > 0.8 && height < 1.25 && width > 0.5 && width < 2 {
			letters = append(letters, c.Rect)
		}
	}
	count := min(len(letters), most)
	patches := make([]float32, count*PatchSize)
	for i := range count {
		fill(patches[i*PatchSize:][:PatchSize], scan, letters[i*len(letters)/count])
	}
	return patches
}

// fill sets each cell of a patch to the share of it that is ink.
func fill(patch []float32, scan *raster.Scan, letter image.Rectangle) {
	cell := reach * float64(letter.Dy()) / side
	left := float64(letter.Min.X+letter.Max.X)/2 - cell*side/2
	top := float64(letter.Min.Y+letter.Max.Y)/2 - cell*side/2
	for row := range side {
		runs := scan.Row(int(top + (float64(row)+0.5)*cell))
		for _, r := range runs[raster.FirstAfter(runs, int(left)):] {
			from, to := (float64(r.X0)-left)/cell, (float64(r.X1)-left)/cell
			if from >= side {
				break
			}
			for column := max(int(from), 0); column < side && float64(column) < to; column++ {
				patch[row*side+column] += float32(min(to, float64(column+1)) - max(from, float64(column)))
			}
		}
	}
}

// Blackletter is the mean chance that a scan's letters are blackletter, and NaN if it has too few.
func Blackletter(scan *raster.Scan, xHeight float64) float64 {
	return Judge(shipped(), Patches(scan, xHeight, mostLetters))
}

// Judge is [Blackletter] for some patches, by any network.
func Judge(network *learn.MLP, patches []float32) float64 {
	count := len(patches) / PatchSize
	if count < fewestLetters {
		return math.NaN()
	}
	chances := network.PredictRows(patches)
	var sum float64
	for i := range count {
		sum += float64(chances[2*i+1])
	}
	return sum / float64(count)
}

// A page is in blackletter from a mean chance of blackletterFrom, and in roman type up to romanUpTo.
// Between the two lie mixed pages, and the round types of the 15th century.
const romanUpTo, blackletterFrom = 0.3, 0.7

// IsBlackletter reports whether the answer of [Blackletter] leaves no doubt of it.
func IsBlackletter(chance float64) bool { return chance >= blackletterFrom }

// IsRoman likewise reports roman or italic type. A chance of 0 is one that was never measured.
func IsRoman(chance float64) bool { return chance > 0 && chance <= romanUpTo }
