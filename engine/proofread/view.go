package proofread

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/engine/score"
)

// A View shows a volume with less or more evidence than usual, for training and
// measuring. The zero View has one run, the lexicons, and no corrections.
type View struct {
	NoConfidence bool
	NoPositions  bool // as plain text, which has no confidences either
	NoLexicon    bool
	NewLanguage  bool // one that the model has no words of, and so no lexicon
	NewScript    bool // a new language in letters that the model has never seen
	Alone        bool // each page is a book
	OtherRuns    bool
	// CorrectedLines above 0 gives the curator's corrections of one line in so
	// many, and takes those lines out of the pages' truth.
	CorrectedLines int
	OnlyErrors     bool // the curator confirms no word
}

// randomView draws a view. The chances are guesses at what collections are like, raised for the rare cases.
func randomView(random *rand.Rand) View {
	chance := func(p float64) bool { return random.Float64() < p }
	v := View{
		NoConfidence: chance(0.25), NoPositions: chance(0.15), NoLexicon: chance(0.15),
		NewLanguage: chance(0.15), NewScript: chance(0.12), Alone: chance(0.25), OtherRuns: chance(0.35),
	}
	if chance(0.4) {
		v.CorrectedLines, v.OnlyErrors = 3+random.IntN(12), chance(0.5)
	}
	return v
}

// Show calls visit with each page of a volume as the view has it, and with its book.
func (v View) Show(m *Model, volume Volume, lexicons *lexicon.Set, visit func(*Book, Transcribed)) {
	size := max(len(volume.Pages), 1)
	if v.Alone {
		size = 1
	}
	if v.NoLexicon {
		lexicons = nil
	}
	for pages := range slices.Chunk(volume.Pages, size) {
		var shown Volume
		var corrections []Correction
		for _, p := range pages {
			rest, corrected := v.correct(v.page(p))
			shown.Pages, corrections = append(shown.Pages, rest), append(corrections, corrected...)
		}
		book := m.NewBook(shown.counts(), lexicons).With(corrections)
		for _, p := range shown.Pages {
			visit(book, p)
		}
	}
}

// newLanguageCode is reserved by ISO 639 for local use.
const newLanguageCode = "qaa"

func (v View) page(t Transcribed) Transcribed {
	if !v.OtherRuns {
		t.Others = nil
	}
	switch {
	case v.NewLanguage || v.NewScript:
		t.Reading = unlisted(newLanguageCode, len(t.Boxes))
	case v.NoLexicon:
		t.Reading = unlisted(t.language(), len(t.Boxes))
	}
	t.Page, t.Others, t.Printed = v.run(t.Page), slices.Clone(t.Others), slices.Clone(t.Printed)
	for i, other := range t.Others {
		t.Others[i] = v.run(other)
	}
	if v.NewScript {
		for i, line := range t.Printed {
			t.Printed[i] = inNewScript(line)
		}
	}
	return t
}

// unlisted returns the reading of a page for whose language there is no lexicon.
func unlisted(language string, boxes int) *lexicon.Reading {
	return &lexicon.Reading{Language: language, Words: slices.Repeat([]lexicon.Word{{Distance: unknown}}, boxes)}
}

func (v View) run(p *page.Page) *page.Page {
	if v.NoPositions {
		p = p.TextOnly()
	}
	q := *p
	q.Boxes = slices.Clone(p.Boxes)
	for i := range q.Boxes {
		b := &q.Boxes[i]
		if v.NoConfidence {
			b.Confidence, b.CharConfidence, b.Alternatives = page.Unknown(), nil, nil
		}
		if v.NewScript {
			b.Text, b.Alternatives = inNewScript(b.Text), nil
		}
	}
	return &q
}

// inNewScript swaps each letter from a to z for an Armenian one of the same case.
func inNewScript(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r > unicode.MaxASCII || !unicode.IsLetter(r):
			return r
		case unicode.IsUpper(r):
			return r - 'A' + 'Ա'
		}
		return r - 'a' + 'ա'
	}, score.Corpus.Apply(text))
}

// correct returns the page without the truth of the lines that the view's curator corrects, and their corrections.
func (v View) correct(t Transcribed) (Transcribed, []Correction) {
	if v.CorrectedLines == 0 {
		return t, nil
	}
	corrected, rest := t.Partition(func(line string) bool { return lineFold(line, v.CorrectedLines) == 0 })
	return rest, slices.DeleteFunc(corrected.Corrections(), func(c Correction) bool {
		return v.OnlyErrors && Core(c.Read) == Core(c.Right)
	})
}

// lineFold puts a printed line in one of n folds, by its text.
func lineFold(line string, n int) int { return int(slotOf(0, hashText(0, line))) % n }

// Partition returns the page with the truth of the chosen lines only, and with that of the others.
func (t Transcribed) Partition(chosen func(line string) bool) (in, out Transcribed) {
	in, out = Transcribed{t.Input, make([]string, len(t.Printed))}, Transcribed{t.Input, make([]string, len(t.Printed))}
	for i, line := range t.Printed {
		if chosen(line) {
			in.Printed[i] = line
		} else {
			out.Printed[i] = line
		}
	}
	return in, out
}
