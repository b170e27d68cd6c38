package main

import (
	"context"
	"fmt"
	"slices"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/files"
	"catchword/engine/format"
	"catchword/engine/lexicon"
	"catchword/engine/lines"
	"catchword/engine/noise"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/truth"
)

func report(ctx context.Context, shared string, sheets []sheet, words *lexicon.Set) error {
	if err := crossValidate(ctx, sheets); err != nil {
		return err
	}
	fmt.Println("Cross-validated by book")
	reportEvidence(sheets, words)

	fmt.Println("\nOther engines, with a model of the whole corpus")
	model, err := lines.Train(ctx, examples(sheets))
	if err != nil {
		return err
	}
	books, err := readBooks(shared, words, model)
	if err != nil {
		return err
	}
	for _, run := range byFolder(books) {
		show(fmt.Sprintf("%s (confidence %.3f)", run[0].folder, rank(run, confidence).spearman), rank(run, estimate))
	}

	fmt.Println("\nAdapted to the queue's lines from every other page, and judged on the rest")
	for _, set := range []struct {
		name   string
		sheets []sheet
	}{{"corpus", sheets}, {"other engines", books}} {
		for _, n := range []int{0, 10, 42, 85} {
			held, err := adapt(ctx, set.sheets, n)
			if err != nil {
				return err
			}
			show(fmt.Sprintf("%s, %d lines", set.name, n), rank(held, estimate))
		}
	}
	fmt.Println("\nThe first 42 lines of each folder that has 200")
	reportStrategies(sheets)
	return nil
}

func show(name string, r ranking) {
	fmt.Printf("  %-46s Spearman %.3f  error %.3f  bias %+.3f  (%d folders, %d lines)\n", name, r.spearman, r.miss, r.bias, r.folders, r.lines)
}

func crossValidate(ctx context.Context, sheets []sheet) error {
	models, err := lines.CrossValidate(ctx, examples(sheets))
	for i, m := range models {
		sheets[i].model = m
	}
	return err
}

func estimate(s sheet) []float64 { return s.model.Estimate(s.Input) }

func confidence(s sheet) []float64 {
	return eachLine(s, func(l page.Line) float64 { return l.Confidence })
}

func lexicality(s sheet) []float64 {
	return eachLine(s, func(l page.Line) float64 { return s.Reading.Lexicality(l.First, l.End) })
}

func eachLine(s sheet, figure func(page.Line) float64) []float64 {
	values := make([]float64, len(s.Page.Lines))
	for i, l := range s.Page.Lines {
		values[i] = figure(l)
	}
	return values
}

func reportEvidence(sheets []sheet, words *lexicon.Set) {
	show("mean confidence", rank(sheets, confidence))
	show("lexicality", rank(sheets, lexicality))
	// The shipped noise model has seen these pages, so this row is not cross-validated.
	show("estimate, capped by the shipped noise model", rank(sheets, func(s sheet) []float64 {
		s.Verdicts = assets.Noise(noise.Full).Predict(noise.Measure(s.Page, nil), nil).Verdicts
		return estimate(s)
	}))
	same := func(p *page.Page) *page.Page { return p }
	for _, view := range []struct {
		name  string
		page  func(*page.Page) *page.Page
		words *lexicon.Set
	}{
		{"estimate", same, words},
		{"  without a lexicon", same, nil},
		{"  from an unknown engine", func(p *page.Page) *page.Page { q := *p; q.Engine = "other"; return &q }, words},
		{"  from lines without words or confidences", wordless, words},
		{"  from plain text", (*page.Page).TextOnly, words},
		{"  from plain text without a lexicon", (*page.Page).TextOnly, nil},
	} {
		show(view.name, rank(sheets, func(s sheet) []float64 {
			p := view.page(s.Page)
			return s.model.Estimate(lines.Input{Page: p, Reading: view.words.Read(p)})
		}))
	}
}

func wordless(p *page.Page) *page.Page {
	q := &page.Page{}
	for _, l := range p.Lines {
		q.AddLine(page.Line{Rect: l.Rect, Text: l.Text, Confidence: page.Unknown()})
	}
	q.Finish()
	return q
}

// readBooks has only the lines that alignment places, which leaves out the worst.
func readBooks(shared string, words *lexicon.Set, model *lines.Model) ([]sheet, error) {
	pages, err := corpus.Books(shared)
	if err != nil {
		return nil, err
	}
	var sheets []sheet
	for _, b := range pages {
		if b.OCR == "" {
			continue
		}
		read, _, err := format.ReadFile(b.OCR)
		if err != nil {
			return nil, err
		}
		text, err := files.ReadText(b.Truth)
		if err != nil {
			return nil, err
		}
		placed, _ := truth.AlignLines(read[0], text)
		texts := make([]string, len(placed))
		for i, t := range placed {
			texts[i] = t.Text
		}
		s := newSheet(read[0], texts, words)
		s.name, s.folder, s.model = b.Name, b.Book+"/"+b.Run, model
		sheets = append(sheets, s)
	}
	return sheets, nil
}

// queue returns the first n choices, with the sheet that each is from.
func queue(sheets []sheet, strategy lines.Strategy, n int) (choices []lines.Choice, from []int) {
	var cs []lines.Candidate
	for _, s := range sheets {
		cs = append(cs, lines.Candidates(s.name, s.Input, estimate(s))...)
	}
	choices = lines.Choose(cs, nil, strategy, n, 1)
	for _, c := range choices {
		from = append(from, slices.IndexFunc(sheets, func(s sheet) bool { return s.name == c.Page }))
	}
	return choices, from
}

// adapt plays a curator who transcribes n lines from every other page of each
// folder, and returns the remaining pages with the models that this gives.
func adapt(ctx context.Context, sheets []sheet, n int) ([]sheet, error) {
	var held []sheet
	for _, folder := range byFolder(sheets) {
		var halves [2][]sheet
		for i, s := range folder {
			halves[i%2] = append(halves[i%2], s)
		}
		var typed []lines.Example
		for _, s := range halves[0] {
			count := len(s.Truth)
			typed = append(typed, lines.Example{
				Input: s.Input, Group: s.name, Truth: make([]string, count), Accuracy: slices.Repeat([]float64{page.Unknown()}, count),
			})
		}
		choices, from := queue(halves[0], lines.Mixed, n)
		for k, c := range choices {
			e, s := typed[from[k]], halves[0][from[k]]
			e.Truth[c.Line], e.Accuracy[c.Line] = s.Truth[c.Line], s.Accuracy[c.Line]
		}
		model, err := folder[0].model.Adapt(ctx, typed)
		if err != nil {
			return nil, err
		}
		for _, s := range halves[1] {
			s.model = model
			held = append(held, s)
		}
	}
	return held, nil
}

func reportStrategies(sheets []sheet) {
	for _, strategy := range lines.Strategies() {
		var chosen, whole, errors, distinct, folders float64
		for _, folder := range byFolder(sheets) {
			choices, from := queue(folder, strategy, 200)
			if len(choices) < 200 {
				continue
			}
			seen := map[string]bool{}
			for k, c := range choices[:42] {
				s := folder[from[k]]
				chosen++
				if s.Truth[c.Line] == "" {
					continue
				}
				whole++
				errors += float64(score.Compare(s.Truth[c.Line], c.Text, score.Corpus).Errors)
				for char := range score.Characters(s.Truth[c.Line]) {
					seen[char] = true
				}
			}
			distinct, folders = distinct+float64(len(seen)), folders+1
		}
		fmt.Printf("  %-12s %.1f%% are a printed line; these hold %.0f errors and %.1f distinct characters (%.0f folders)\n",
			strategy, 100*whole/chosen, errors/folders, distinct/folders, folders)
	}
}
