package improve

import (
	"cmp"
	"context"
	"image"
	"maps"
	"slices"
	"strings"
	"unicode"

	"catchword/engine/improve/reread"
	"catchword/engine/page"
	"catchword/engine/tessdata"
)

// Candidates are the models that a book may be read with, besides the [Reader]'s own.
type Candidates struct {
	Installed []string // by name
	Tuned     []string // by file, the newest first
}

// The sizes and levels of a choice. The levels were set on the first fold of the corpus and the wider pages.
const (
	// sampleLines are read from each sample page. They cost a quarter of a page, for each model.
	sampleLines = 8
	// latinConfidence is the confidence from which the shipped model shows that the script is its own.
	latinConfidence = 0.7
	// installedMargin is the share by which an installed model must be worth more than the shipped one.
	installedMargin = 0.01
	// joinedMargin is the same for two models joined. On damaged print a second script wins a little by chance.
	joinedMargin = 0.04
	// tunedMargin is the share by which a tuned model may be worth less. It has been checked on
	// transcribed lines, which tell more than an estimate on a few others.
	tunedMargin = 0.02
	// modernConfidence is the confidence from which an installed model shows a book without long s to be
	// the modern print that it was made for. It then has the benefit of the doubt.
	modernConfidence = 0.9
	// mixedShare is the share of Latin letters from which a book in another script is read with two models.
	mixedShare = 0.1
)

// modelsOfLanguage are the installed models worth trying on a book in Latin script, by its language.
var modelsOfLanguage = map[string][]string{
	"de": {"deu", "frk"}, "en": {"eng"}, "fr": {"fra"}, "es": {"spa"}, "it": {"ita"}, "la": {"lat"}, "nl": {"nld"}, "pt": {"por"},
	"pl": {"pol"}, "cs": {"ces"}, "sv": {"swe"}, "da": {"dan"}, "fi": {"fin"}, "hu": {"hun"},
}

// otherScripts are Tesseract's models for the scripts that old books have besides Latin. Any other
// that is installed is tried too, but only if none of these reads the book.
var otherScripts = strings.Fields("grc ell rus ukr bul srp heb yid ara syr hye kat Greek Cyrillic script/Greek script/Cyrillic")

// A sample is some lines of a book, with the shipped model's reading of them.
type sample []Draft

// Choose returns the model that reads a few lines of some of a book's scans best.
// It asks for each scan once, and passes over those that are nil or cannot be read.
func (r *Reader) Choose(ctx context.Context, scans []func() *image.Gray, enough int, among Candidates) (string, error) {
	var s sample
	for _, load := range scans {
		if len(s) == enough {
			break
		}
		scan := load()
		if scan == nil {
			continue
		}
		d, err := r.readUpright(ctx, scan, someLines)
		if ctx.Err() != nil {
			return "", ctx.Err()
		}
		if err == nil && len(d.Page.Lines) >= sampleLines/2 {
			s = append(s, d)
		}
	}
	if len(s) == 0 {
		return append(among.Tuned, r.Model)[0], nil
	}
	best := trial{model: r.Model}
	for age, model := range among.Tuned {
		best = better(best, r.try(ctx, s, model), -tunedMargin/float64(age+1))
	}
	for _, round := range r.challengers(s, among.Installed) {
		// The judge has met few readings in a wrong script, so confidence picks the one of those to go on.
		var foreign trial
		for _, model := range round {
			t := r.try(ctx, s, model)
			if t.foreign <= mixedShare {
				best = better(best, t, s.marginFor(t))
			} else if t.confidence > foreign.confidence {
				foreign = t
			}
		}
		best = better(best, foreign, installedMargin)
		if foreign.model != "" && s.hasLatin() {
			best = better(best, r.try(ctx, s, foreign.model+"+"+r.Model), joinedMargin)
		}
		if best.model != r.Model {
			break
		}
	}
	return best.model, ctx.Err()
}

// marginFor is the share by which an installed model for Latin script must be worth more than the shipped one.
func (s sample) marginFor(t trial) float64 {
	if t.confidence >= modernConfidence && !s.hasLongS() {
		return -installedMargin
	}
	return installedMargin
}

// hasLongS reports whether one character in a hundred is a long s.
func (s sample) hasLongS() bool {
	var longS, all int
	for _, w := range s.words() {
		longS, all = longS+strings.Count(w.Text, "ſ"), all+len(w.Text)+1
	}
	return 100*longS > all
}

// better returns the challenger if its gain, less a margin, is above the best one's.
func better(best, challenger trial, margin float64) trial {
	challenger.gain -= margin
	if challenger.model != "" && challenger.gain > best.gain {
		return challenger
	}
	return best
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

// hasLatin reports whether the shipped model is sure of enough longer words for some of the print to be in its script.
func (s sample) hasLatin() bool {
	const sure, shortest = 0.85, 5
	words := s.words()
	all := len(words)
	words = slices.DeleteFunc(words, func(w page.Box) bool { return w.Confidence < sure || len(w.Text) < shortest })
	return float64(len(words)) > mixedShare*float64(all)
}

// challengers returns the installed models to try, in rounds. A later round is needed only if no model has won yet.
func (r *Reader) challengers(s sample, installed []string) [][]string {
	const illegible = 0.5 // below this confidence the script may be any
	among := func(names []string) []string {
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !slices.Contains(installed, name) })
	}
	var text strings.Builder
	for _, d := range s {
		text.WriteString(d.Page.Text() + "\n")
	}
	first := among(modelsOfLanguage[r.Lexicon.Detect(text.String())])
	confidence := page.MeanConfidence(s.words())
	// Tesseract's own models cannot win on a book that is full of long s and well read already.
	if confidence >= latinConfidence && s.hasLongS() {
		first = nil
	}
	if confidence < latinConfidence || s.hasIllegibleWords() {
		first = append(among(otherScripts), first...)
	}
	if confidence >= illegible {
		return [][]string{first}
	}
	rest := slices.DeleteFunc(slices.Clone(installed), func(name string) bool { return slices.Contains(first, name) || readsLatin(name) })
	return [][]string{first, rest}
}

// readsLatin reports whether a model is known to be for Latin script. It cannot read what the shipped one cannot.
func readsLatin(model string) bool {
	known := strings.Fields("frm enm deu_latf Fraktur Latin script/Fraktur script/Latin")
	for _, models := range modelsOfLanguage {
		known = append(known, models...)
	}
	return slices.Contains(known, model)
}

// hasIllegibleWords reports whether so many words are beyond the shipped model that they may be in another script.
func (s sample) hasIllegibleWords() bool {
	const illegible = 0.3
	words := s.words()
	all := len(words)
	words = slices.DeleteFunc(words, func(w page.Box) bool { return w.Confidence >= illegible })
	return float64(len(words)) > 1.5*mixedShare*float64(all)
}

// A trial is how another model reads a sample.
type trial struct {
	model      string  // "" if it could not read the sample
	gain       float64 // its worth less the shipped model's, as a share of the characters
	confidence float64
	foreign    float64 // the share of its letters that are not Latin
}

func (r *Reader) try(ctx context.Context, s sample, model string) trial {
	other := *r
	other.Model = model
	var gain, chars float64
	var words []page.Box
	for _, own := range s {
		d, err := other.readSheet(ctx, own.sheet, someLines)
		if err != nil {
			return trial{} // a model that cannot be loaded just loses
		}
		c := r.contestOf(own, d, isInstalled(model))
		for i, worth := range r.Judge.worths(c.New) {
			gain, chars = gain-worth, chars+lineChars(c.New.Page.Lines[i])
		}
		for _, worth := range r.Judge.worths(c.Old) {
			gain += worth
		}
		words = append(words, d.Page.Boxes...)
	}
	var letters, foreign float64
	for _, w := range words {
		for _, char := range w.Text {
			letters += flag(unicode.IsLetter(char))
		}
		foreign += float64(foreignLetters(w.Text))
	}
	return trial{model, gain / chars, page.MeanConfidence(words), foreign / max(letters, 1)}
}

// contestOf sets two readings of one sheet against each other. A tuned model is of the shipped one's
// kind, and the judge has never seen two of those as rivals, so each is then judged alone.
func (r *Reader) contestOf(own, other Draft, installed bool) Contest {
	if !installed {
		return Contest{New: r.Contest(own, Present{}).New, Old: r.Contest(other, Present{}).New}
	}
	c := Contest{New: Side{Page: own.Page}, Old: Side{Page: other.Page}}
	c.link()
	r.measure(&c.New, &c.Old, own.Chances, true, false)
	r.measure(&c.Old, &c.New, other.Chances, false, true)
	return c
}

// isInstalled tells one of Tesseract's own models, or several, from the shipped one and from tuned ones.
func isInstalled(model string) bool {
	first, _, _ := strings.Cut(model, "+")
	return first != tessdata.Historical && !strings.HasSuffix(first, tessdata.Extension)
}
