package tesseract

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/tessdata"
)

const fewestAutoLines = 20

// onOwnReading is the paper's fully automatic method (section 5): one training
// on the start model's reading as it is, and one on lines where the lexicon has
// corrected it.
func (s *session) onOwnReading(ctx context.Context) (t Tuning, best *tessdata.Recognizer, err error) {
	all := pictured(s.Unlabelled)
	if len(all) < fewestAutoLines {
		return t, nil, fmt.Errorf("tuning without transcriptions needs at least %d lines of OCR with their images, and there are %d", fewestAutoLines, len(all))
	}
	heldOut, err := s.transcribed(ctx)
	if err != nil {
		return t, nil, err
	}
	if heldOut, _ = spread(heldOut, mostHeldOut); len(heldOut) < fewestHeldOut {
		heldOut = nil
	}
	others, lines := spread(all, min(len(all)/4, 50))
	readings, err := s.readFirst(ctx, lines)
	if err != nil {
		return t, nil, err
	}
	var read []Line
	for i, l := range lines {
		if l.Text = dropped.Replace(tidy(textOf(readings[i]))); spellable(l.Text) && !s.cramped(l) {
			readings[len(read)], read = readings[i], append(read, l)
		}
	}
	if len(read) == 0 {
		return t, nil, fmt.Errorf("the model %s reads nothing to learn from in these lines: try another, or transcribe some", s.start.Name)
	}
	courses := []course{{name: "own reading", lines: read}}
	corrected := slices.DeleteFunc(correctLines(read, readings[:len(read)], s.Lexicon), s.cramped)
	if len(corrected) >= fewestHeldOut {
		courses = append(courses, course{name: "corrected reading", lines: corrected})
	}
	for i := range courses {
		c := &courses[i]
		c.steps, c.lessons, c.pace = max(1, s.steps(c.lines[:min(len(c.lines), 85)])/2), 4, 0.5
		s.total += c.steps
	}
	t = Tuning{Trained: len(read), Corrected: len(corrected), HeldOut: len(heldOut), Skipped: len(s.Unlabelled) - len(others) - len(read)}
	t.Learned = learnCharacters(s.model, slices.Concat(read, corrected))
	candidates, err := s.compare(ctx, s.newJudge(heldOut, others), courses...)
	if err != nil {
		return t, nil, err
	}
	best = t.choose(candidates)
	return t, best, nil
}

// A slip is one character misread, dropped or added.
type slip struct{ read, printed string }

// slipBetween finds the difference between words that are one edit apart.
func slipBetween(read, printed string) slip {
	a, b := characters(read), characters(printed)
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return slip{strings.Join(a, ""), strings.Join(b, "")}
}

// A profile stands in for the paper's error profiler. It knows which words the
// lexicon suggests for each unknown one, and how many words each slip explains.
type profile struct {
	suggestions map[string][]string
	explains    map[slip]float64
}

// newProfile shares each word among its suggestions by how common their slips
// are, a few times over, so that a book's habitual slips come to stand out.
func newProfile(words []page.Box, suggest func(word string) []string) profile {
	p := profile{suggestions: map[string][]string{}}
	var unknown []string
	for _, w := range words {
		if _, seen := p.suggestions[w.Text]; !seen && score.Length(w.Text) >= 3 {
			p.suggestions[w.Text], unknown = suggest(w.Text), append(unknown, w.Text)
		}
	}
	for range 5 {
		next := map[slip]float64{}
		for _, word := range unknown {
			for i, share := range p.shares(word) {
				next[slipBetween(word, p.suggestions[word][i])] += share
			}
		}
		p.explains = next
	}
	return p
}

// shares gives the chance of each suggestion. They leave some over, for the
// word being right and only missing from the lexicon.
func (p profile) shares(word string) []float64 {
	const prior, rightAsItIs = 0.2, 1
	shares, sum := make([]float64, len(p.suggestions[word])), float64(rightAsItIs)
	for i, s := range p.suggestions[word] {
		shares[i] = prior + p.explains[slipBetween(word, s)]
		sum += shares[i]
	}
	for i := range shares {
		shares[i] /= sum
	}
	return shares
}

// correct returns the likeliest suggestion if the OCR doubted the word, as in the
// paper, or else if the slip is a habit, which Tesseract does not doubt.
func (p profile) correct(w page.Box) string {
	const doubted, habit = 0.8, 15
	shares := p.shares(w.Text)
	if len(shares) == 0 || slices.Max(shares) < 0.6 {
		return w.Text
	}
	likeliest := p.suggestions[w.Text][slices.Index(shares, slices.Max(shares))]
	if s := slipBetween(w.Text, likeliest); s.read != "" && s.printed != "" && (w.Confidence < doubted || p.explains[s] >= habit) {
		return likeliest
	}
	return w.Text
}

// correctLines returns the lines in which a word was corrected. Unlike the
// paper it keeps only the better half, those with the fewest unknown words left,
// since the others would teach the old mistakes again.
func correctLines(lines []Line, readings [][]page.Box, set *lexicon.Set) []Line {
	p := pageOf(readings)
	language := set.Read(p).Language
	if !set.Has(language) {
		return nil
	}
	errors := newProfile(p.Boxes, func(word string) []string { return set.Corrections(language, word) })
	var corrected []Line
	unknown := map[string]float64{}
	for i, l := range lines {
		words, left := slices.Clone(readings[i]), 0
		for k, w := range words {
			if words[k].Text = errors.correct(w); !set.Known(language, words[k].Text) {
				left += score.Length(words[k].Text)
			}
		}
		if text := dropped.Replace(tidy(textOf(words))); text != l.Text {
			l.Text, unknown[text] = text, float64(left)/float64(score.Length(text))
			corrected = append(corrected, l)
		}
	}
	slices.SortStableFunc(corrected, func(a, b Line) int { return cmp.Compare(unknown[a.Text], unknown[b.Text]) })
	return corrected[:(len(corrected)+1)/2]
}
