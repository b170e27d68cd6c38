package reader

import (
	"context"
	"errors"
	"image"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"catchword/engine/page"
	"catchword/engine/reader/internal/network"
	"catchword/engine/score"
	"catchword/internal/linescale"
	"catchword/internal/stats"
)

// A Line is the image of a printed line with its true text.
type Line struct {
	image *image.Gray
	text  string
}

// NewLine keeps a small copy of an image such as [Reader.ReadLines] takes.
func NewLine(img *image.Gray, text string) Line {
	const keptHeight = network.Height * 6 / 5 // a little larger, so that varying it costs no sharpness
	return Line{linescale.Scale(img, keptHeight).Gray(), strings.Join(strings.Fields(norm.NFC.String(text)), " ")}
}

// TuneOptions say how long to tune. The zero value suits most books.
type TuneOptions struct {
	Steps    int // lines to show; 0 to choose by their number
	Progress func(done, total int)
}

// A Tuning tells how a reader was tuned.
type Tuning struct {
	Checkpoints []Checkpoint // the first is the reader as it was
	Kept        bool         // the last checkpoint was better than the first; else the old reader is returned
	Trained     int          // lines
	HeldOut     int          // lines of those that first judged the checkpoints
	Skipped     int          // lines whose image does not show their text
	Finishing   int          // steps after the last checkpoint, on the held-out lines too
	Learned     []string     // characters that the reader lacked
}

// A Checkpoint is how well the held-out lines were read after so many steps.
type Checkpoint struct {
	Step              int
	Error, Confidence float64
}

// The rate was set on held-out books of the sources, and the steps so that 60 lines take under ten seconds.
const (
	rate         = 0.005
	batchLines   = 4
	stepsForLine = 6
	fewestSteps  = 160
	mostSteps    = 20000
	checkpoints  = 3
	fewestLines  = 4 // one of them is held out
	heldOutShare = 5 // one line in so many
	mostHeldOut  = 60
)

// Tune returns a reader that has learned the type and the words of some lines, and any characters
// that they have. A fifth of the lines are held out at first. Unless those are then read with fewer errors,
// the old reader is returned; else they are learned too. The same lines give the same reader.
func (r *Reader) Tune(ctx context.Context, lines []Line, o TuneOptions) (*Reader, Tuning, error) {
	usable, err := r.believable(ctx, lines)
	if err != nil {
		return nil, Tuning{}, err
	}
	if len(usable) < fewestLines {
		return nil, Tuning{}, errors.New("tuning needs at least 4 transcribed lines whose images show their text, and gains from 15 on")
	}
	heldOut, train := holdOut(usable)
	t := Tuning{Trained: len(usable), HeldOut: len(heldOut), Skipped: len(lines) - len(usable)}
	s := &session{TuneOptions: o, random: rand.New(rand.NewPCG(1, 2))}
	s.reader, t.Learned = r.spelling(usable)
	s.reader = s.reader.Knowing(textsOf(train))
	s.trainer = network.NewTrainer(s.reader.network)
	if s.Steps <= 0 {
		s.Steps = min(max(stepsForLine*len(usable), fewestSteps), mostSteps)
	}
	t.Checkpoints = []Checkpoint{r.check(heldOut, 0)}
	for i := range checkpoints {
		if err := s.learn(ctx, train, s.Steps*(i+1)/(checkpoints+1)); err != nil {
			return nil, t, err
		}
		t.Checkpoints = append(t.Checkpoints, s.reader.check(heldOut, s.done))
	}
	t.Kept = t.Checkpoints[checkpoints].Error < t.Checkpoints[0].Error
	if !t.Kept {
		t.Learned = nil
		return r, t, nil
	}
	t.Finishing = s.Steps - s.done
	if err := s.learn(ctx, slices.Concat(usable, heldOut), s.Steps); err != nil {
		return nil, t, err
	}
	return s.reader.Knowing(textsOf(heldOut)), t, nil
}

// believable leaves out the lines that are read far worse than the others, since their images cannot show their texts.
func (r *Reader) believable(ctx context.Context, lines []Line) ([]Line, error) {
	const hopeless, farWorse = 0.5, 2.5 // errors for each character; times the median
	lines = slices.DeleteFunc(slices.Clone(lines), func(l Line) bool { return l.text == "" })
	read, err := r.ReadLines(ctx, imagesOf(lines))
	if err != nil || len(lines) == 0 {
		return nil, err
	}
	rates := make([]float64, len(lines))
	for i, l := range lines {
		errors, chars := errorsIn(read[i], l.text)
		rates[i] = float64(errors) / float64(max(chars, 1))
	}
	limit := max(hopeless, farWorse*stats.Quantile(slices.Clone(rates), 0.5))
	var kept []Line
	for i, l := range lines {
		if rates[i] <= limit {
			kept = append(kept, l)
		}
	}
	return kept, nil
}

// errorsIn counts as the corpus does, so learning to write s for ſ is no gain.
func errorsIn(words []page.Box, truth string) (errors, chars int) {
	truth = score.Corpus.Apply(truth)
	return score.CodePointDistance(truth, score.Corpus.Apply(textOf(words))), len([]rune(truth))
}

func holdOut(lines []Line) (heldOut, rest []Line) {
	every := min(max(heldOutShare, len(lines)/mostHeldOut), len(lines))
	for i, l := range lines {
		if i%every == every/2 {
			heldOut = append(heldOut, l)
		} else {
			rest = append(rest, l)
		}
	}
	return heldOut, rest
}

// spelling returns a copy of the reader, with its own network, that can write every character of the lines.
func (r *Reader) spelling(lines []Line) (wider *Reader, added []string) {
	wider = &Reader{alphabet: slices.Clone(r.alphabet), language: r.language, known: r.known}
	var like []int
	for _, char := range norm.NFD.String(strings.Join(textsOf(lines), "")) {
		if !slices.Contains(wider.alphabet, char) {
			wider.alphabet = append(wider.alphabet, char)
			like = append(like, 1+slices.Index(r.alphabet, likeOf(char, r.alphabet)))
			added = append(added, string(char))
		}
	}
	wider.network = r.network.Widened(like)
	return wider, added
}

// likeOf returns a known character from which a new one may start.
func likeOf(char rune, known []rune) rune {
	plain := []rune(norm.NFKD.String(string(char)))[0]
	for _, like := range []rune{map[rune]rune{'\'': '’', '¬': '-'}[char], plain, unicode.ToLower(char), unicode.ToUpper(char)} {
		if slices.Contains(known, like) {
			return like
		}
	}
	if unicode.IsMark(char) && slices.Contains(known, '\u0303') {
		return '\u0303'
	}
	return known[len(known)-1]
}

func (r *Reader) check(lines []Line, step int) Checkpoint {
	var errors, chars int
	var words []page.Box
	for i, read := range r.read(imagesOf(lines)) {
		e, n := errorsIn(read, lines[i].text)
		errors, chars, words = errors+e, chars+n, append(words, read...)
	}
	return Checkpoint{step, float64(errors) / float64(max(chars, 1)), page.MeanConfidence(words)}
}

func textsOf(lines []Line) []string {
	texts := make([]string, len(lines))
	for i, l := range lines {
		texts[i] = l.text
	}
	return texts
}

func imagesOf(lines []Line) []*image.Gray {
	images := make([]*image.Gray, len(lines))
	for i, l := range lines {
		images[i] = l.image
	}
	return images
}
