// Package reader is Catchword's own recogniser of printed lines, in Latin, Greek
// and Cyrillic script. It needs no other program.
//
// A line is scaled to one height, a network scores each character at each place
// (internal/network), and a beam search (internal/search) finds the likeliest text
// with a language model of characters (internal/ngram). A word's confidence is the
// probability that it is right.
//
// The shipped reader is [Builtin]. [Reader.Tune] makes another from it for one
// book, which is kept in a file that ends in [Extension].
package reader

import (
	"context"
	"image"
	"slices"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/page"
	"catchword/engine/reader/internal/network"
	"catchword/engine/reader/internal/ngram"
	"catchword/engine/reader/internal/search"
	"catchword/internal/linescale"
	"catchword/internal/matmul"
)

// A Reader never changes, so goroutines may share it.
type Reader struct {
	network  *network.Network
	alphabet []rune // accents stand apart from their letters
	language *ngram.Model
	known    []string // the book's lines that the language model has counted
}

// Knowing returns a reader whose language model also knows these lines of the book.
func (r *Reader) Knowing(lines []string) *Reader {
	wiser := *r
	wiser.language = &ngram.Model{General: r.language.General, Book: r.language.Book.Clone()}
	wiser.known = slices.Concat(r.known, lines)
	for _, line := range lines {
		wiser.language.Book.Add(norm.NFD.String(line))
	}
	return &wiser
}

// linesAtOnce bounds the memory, and the time until a reading can be cancelled.
const linesAtOnce = 64

// ReadLines returns the words in images of single lines, which have black print on white.
// Their boxes are as high as the image, and right to within a letter.
func (r *Reader) ReadLines(ctx context.Context, images []*image.Gray) ([][]page.Box, error) {
	words := make([][]page.Box, 0, len(images))
	for some := range slices.Chunk(images, linesAtOnce) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		words = append(words, r.read(some)...)
	}
	return words, nil
}

func (r *Reader) read(images []*image.Gray) [][]page.Box {
	scaled := make([]*linescale.Line, len(images))
	lines := make([]network.Line, len(images))
	for i, img := range images {
		scaled[i], lines[i] = prepare(img, linescale.Variation{})
	}
	searcher := search.Searcher{Alphabet: r.alphabet, Language: r.language}
	words := make([][]page.Box, len(images))
	r.network.Scores(lines, func(i int, scores matmul.Matrix) {
		frames := make([]search.Frame, scores.Rows)
		for t := range frames {
			network.Softmax(scores.Row(t))
			frames[t] = search.FrameOf(scores.Row(t))
		}
		words[i] = boxesOf(searcher.Words(frames), scaled[i], images[i].Rect.Size())
	})
	return words
}

// prepare scales an image for the network. One that cannot be a line of print, being empty or a mere rule, is a blank.
func prepare(img *image.Gray, v linescale.Variation) (*linescale.Line, network.Line) {
	const longest = 250 // of its own heights
	if img.Rect.Empty() || img.Rect.Dx() > longest*img.Rect.Dy() {
		img = &image.Gray{Pix: []uint8{255}, Stride: 1, Rect: image.Rect(0, 0, 1, 1)}
	}
	scaled := linescale.Fit(img, network.Height, v)
	return scaled, network.Line{Ink: scaled.Ink, Width: scaled.Width}
}
