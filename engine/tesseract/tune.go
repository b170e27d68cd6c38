package tesseract

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"catchword/engine/files"
	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/engine/tessdata"
)

// TuneOptions say what to tune, and on which lines.
type TuneOptions struct {
	From   string // an installed model's name, or a file
	Output string // the file to write
	Lines  []Line // transcribed
	// Unlabelled are other lines of the book; their Text is not used. Some
	// show each checkpoint's confidence and lexicality.
	Unlabelled []Line
	// Auto trains on the start model's reading of Unlabelled. Lines, if there
	// are enough, then only judge the checkpoints.
	Auto     bool
	Lexicon  *lexicon.Set // may be nil
	Steps    int          // 0 to choose by the number of lines and the size of the network
	Jobs     int          // with 2 or more, Auto's two trainings run side by side
	Progress func(stage string, done, total int)
}

const (
	fewestHeldOut = 5  // fewer lines cannot tell checkpoints apart
	mostHeldOut   = 60 // more only cost time
	heldOutShare  = 6  // one line in this many
)

// A session is one tuning under way.
type session struct {
	TuneOptions
	dir   string
	start tessdata.Model
	model *tessdata.Recognizer // the start model, and later what it has been taught to spell

	mu          sync.Mutex
	done, total int // steps
}

// Tune fine-tunes a model and writes the best checkpoint, which may be the
// start model itself (Springmann, sections 5 and 6). The same lines give the
// same model. If it fails or is cancelled, Output is left as it was.
func Tune(ctx context.Context, o TuneOptions) (Tuning, error) {
	s := &session{TuneOptions: o}
	if err := s.open(); err != nil {
		return Tuning{}, err
	}
	defer func() { _ = os.RemoveAll(s.dir) }() // nothing more can be done about it
	tune := s.onTranscriptions
	if o.Auto {
		tune = s.onOwnReading
	}
	t, best, err := tune(ctx)
	if err != nil {
		return Tuning{}, err
	}
	var file []byte
	if t.From = s.start.Name; t.Best > 0 {
		file = best.File()
	} else if file, err = os.ReadFile(s.start.Path); err != nil {
		return Tuning{}, err
	} else {
		t.Learned = nil
	}
	if err := ctx.Err(); err != nil {
		return Tuning{}, err
	}
	return t, files.WriteAtomic(o.Output, func(w io.Writer) error {
		_, err := w.Write(file)
		return err
	})
}

// open finds out what it can before minutes are spent.
func (s *session) open() (err error) {
	if err := CheckTuning(); err != nil {
		return err
	}
	if s.start, err = tessdata.Find(s.From); err != nil {
		return err
	}
	if s.model, err = s.start.Recognizer(); err != nil {
		return err
	}
	if err := checkOutput(s.Output, s.start.Path); err != nil {
		return err
	}
	s.dir, err = os.MkdirTemp("", "catchword-tune-")
	return err
}

func checkOutput(path, start string) error {
	if err := checkFileName(path); err != nil {
		return err
	}
	if info, err := os.Stat(path); err == nil {
		if from, err := os.Stat(start); info.IsDir() || err == nil && os.SameFile(info, from) {
			return fmt.Errorf("%s is a folder or the start model: give the tuned model another name", path)
		}
	}
	dir := filepath.Dir(path)
	for _, err := os.Stat(dir); errors.Is(err, os.ErrNotExist) && dir != filepath.Dir(dir); _, err = os.Stat(dir) {
		dir = filepath.Dir(dir)
	}
	probe, err := os.CreateTemp(dir, ".catchword-")
	if err != nil {
		return fmt.Errorf("%s cannot be written: %w", path, err)
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// onTranscriptions is the paper's nearly automatic method. It departs in its
// last step: the held-out lines, once they have chosen a checkpoint, are
// learned too, since a curator took the trouble to transcribe them.
func (s *session) onTranscriptions(ctx context.Context) (t Tuning, best *tessdata.Recognizer, err error) {
	lines, err := s.transcribed(ctx)
	if err != nil {
		return t, nil, err
	}
	if len(lines) == 0 {
		return t, nil, fmt.Errorf("none of the %d transcribed lines can be trained on: each needs an image that shows its text, written from left to right", len(s.Lines))
	}
	t.Trained, t.Skipped = len(lines), len(s.Lines)-len(lines)
	var heldOut []Line
	train := lines
	if n := min(len(lines)/heldOutShare, mostHeldOut); n >= fewestHeldOut {
		heldOut, train = spread(lines, n)
	}
	others, _ := spread(pictured(s.Unlabelled), 20)
	if heldOut == nil {
		if others, _ = spread(pictured(s.Unlabelled), 40); others == nil {
			others, _ = spread(lines, 40) // a poor judge, but the only one
		}
	}
	j := s.newJudge(heldOut, others)
	t.HeldOut, t.Learned = len(heldOut), learnCharacters(s.model, lines)
	learnWords(s.model, train)

	s.total = s.steps(lines)
	c := course{name: "transcriptions", lines: train, steps: s.total, lessons: 5, pace: 1}
	if heldOut != nil {
		c.steps -= s.total / 4
	}
	candidates, err := s.compare(ctx, j, c)
	if err != nil {
		return t, nil, err
	}
	if best = t.choose(candidates); t.Best == 0 || heldOut == nil {
		s.advance(s.total - c.steps)
		return t, best, nil
	}
	t.Finishing = s.total - c.steps
	learnWords(best, heldOut)
	finish := course{name: "finishing", lines: slices.Concat(lines, heldOut, heldOut), steps: t.Finishing, lessons: 2, pace: 0.5}
	err = s.teach(ctx, best, finish, func(_ int, model *tessdata.Recognizer) error {
		best = model
		return nil
	})
	return t, best, err
}

// transcribed returns the lines that can be trained on, each fitted to its text.
func (s *session) transcribed(ctx context.Context) ([]Line, error) {
	var lines []Line
	for _, l := range pictured(s.Lines) {
		if l.Text = dropped.Replace(tidy(l.Text)); spellable(l.Text) {
			lines = append(lines, l)
		}
	}
	if len(lines) == 0 {
		return nil, nil
	}
	readings, err := s.readFirst(ctx, lines)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(fitLines(lines, readings), s.cramped), nil
}

// cramped reports whether the line is too narrow for its text.
func (s *session) cramped(l Line) bool {
	return l.box().Dx()*s.model.Height() < narrowest*len(characters(l.Text))*l.box().Dy()
}

// readFirst reads lines with the start model.
func (s *session) readFirst(ctx context.Context, lines []Line) (readings [][]page.Box, err error) {
	const stage = "Reading the lines"
	s.tell(stage, 0, len(lines))
	for some := range slices.Chunk(lines, 50) {
		read, err := ReadLines(ctx, cuts(some), s.start.Path)
		if err != nil {
			return nil, err
		}
		readings = append(readings, read...)
		s.tell(stage, len(readings), len(lines))
	}
	return readings, nil
}

func (s *session) tell(stage string, done, total int) {
	if s.Progress != nil {
		s.Progress(stage, done, total)
	}
}

func (s *session) advance(steps int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.done += steps
	s.tell("Training", s.done, s.total)
}

// pictured returns the lines whose images could be lines of print.
func pictured(lines []Line) []Line {
	return slices.DeleteFunc(slices.Clone(lines), func(l Line) bool {
		b := l.box()
		return b.Dy() < 8 || b.Dx() < 4 || b.Dx() > 150*b.Dy()
	})
}

func cuts(lines []Line) []*image.Gray {
	images := make([]*image.Gray, len(lines))
	for i, l := range lines {
		images[i] = crop(l.Image, l.box())
	}
	return images
}

// spread picks n lines at even intervals, and so from all over the book.
func spread(lines []Line, n int) (picked, rest []Line) {
	for i, l := range lines {
		if (i+1)*n/len(lines) > i*n/len(lines) {
			picked = append(picked, l)
		} else {
			rest = append(rest, l)
		}
	}
	return picked, rest
}
