package noise

import (
	"math"
	"reflect"
	"sync"
	"unsafe"
)

// features is all that the full method knows of one box, and a row of its
// networks' input. Every field, at any depth, is a float32 that is NaN where
// unknown. Lengths are in text heights.
type features struct {
	Evidence   evidenceFeatures
	Shape      shapeFeatures
	Spelling   spellingFeatures
	Confidence confidenceFeatures
	Line       lineFeatures
	Place      placeFeatures
	Page       pageFeatures
	Ink        inkFeatures
	LineInk    lineInkFeatures
	Company    companyFeatures
	Around     aroundFeatures
	Body       bodyFeatures
}

// evidenceFeatures are 1 or 0, and tell a missing figure from an average one.
type evidenceFeatures struct{ Placed, Confident, Inked, Grey, Wordless float32 }

type shapeFeatures struct {
	Height, Width float32 // logarithms
	Tall          float32 // the height itself, up to 5
	Lines, Leads  float32 // the height over that of the usual line, and over the step from line to line
	Pitch         float32 // log of the width of a character over the page's usual
	Misfit        float32 // log of the height over what its letters should need
}

type spellingFeatures struct {
	Length                         float32 // log of the number of characters
	Letters, Digits, Capitals      float32 // shares of the characters
	Stops, Strokes, Thin, Repeated float32 // likewise: punctuation, | _ ~ and such, i l 1 and such, doubles
	Familiar                       float32 // how common its letter pairs are in the rest of the page
	Wordlike                       float32 // see spelling.wordlike
}

type confidenceFeatures struct {
	Own, Rank          float32 // over the page's highest, and as a rank within the page
	Line, Beside, Page float32 // means of the line's other words, the two next to it, and the page
}

type lineFeatures struct {
	Words, Chars      float32 // logarithms
	WordLength        float32 // log of the mean length of its words
	Familiar          float32 // the mean of its words
	End               float32 // 1 for the first or last word, 2 for both
	Opens, Closes     float32 // 1 for the first line of text on the page, or the last, and less for each further in
	Height, Width     float32 // logarithms; the height is that of its usual word
	Ragged            float32 // how much its words differ in height
	Taller, Offset    float32 // this box's height and middle against those of the words next to it
	NearGap, FarGap   float32 // logs of the gaps to the words next to it in the line
	LevelGap          float32 // log of the gap to the nearest level box of any line
	BlockLines, Cover float32 // log of the lines in its block; how many other boxes lie over it
}

type placeFeatures struct {
	Side, End  float32 // logs of the distance to the nearer side of the page, and to its top or foot
	LineSide   float32 // as Side, for its whole line
	Down, Wide float32 // the middle's share of the way down, and from the centre to a side
}

type pageFeatures struct {
	Boxes, Wordlike float32 // log of the number of boxes, and their mean likeness to words
	Lines, Words    float32 // logs of the page's height, and of its boxes for each line
}

// lineInkFeatures are means over the line of some of its boxes' inkFeatures.
type lineInkFeatures struct{ Print, Foreign, Thickness, Darkness float32 }

// The remaining features depend on which other boxes are held to be text, and
// are measured again in each round.

type companyFeatures struct {
	Line, Block, Page     float32 // the share of text among the other boxes
	LineChars, BlockChars float32 // logs of their characters of text
	Between               float32 // log of the text on the line's poorer side of the box
	Best, Worst           float32 // of the two words next to it
}

type aroundFeatures struct {
	Level, LevelLeast         float32 // text to the left and right: the more and the less
	Above, Below              float32
	Near, Far                 float32 // text within two heights, and six
	NearNoise, FarNoise       float32
	Row, RowNoise, StripNoise float32 // right across the page, and right down it
}

type bodyFeatures struct {
	Strip           float32 // text above and below the box, against the fullest strip of the page
	Beside, Jutting float32 // how far its inner and outer edges lie outside the text area
	Over, Under     float32 // how far it lies above and below
	Outer           float32 // the share of the page's text that lies further to the side
	Higher, Lower   float32 // and higher, and lower
	CutOff          float32 // text that runs into the nearer side of the page, as the facing page's does
	Trough          float32 // the emptiest strip between it and the middle of the text
}

const (
	featureCount    = int(unsafe.Sizeof(features{}) / 4)
	inkFeatureCount = int(unsafe.Sizeof(inkFeatures{}) / 4)
)

// flat views rows of features as the numbers that they are made of.
func flat[T features | inkFeatures | paperFeatures](rows []T) []float32 {
	if len(rows) == 0 {
		return nil
	}
	return unsafe.Slice((*float32)(unsafe.Pointer(&rows[0])), len(rows)*int(unsafe.Sizeof(rows[0])/4))
}

// fieldNames lists the fields of a row, such as "Shape.Height".
func fieldNames(t reflect.Type, prefix string) (names []string) {
	for i := range t.NumField() {
		switch f := t.Field(i); f.Type.Kind() {
		case reflect.Float32:
			names = append(names, prefix+f.Name)
		case reflect.Struct:
			names = append(names, fieldNames(f.Type, prefix+f.Name+".")...)
		default:
			panic("noise: feature " + f.Name + " is not a float32")
		}
	}
	return names
}

var (
	unknown = float32(math.NaN())

	// unmeasured is a row of which nothing is known.
	unmeasured = sync.OnceValue(func() features {
		row := make([]features, 1)
		for i := range flat(row) {
			flat(row)[i] = unknown
		}
		row[0].Evidence = evidenceFeatures{}
		return row[0]
	})
)

func known(v float32) bool { return !math.IsNaN(float64(v)) }

// ln is the natural logarithm of a positive number, to within 0.001, and
// several times as fast as math.Log.
func ln(v float32) float32 {
	if !(v > 0) {
		return unknown
	}
	bits := math.Float32bits(v)
	m := math.Float32frombits(bits&0x7fffff|0x3f800000) - 1
	return float32(int32(bits>>23)-127)*math.Ln2 + m*(0.98745+m*(-0.40841+m*0.11464))
}

// soft is linear near zero and logarithmic far from it, on both sides.
func soft(v float32) float32 {
	if v < 0 {
		return -ln(1 - v)
	}
	return ln(1 + v)
}

func root(v float32) float32 { return float32(math.Sqrt(float64(max(v, 0)))) }

func abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

func oneIf(b bool) float32 {
	if b {
		return 1
	}
	return 0
}

func sigmoid(odds float32) float32 { return float32(1 / (1 + math.Exp(-float64(odds)))) }
