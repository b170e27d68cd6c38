package improve

import (
	"cmp"
	"context"
	"errors"
	"image"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"catchword/engine/improve/reread"
	"catchword/engine/page"
	"catchword/engine/reader"
)

// Candidates are the models that a book may be read with, besides the built-in reader.
type Candidates struct {
	Installed []string // Tesseract's, by name
	Tuned     []string // by file, the newest first
}

// A Trial is how a model read a sample of a book.
type Trial struct {
	Model    string
	Accuracy float64 // by the judge
	Pages    int     // that the sample's lines are from

	margin     float64 // by which it must be better than the built-in reader
	confidence float64
}

// The sizes and levels of a choice.
const (
	// sampleLines are read from each sample page. They cost a quarter of a page, for each model.
	sampleLines = 8
	// installedMargin is the share by which a model of Tesseract's must be worth more than the built-in reader.
	installedMargin = 0.01
	// tunedMargin is the share by which a tuned reader may be worth less. It has been checked on
	// transcribed lines, which tell more than an estimate on a few others.
	tunedMargin = 0.02
)

// A sample is some lines of a book, with the built-in reader's reading of them.
type sample []Draft

// Choose returns the models that it tried on a few lines of some of a book's scans, the one to use first.
// It asks for each scan once, and passes over those that are nil. The reader's model must be the built-in one.
func (r *Reader) Choose(ctx context.Context, scans []func() *image.Gray, enough int, among Candidates) ([]Trial, error) {
	var s sample
	for _, load := range scans {
		if len(s) == enough || len(among.Installed)+len(among.Tuned) == 0 {
			break
		}
		scan := load()
		if scan == nil {
			continue
		}
		d, err := r.readUpright(ctx, scan, someLines)
		if err != nil {
			return nil, err
		}
		if len(d.Page.Lines) >= sampleLines/2 {
			s = append(s, d)
		}
	}
	if len(s) == 0 {
		return []Trial{{Model: firstThatOpens(among.Tuned, r.Model.Name), Accuracy: page.Unknown()}}, nil
	}
	own := r.own(s)
	trials := []Trial{own}
	for age, model := range among.Tuned {
		for _, t := range r.try(ctx, s, own, model) {
			if reader.Names(model) {
				t.margin = -tunedMargin / float64(age+1)
			}
			trials = append(trials, t)
		}
	}
	trials = append(trials, r.tryInstalled(ctx, s, own, among.Installed)...)
	slices.SortStableFunc(trials, func(a, b Trial) int { return cmp.Compare(b.Accuracy-b.margin, a.Accuracy-a.margin) })
	return trials, ctx.Err()
}

func firstThatOpens(models []string, otherwise string) string {
	for _, model := range models {
		if _, err := reread.Open(model); err == nil {
			return model
		}
	}
	return otherwise
}

// someLines picks long lines that are surely print, from all over a sheet.
func someLines(sheet *reread.Sheet) func(string) bool {
	found := sheet.Lines()
	worth := func(id string) float64 { return found[id].Chance * float64(found[id].Rect.Dx()) }
	ids := slices.SortedFunc(maps.Keys(found), func(a, b string) int { return cmp.Or(cmp.Compare(worth(b), worth(a)), cmp.Compare(a, b)) })
	ids = slices.DeleteFunc(ids, func(id string) bool { return found[id].Chance < likelyPrint })
	ids = ids[:min(len(ids), max(len(ids)*2/3, sampleLines))]
	picked := map[string]bool{}
	for i := range min(sampleLines, len(ids)) {
		picked[ids[i*len(ids)/min(sampleLines, len(ids))]] = true
	}
	return func(id string) bool { return picked[id] }
}

func (s sample) words() (words []page.Box) {
	for _, d := range s {
		words = append(words, d.Page.Boxes...)
	}
	return words
}

// hasLongS reports whether one character in a hundred is a long s.
func (s sample) hasLongS() bool {
	var longS, all int
	for _, w := range s.words() {
		longS, all = longS+strings.Count(w.Text, "ſ"), all+len(w.Text)+1
	}
	return 100*longS > all
}

// own returns the built-in reader's trial.
func (r *Reader) own(s sample) Trial {
	var worth float64
	for _, d := range s {
		worth += floats.Sum(r.Judge.worths(r.Contest(d, Present{}).New))
	}
	return Trial{Model: r.Model.Name, Accuracy: min(max(worth/s.chars(), 0), 1), Pages: len(s), confidence: page.MeanConfidence(s.words())}
}

func (s sample) chars() (chars float64) {
	for _, d := range s {
		for _, l := range d.Page.Lines {
			chars += lineChars(l)
		}
	}
	return chars
}

// try sets models against the built-in reader. One that cannot be loaded, or crashes, is left out.
func (r *Reader) try(ctx context.Context, s sample, own Trial, models ...string) (trials []Trial) {
	for _, name := range models {
		if t, err := r.trial(ctx, s, name); err == nil {
			t.Accuracy = min(max(own.Accuracy+t.Accuracy, 0), 1)
			trials = append(trials, t)
		}
	}
	return trials
}

// trial returns a trial whose Accuracy is only the gain on the built-in reader.
func (r *Reader) trial(ctx context.Context, s sample, name string) (t Trial, err error) {
	other := *r
	if other.Model, err = reread.Open(name); err != nil {
		return t, err
	}
	var gain float64
	var words []page.Box
	for _, own := range s {
		d, err := other.readSheet(ctx, own.sheet, someLines)
		if err != nil {
			return t, err
		}
		c := r.contestOf(own, d)
		gain += floats.Sum(r.Judge.worths(c.Old)) - floats.Sum(r.Judge.worths(c.New))
		words = append(words, d.Page.Boxes...)
	}
	if len(words) == 0 {
		return t, errors.New("it read nothing")
	}
	return Trial{Model: name, Accuracy: gain / s.chars(), Pages: len(s), confidence: page.MeanConfidence(words)}, nil
}

// contestOf sets two readings of one sheet against each other. The judge has never seen two
// built-in readers as rivals, so each of those is judged alone.
func (r *Reader) contestOf(own, other Draft) Contest {
	if r.isOwn(other.Page) {
		return Contest{New: r.Contest(own, Present{}).New, Old: r.Contest(other, Present{}).New}
	}
	c := Contest{New: Side{Page: own.Page}, Old: Side{Page: other.Page}}
	c.link()
	r.measure(&c.New, &c.Old, own.Chances, true, false)
	r.measure(&c.Old, &c.New, other.Chances, false, true)
	return c
}
