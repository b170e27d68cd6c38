package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"

	"catchword/assets/corpus"
	"catchword/engine/files"
	"catchword/engine/folder"
	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/engine/rerun"
	"catchword/engine/score"
	"catchword/engine/truth"
)

func corpusBlocks(shared string, words *lexicon.Set) ([]rerun.Example, error) {
	entries, err := corpus.Pages(shared)
	if err != nil {
		return nil, err
	}
	var examples []rerun.Example
	random := rand.New(rand.NewPCG(1, 1))
	for _, e := range entries {
		p, err := e.Read()
		if err != nil {
			return nil, err
		}
		ts, err := e.Transcriptions()
		if err != nil {
			return nil, err
		}
		for _, reading := range []*page.Page{p, mend(p, ts, random)} {
			accuracy := rerun.BlockAccuracy(reading, ts)
			for i, b := range rerun.Measure(reading, words, e.Year) {
				if page.Known(accuracy[i]) {
					examples = append(examples, rerun.Example{Block: b, Accuracy: accuracy[i], Group: e.Book, Made: reading != p})
				}
			}
		}
	}
	return examples, nil
}

// mend stands in for a better engine, by replacing a random half or more of a
// page's lines with their transcriptions. The paper too adds readings of the
// class that it lacks (section 2.4.2); there that is the bad one.
func mend(p *page.Page, ts []page.Transcription, random *rand.Rand) *page.Page {
	mended := &page.Page{Width: p.Width, Height: p.Height, Language: p.Language}
	share := 0.5 + random.Float64()/2
	for _, b := range p.Blocks {
		mended.AddBlock(b.ID, b.Rect)
		for _, l := range p.Lines[b.First:b.End] {
			if random.Float64() > share {
				mended.AddLine(l, p.Boxes[l.First:l.End]...)
			} else if at := slices.IndexFunc(ts, func(t page.Transcription) bool { return page.Overlap(t.Rect, l.Rect) >= 0.5 }); at >= 0 {
				mended.AddLine(page.Line{Rect: ts[at].Rect, Text: score.Corpus.Apply(ts[at].Text)})
			}
		}
	}
	mended.Finish()
	return mended
}

// A bookPage is one run's reading of a page that has its whole text as truth.
type bookPage struct {
	*page.Page
	blocks []rerun.Block
	text   string
	lines  []page.Transcription // the text, placed on this reading's lines
}

func readRun(ctx context.Context, shared, book, run string, words *lexicon.Set) ([]bookPage, error) {
	f, err := folder.Open(ctx, filepath.Join(shared, "books", book), folder.Options{Run: run})
	if err != nil {
		return nil, err
	}
	var pages []bookPage
	for e := range f.Entries(ctx) {
		sheet := e.Read(ctx)[0]
		if sheet.Err != nil {
			return nil, sheet.Err
		}
		text, err := files.ReadText(e.Truth)
		if err != nil {
			return nil, err
		}
		lines, _ := truth.Align(sheet.Page, text)
		pages = append(pages, bookPage{sheet.Page, rerun.Measure(sheet.Page, words, 0), text, lines})
	}
	return pages, nil
}

// The library's table has its years scaled from this span to run from 0 to 1.
const firstYear, years = 1840, 120

// libraryBlocks reads the National Library of Luxembourg's table.
func libraryBlocks(shared string) ([]rerun.GainExample, error) {
	path := filepath.Join(shared, "rerun", "bnl-blocks.csv")
	columns := []string{"dictionary", "trigram", "garbage", "year", "chars", "gain"}
	rows, err := files.ReadTable(path, columns...)
	if err != nil {
		return nil, err
	}
	examples := make([]rerun.GainExample, len(rows))
	for i, row := range rows {
		v := make([]float64, len(columns))
		for c, column := range columns {
			v[c], err = strconv.ParseFloat(row.Get(column), 64)
			if err != nil {
				return nil, fmt.Errorf("%s:%d: %w", path, row.Line, err)
			}
		}
		block := rerun.Block{Dictionary: v[0], Trigram: v[1], Garbage: v[2], Year: firstYear + int(v[3]*years+0.5), Chars: int(v[4])}
		examples[i] = rerun.GainExample{Block: block, Gain: v[5]}
	}
	return examples, nil
}
