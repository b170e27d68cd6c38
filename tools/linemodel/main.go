// Linemodel trains the shipped model of line accuracy on the corpus. With
// -evaluate it prints the figures of docs/methods/lines.md instead.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"

	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/engine/truth"
	"catchword/tools/internal/ship"
)

func main() {
	evaluate := flag.Bool("evaluate", false, "print cross-validated figures, and write no model")
	flag.Parse()
	if err := run(context.Background(), *evaluate); err != nil {
		fmt.Fprintln(os.Stderr, "linemodel:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, evaluate bool) error {
	shared, err := corpus.Find()
	if err != nil {
		return err
	}
	words, err := lexicon.Load(lexicon.Options{Models: lexicon.CorpusModels()})
	if err != nil {
		return err
	}
	sheets, err := readCorpus(shared, words)
	if err != nil {
		return err
	}
	if evaluate {
		return report(ctx, shared, sheets, words)
	}
	model, err := lines.Train(ctx, examples(sheets))
	if err != nil {
		return err
	}
	return ship.Model("lines", model)
}

// A sheet is a transcribed page, and the model that is judged on it.
type sheet struct {
	lines.Example
	name, folder string
	printed      []page.Transcription
	model        *lines.Model
}

func newSheet(p *page.Page, texts []string, words *lexicon.Set) sheet {
	e := lines.Example{Input: lines.Input{Page: p, Reading: words.Read(p)}, Truth: texts, Accuracy: make([]float64, len(texts))}
	for i, text := range texts {
		e.Accuracy[i] = page.Unknown()
		if text != "" {
			e.Accuracy[i] = truth.TextAccuracy(text, p.Lines[i].Text)
		}
	}
	return sheet{Example: e}
}

func readCorpus(shared string, words *lexicon.Set) ([]sheet, error) {
	entries, err := corpus.Pages(shared)
	if err != nil {
		return nil, err
	}
	var sheets []sheet
	for _, e := range entries {
		p, err := e.Read()
		if err != nil {
			return nil, err
		}
		printed, err := e.Transcriptions()
		if err != nil {
			return nil, err
		}
		s := newSheet(p, truth.LineTexts(p, printed), words)
		s.Group, s.name, s.folder, s.printed = e.Book, e.Name, e.Folder, printed
		sheets = append(sheets, s)
	}
	return sheets, nil
}

func examples(sheets []sheet) []lines.Example {
	es := make([]lines.Example, len(sheets))
	for i, s := range sheets {
		es[i] = s.Example
	}
	return es
}
