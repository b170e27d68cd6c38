// Package survey finds the print on a scan, and what is wrong with it, without
// any help from OCR.
//
// Print is found twice over. Connected components of like size that stand on
// one line are chained into words and lines. Where letters have merged across
// lines or fallen into dust, so that no component is a letter, a line still
// shows as a ridge of ink full of strokes between two lighter bands. Both give
// pieces of print, each weighed by its length in x-heights, which is nearly
// proportional to its number of characters whatever the resolution.
//
// The rest of the ink is border, picture or speckle. Blando's factors are
// measured on the print alone, and [Survey.Cover] lays an OCR reading over it
// to find what the reading missed.
//
// Sizes are multiples of the x-height or shares of the page, so that they hold at
// any resolution. Unless a comment names another source, a threshold was set by
// eye on the corpus's scans, and the tests hold it against pages damaged in known
// ways. The shipped page estimate was trained on these measures, so a change to
// one needs `make models`.
package survey

import (
	"image"
	"math"

	"catchword/engine/raster"
	"catchword/engine/typeface"
)

// A Survey describes one scan. Its exported fields are small enough to cache;
// its methods need the survey as [Take] returned it.
type Survey struct {
	Width, Height int
	Bilevel       bool
	Grey          raster.GreyStats

	XHeight float64 // of the main type, in pixels
	Print   float64 // the length of all lines of print, in their own x-heights
	Skew    float64 // degrees clockwise
	Blank   bool
	// Blackletter is the chance that the type is, and NaN if there are too few whole letters to tell.
	Blackletter float64

	Type   Type
	Dirt   Dirt
	Blando Blando
	Tone   Tone

	// TextArea holds all the print. The others are empty unless the page has
	// enough of the thing to matter.
	TextArea                                                    image.Rectangle
	Borders, Pictures, Notes, Inverse, Specks, Broken, Touching []image.Rectangle

	pieces []piece
}

// A piece is a letter, some letters that touch, or a stretch of a ridge.
type piece struct {
	rect      image.Rectangle
	size      float64 // the x-height of its line
	weight    float64 // its length, with the gap after it, over size
	line      int
	component int // its index in the scan's components, or one of the following
}

const (
	fromRidge = -1
	fromWhite = -2
)

// An analysis is the working state of [Take].
type analysis struct {
	*Survey
	scan   *raster.Scan
	black  []raster.Component
	letter []bool // by black component
	lines  int
	// shrinkage is under 1 where the letters are in pieces: see [xHeights].
	shrinkage float64
	unit      int         // XHeight in whole pixels
	bands     *grid[bool] // the lines of print, from ascenders to descenders
	zones     *grid[bool] // the lines and the space between them
	ink       *grid[int32]
	strokes   *grid[int32]
}

// Take surveys a scan.
func Take(scan *raster.Scan) *Survey {
	s := &analysis{
		Survey: &Survey{Width: scan.Width, Height: scan.Height, Bilevel: scan.Bilevel, Grey: scan.Grey},
		scan:   scan, black: scan.Components(),
	}
	s.findLetters()
	s.findRidges()
	s.findMasses()
	s.markLines()
	s.measureType()
	s.measureDirt()
	s.measureBlando()
	s.measureTone()
	s.Blackletter = typeface.Blackletter(scan, s.XHeight)
	rects := make([]image.Rectangle, len(s.pieces))
	for i, p := range s.pieces {
		rects[i] = p.rect
	}
	s.Notes = Marginalia(rects, s.XHeight, s.Skew)
	s.Blank = s.blank()
	return s.Survey
}

func (s *analysis) markLines() {
	s.bands = newGrid[bool](s.scan.Bounds(), max(s.unit/2, 1), max(s.unit/4, 1))
	s.zones = newGrid[bool](s.scan.Bounds(), s.unit, s.unit)
	for _, p := range s.pieces {
		s.Print += p.weight
		s.TextArea = s.TextArea.Union(p.rect)
		size := int(p.size)
		band := grow(p.rect, size/2, 0)
		if s.shrinkage < 1 { // many pieces of letters have joined no chain
			band = grow(p.rect, 2*size, max(3*size/2-p.rect.Dy(), 0)/2)
		}
		s.bands.fill(band, true)
		s.zones.fill(grow(p.rect, size, size/2), true)
	}
}

// blank reports whether the page has no word and no picture. Borders and specks
// are allowed, but a page that is mostly dark may hide print and is not blank.
func (s *analysis) blank() bool {
	const (
		shortestWord = 3    // x-heights
		mostBorder   = 0.5  // of the page
		mostStray    = 0.01 // of the page
	)
	return s.Print < shortestWord && len(s.Pictures) == 0 && s.Dirt.Border < mostBorder && s.Dirt.Stray < mostStray
}

func grow(r image.Rectangle, dx, dy int) image.Rectangle {
	return image.Rect(r.Min.X-dx, r.Min.Y-dy, r.Max.X+dx, r.Max.Y+dy)
}

func centre(r image.Rectangle) image.Point { return r.Min.Add(r.Max).Div(2) }

// share is part over whole, and unknown if there is no whole.
func share(part, whole float64) float64 {
	if whole <= 0 {
		return math.NaN()
	}
	return part / whole
}

// Figures returns the survey without its pieces of print, which take most of its
// memory. [Survey.Cover] finds nothing in it.
func (s *Survey) Figures() Survey {
	figures := *s
	figures.pieces = nil
	return figures
}
