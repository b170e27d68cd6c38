package main

import (
	"context"
	"image"
	"slices"
	"strings"

	"golang.org/x/image/draw"

	"catchword/assets/corpus"
	"catchword/engine/linecut"
	"catchword/engine/raster"
	"catchword/engine/tesseract/lstm"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/typeset"
)

// A line is a transcribed line with its image.
type line struct {
	Image *image.Gray
	Box   image.Rectangle // where in Image the line stands
	Text  string
	Book  string
	Fold  int
	Film  bool
	Wider bool
	Found bool // cut by the line finder from the repaired scan, and not along the transcription's outline
}

// keptHeight is the height in pixels to which taller lines are scaled down. The
// network sees 36 or 48.
const keptHeight = 52

// unmaskedEvery says how often a line is kept among its neighbours, as
// Tesseract's own page layout cuts it, instead of masked.
const unmaskedEvery = 5

// measuringOnly is under a licence that does not allow a shipped model.
const measuringOnly = "neue-zuercher-zeitung"

// trainingPages lists the corpus, and the wider pages in Latin script.
func trainingPages(shared string) ([]corpus.Entry, error) {
	pages, err := corpus.Pages(shared)
	if err != nil {
		return nil, err
	}
	wider, err := corpus.Wider(shared)
	wider = slices.DeleteFunc(wider, func(e corpus.Entry) bool { return e.Book == measuringOnly || e.Script == "cyrillic" })
	return append(pages, wider...), err
}

// transcribedLines cuts every transcribed line out of its page, along its own outline and as improve would.
func transcribedLines(ctx context.Context, shared string, cache harness.Cache) ([]line, error) {
	pages, err := trainingPages(shared)
	if err != nil {
		return nil, err
	}
	byPage, err := harness.Map(ctx, pages, func(e corpus.Entry) ([]line, error) {
		transcribed, err := harness.Cached(cache, "transcribed", e.Name, func() ([]line, error) { return cutTranscribed(e) })
		if err != nil {
			return nil, err
		}
		own, err := harness.Cached(cache, "found", e.Name, func() ([]line, error) { return cutFound(e) })
		return append(transcribed, own...), err
	})
	return slices.Concat(byPage...), err
}

func cutTranscribed(e corpus.Entry) ([]line, error) {
	truths, err := e.Transcriptions()
	if err != nil {
		return nil, err
	}
	gray, err := raster.DecodeGray(e.Image, 0)
	if err != nil {
		return nil, err
	}
	var lines []line
	for i, t := range truths {
		cut := linecut.Cut(gray, t)
		if cut == nil {
			continue
		}
		picture, box := cut.Image, cut.Image.Rect
		if i%unmaskedEvery == unmaskedEvery-1 {
			picture = cut.Surroundings(gray, box.Dy()/2)
		}
		lines = append(lines, newLine(e, picture, box, t.Text))
	}
	return lines, nil
}

func newLine(e corpus.Entry, picture *image.Gray, box image.Rectangle, text string) line {
	l := line{Image: picture, Box: box, Text: spelled(e, text), Book: e.Book, Fold: e.Fold, Film: e.Film}
	l.Wider = strings.Contains(e.Image, "wider")
	if height := box.Dy(); height > keptHeight {
		scale := func(r image.Rectangle) image.Rectangle {
			return image.Rectangle{r.Min.Mul(keptHeight).Div(height), r.Max.Mul(keptHeight).Div(height)}
		}
		l.Image, l.Box = image.NewGray(scale(picture.Rect)), scale(box)
		draw.BiLinear.Scale(l.Image, l.Image.Rect, picture, picture.Rect, draw.Src, nil)
	}
	return l
}

// spelled gives a transcription the spelling that the model is to write. The
// transcribers of the French blackletter books wrote s for ſ, where all others
// kept it; such prints have ſ wherever s does not end a word.
func spelled(e corpus.Entry, text string) string {
	text = lstm.Normalise(text)
	if e.Language == "fra" && e.Script == "fraktur" {
		return typeset.WithLongS(text)
	}
	return text
}
