package quality

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/internal/stats"
)

// A Transcribed is a page of which some lines, or all, are transcribed.
type Transcribed struct {
	Input
	// Whole says that all of it is, and Accuracy is then the page's true one.
	Whole    bool
	Accuracy float64
	// Lines are those that the queue could offer, with the shipped line model's estimates.
	// LineAccuracy is by line of the page, and unknown where it is not transcribed.
	Lines        []lines.Candidate
	LineAccuracy []float64
}

// A Recalibration is the outcome of [Model.Recalibrate].
type Recalibration struct {
	Calibration Calibration
	Kept        bool   // it changes some estimate
	Reason      string // what was decided and why, in sentences for the curator
}

// Transcribed lines are no fair sample, and show nothing of noise and missed print. What they do show is
// their surprise: how much better each was read than the line model and the page model together expected.
// A surprise is taken to be a book's share, plus its page's, plus chance, all normal. The values were
// fitted on the corpus's folds 0 and 1, with every queue strategy; they are shares of the characters.
// The two that say what carries over were then lowered, until no folder got worse by half a point.
const (
	pageModelsSay  = 0.5   // its weight, against the line model's, in what is expected of a line
	bookDeviation  = 0.011 // of a book's share
	pageDeviation  = 0.017 // of a page's share
	lineDeviation  = 0.057 // of chance, for a line of 57 characters that is estimated at 92%
	flawVariance   = 14    // how many times more a box varies that may not hold one whole line
	wildest        = 2.5   // deviations, beyond which a surprise counts no more
	bookCarries    = 0.19  // the part of a book's share that shows in its pages' accuracy
	pageCarries    = 0.7   // the same for a page's own share
	mostByLines    = 0.9   // the furthest that lines move a page, in deviations of its estimate
	leastRead      = 0.6   // the share of a whole page's print from which it speaks for its book
	wholeDeviation = 0.012 // of a book's share, as whole pages show it
)

// Recalibrate fits a calibration to transcriptions, for the pages' own evidence and each lesser kind.
// A book's lines, or its whole pages, move the estimates of other pages only if they foretell each other.
func (m *Model) Recalibrate(pages []Transcribed) Recalibration {
	r := Recalibration{Calibration: Calibration{Version: calibrationVersion, Books: map[string]bookShifts{}}}
	var told tally
	for e := range evidences {
		books := map[string][]observation{}
		for i := range pages {
			if o, ok := m.observe(&pages[i], e); ok {
				books[o.book] = append(books[o.book], o)
			}
		}
		for _, key := range slices.Sorted(maps.Keys(books)) {
			shifts, t := fitBook(books[key])
			if t.changes() {
				r.Calibration.Books[key] = shifts
			}
			if books[key][0].own {
				told.add(t)
			}
		}
	}
	r.Kept, r.Reason = told.changes(), told.String()
	if !r.Kept {
		clear(r.Calibration.Books)
	}
	return r
}

// An observation sets one page's estimate against its transcriptions.
type observation struct {
	book    string
	key     uint32
	own     bool // the evidence is the most that the page has
	whole   bool
	telling bool // enough of the whole page was read for it to say something of others
	// accuracy is a whole page's true one. Its surprise is for each character read.
	accuracy float64
	page     surprise
	lines    []surprise
}

// A surprise is by how much the truth beat what was expected, with the variance that chance gives it.
type surprise struct{ value, variance float64 }

func (m *Model) observe(t *Transcribed, e Evidence) (observation, bool) {
	in, ok := (&Example{Input: t.Input, Accuracy: t.Accuracy}).under(e)
	if !ok || in.wordless() || e == Image && !t.Whole {
		return observation{}, false
	}
	f := describe(&in, m.estimating(&in).Spelling, false)
	estimate, below, above := m.estimating(&in).estimate(&in, f)
	read := f.readShare(&in, max(estimate, 0.05))
	o := observation{book: in.bookKey(), key: textKey(in.Page), own: e == t.usable().Evidence, whole: t.Whole, accuracy: t.Accuracy}
	if t.Whole {
		o.telling = read >= leastRead
		o.page = surprise{(t.Accuracy - estimate) / read, math.Pow(deviation(below, above)/read, 2)}
		return o, true
	}
	var chars, expected float64
	for _, l := range t.Lines {
		chars += float64(len([]rune(l.Text)))
		expected += float64(len([]rune(l.Text))) * l.Accuracy
	}
	// The page model's view of the lines is its estimate without the missed print and the noise.
	const widestGap = 0.1
	gap := min(max(estimate/read+f.words.noise/max(f.words.text, 1)-expected/max(chars, 1), -widestGap), widestGap)
	if e != All {
		gap = 0 // without the scan, the missed print cannot be taken out
	}
	for _, l := range t.Lines {
		if accuracy := t.LineAccuracy[l.Line]; page.Known(accuracy) {
			length := 40/float64(len([]rune(l.Text))) + 0.3
			variance := lineDeviation * lineDeviation * (1.02 - l.Accuracy) / 0.1 * length * (1 + flawVariance*float64(l.Flaw))
			most := wildest * math.Sqrt(variance)
			o.lines = append(o.lines, surprise{min(max(accuracy-l.Accuracy-pageModelsSay*gap, -most), most), variance})
		}
	}
	return o, len(o.lines) > 0
}

// A pool adds up surprises by their precision.
type pool struct{ precision, sum float64 }

func (p pool) with(s surprise, sign float64) pool {
	return pool{p.precision + sign/s.variance, p.sum + sign*s.value/s.variance}
}

// share is the posterior mean of what the surprises have in common, if that has a prior deviation.
func (p pool) share(prior float64) float64 { return p.sum / (p.precision + 1/(prior*prior)) }

// ofPage is what a page's lines say of their book.
func (p pool) ofPage() surprise {
	const none = 1e-9
	return surprise{p.sum / max(p.precision, none), 1/max(p.precision, none) + pageDeviation*pageDeviation}
}

// ownShare is the page's share, once its book's is known.
func (p pool) ownShare(book float64) float64 {
	return pool{p.precision, p.sum - book*p.precision}.share(pageDeviation)
}

func fitBook(all []observation) (bookShifts, tally) {
	b := bookShifts{Own: map[uint32]float64{}, Known: map[uint32]float64{}}
	var t tally
	var whole []surprise
	for _, o := range all {
		if o.whole {
			t.whole++
			if o.telling {
				whole = append(whole, o.page)
			}
			if o.key != 0 { // the image alone has no text to know a page by
				b.Known[o.key] = o.accuracy
			}
		}
	}
	if shift, ok := fitWhole(whole); ok {
		b.ByPages, t.booksByPages = shift, 1
	}
	pools, book := make([]pool, len(all)), pool{}
	for i, o := range all {
		for _, s := range o.lines {
			pools[i] = pools[i].with(s, 1)
		}
		book, t.lines = book.with(pools[i].ofPage(), 1), t.lines+len(o.lines)
	}
	if !linesForetell(all, pools, book) {
		return b, t
	}
	t.booksByLines = 1
	if t.booksByPages == 0 {
		b.ByLines = bookCarries * book.share(bookDeviation)
	}
	for i, o := range all {
		if len(o.lines) > 0 {
			b.Own[o.key] = pageCarries * pools[i].ownShare(book.share(bookDeviation))
		}
	}
	return b, t
}

// linesForetell reports whether each line's surprise, left out in turn, is foretold better by the others than by 0.
func linesForetell(all []observation, pools []pool, book pool) bool {
	var gain float64
	for i, o := range all {
		for _, s := range o.lines {
			rest := pools[i].with(s, -1)
			shared := book.with(pools[i].ofPage(), -1).with(rest.ofPage(), 1).share(bookDeviation)
			miss := s.value - shared - rest.ownShare(shared)
			gain += (s.value*s.value - miss*miss) / s.variance
		}
	}
	return gain > 1e-6
}

// fitWhole returns the shift that whole pages show. From three pages on, each must be foretold better
// by the others than by 0. Fewer cannot be checked so, and move the book by little.
func fitWhole(pages []surprise) (shift float64, ok bool) {
	values := make([]float64, len(pages))
	for i, s := range pages {
		values[i] = s.value
	}
	if len(pages) == 0 {
		return 0, false
	}
	usual, prior := 0.0, wholeDeviation
	if len(pages) >= 3 {
		// Pages that agree may show a book to be far off. One that does not may have the wrong transcription.
		usual = stats.Median(values)
		prior = max(prior, stats.Quantile(values, 0.25), -stats.Quantile(values, 0.75))
	}
	var all pool
	for i, s := range pages {
		most := wildest * math.Sqrt(s.variance)
		pages[i].value = min(max(s.value, usual-most), usual+most)
		all = all.with(pages[i], 1)
	}
	var gain float64
	for _, s := range pages {
		miss := s.value - all.with(s, -1).share(prior)
		gain += (s.value*s.value - miss*miss) / s.variance
	}
	return all.share(prior), len(pages) < 3 || gain > 0
}

// A tally counts what a recalibration went by, and the books that it moved.
type tally struct{ lines, whole, booksByLines, booksByPages int }

func (t *tally) add(other tally) {
	*t = tally{t.lines + other.lines, t.whole + other.whole, t.booksByLines + other.booksByLines, t.booksByPages + other.booksByPages}
}

func (t tally) changes() bool { return t.whole+t.booksByLines > 0 }

func (t tally) String() string {
	var sentences []string
	if t.whole > 0 {
		sentences = append(sentences, fmt.Sprintf("Pages transcribed in full (%d) now have their true accuracy.", t.whole))
	}
	switch {
	case t.booksByPages > 0:
		sentences = append(sentences, "The other pages of their book move towards it.")
	case t.whole > 0:
		sentences = append(sentences, "They do not foretell each other's error, so they move no other page.")
	}
	switch {
	case t.booksByLines > 0:
		sentences = append(sentences, fmt.Sprintf("The transcribed lines (%d), each held out in turn, foretell each other's errors. "+
			"So they move the estimates of their own pages, and a little those of their book.", t.lines))
	case t.lines > 0:
		sentences = append(sentences, fmt.Sprintf("The transcribed lines (%d), each held out in turn, do not show the estimates to be off.",
			t.lines))
	case t.whole == 0:
		sentences = append(sentences, "No transcribed line is one that the estimate could be checked by.")
	}
	return strings.Join(sentences, " ")
}
