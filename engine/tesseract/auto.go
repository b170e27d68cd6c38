package tesseract

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"catchword/engine/internal/misread"
	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/tessdata"
	"catchword/engine/tesseract/lstm"
)

const (
	fewestAutoLines = 20
	mostAutoLines   = 2000 // their readings are held in memory, and more add nothing to a book's own errors
	mostAutoJudging = 50   // lines that are not learned from, and show confidence and lexicality
)

// onOwnReading is the paper's fully automatic method (section 5): one training
// on the start model's reading as it is, and one on lines where the lexicon has
// corrected it.
func (s *session) onOwnReading(ctx context.Context) (t Tuning, best *tessdata.Recognizer, err error) {
	if len(s.unlabelled) < fewestAutoLines {
		return t, nil, fmt.Errorf("tuning without transcriptions needs at least %d lines of OCR with their images, and there are %d",
			fewestAutoLines, len(s.unlabelled))
	}
	heldOut, err := s.fitTranscribed(ctx)
	if err != nil {
		return t, nil, err
	}
	heldOut, _ = spread(heldOut, mostHeldOut)
	if len(heldOut) < enoughHeldOut {
		heldOut = nil
	}
	others, lines := spread(s.unlabelled, min(len(s.unlabelled)/4, mostAutoJudging))
	lines, _ = spread(lines, mostAutoLines)
	read, readings, err := s.ownReading(ctx, lines)
	if err != nil {
		return t, nil, err
	}
	if len(read) == 0 {
		return t, nil, fmt.Errorf("the model %s reads nothing to learn from in these lines: try another, or transcribe some", s.start.Name)
	}
	runs := []trainingRun{{name: "own reading", lines: read}}
	corrected := slices.DeleteFunc(correctLines(read, readings, s.Lexicon), s.cramped)
	if len(corrected) >= enoughHeldOut {
		runs = append(runs, trainingRun{name: "corrected reading", lines: corrected})
	}
	for i := range runs {
		run := &runs[i]
		run.steps, run.checkpoints, run.pace = max(1, s.steps(run.lines[:min(len(run.lines), usualLines)])/2), 4, 0.5
		s.total += run.steps
	}
	t = Tuning{Trained: len(read), Corrected: len(corrected), HeldOut: len(heldOut), Skipped: len(s.Unlabelled) - len(others) - len(read)}
	t.Learned = lstm.LearnCharacters(s.model, textsOf(slices.Concat(read, corrected)))
	j, err := s.newJudge(heldOut, others)
	if err != nil {
		return t, nil, err
	}
	best, err = s.compete(ctx, &t, j, runs...)
	return t, best, err
}

// ownReading gives lines the text that the start model reads in them, and keeps those that can be trained on.
func (s *session) ownReading(ctx context.Context, lines []storedLine) (read []storedLine, readings [][]page.Box, err error) {
	err = s.readWithStart(ctx, lines, 0, func(some []storedLine, words [][]page.Box) error {
		for i, l := range some {
			l.Text = lstm.Normalise(textOf(words[i]))
			if lstm.Spellable(l.Text) && !s.cramped(l) {
				read, readings = append(read, l), append(readings, words[i])
			}
		}
		return nil
	})
	return read, readings, err
}

// slipBetween is the slip between two words that are one edit apart.
func slipBetween(read, printed string) misread.Slip {
	if edits := misread.Between(read, printed); len(edits) > 0 {
		return edits[0].Slip
	}
	return misread.Slip{}
}

// A profile stands in for the paper's error profiler. It knows which words the
// lexicon suggests for each unknown one, and how many words each slip explains.
type profile struct {
	suggestions map[string][]string
	explains    misread.Profile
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
		var next misread.Profile
		for _, word := range unknown {
			for i, share := range p.shares(word) {
				next.Add(misread.Between(word, p.suggestions[word][i]), float32(share))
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
		shares[i] = prior + float64(p.explains.Count(slipBetween(word, s)))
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
	const (
		likely  = 0.6 // the least chance of a suggestion
		doubted = 0.8 // the confidence under which the OCR doubts a word
		habit   = 15  // the words that a slip must explain
	)
	shares := p.shares(w.Text)
	if len(shares) == 0 || slices.Max(shares) < likely {
		return w.Text
	}
	likeliest := p.suggestions[w.Text][slices.Index(shares, slices.Max(shares))]
	s := slipBetween(w.Text, likeliest)
	if s.Read != "" && s.Printed != "" && (w.Confidence < doubted || p.explains.Count(s) >= habit) {
		return likeliest
	}
	return w.Text
}

// correctLines returns the lines in which a word was corrected. Unlike the
// paper it keeps only the better half, those with the fewest unknown words left,
// since the others would teach the old mistakes again.
func correctLines(lines []storedLine, readings [][]page.Box, set *lexicon.Set) []storedLine {
	p := pageOf(readings)
	language := set.Read(p).Language
	if !set.Has(language) {
		return nil
	}
	errors := newProfile(p.Boxes, func(word string) []string { return set.Corrections(language, word) })
	var corrected []storedLine
	unknown := map[string]float64{}
	for i, l := range lines {
		words, left := slices.Clone(readings[i]), 0
		for k, w := range words {
			words[k].Text = errors.correct(w)
			if !set.Known(language, words[k].Text) {
				left += score.Length(words[k].Text)
			}
		}
		if text := lstm.Normalise(textOf(words)); text != l.Text {
			l.Text, unknown[text] = text, float64(left)/float64(score.Length(text))
			corrected = append(corrected, l)
		}
	}
	slices.SortStableFunc(corrected, func(a, b storedLine) int { return cmp.Compare(unknown[a.Text], unknown[b.Text]) })
	return corrected[:(len(corrected)+1)/2]
}
