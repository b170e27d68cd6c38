package tesseract

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"catchword/engine/files"
	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/engine/tessdata"
	"catchword/engine/tesseract/lstm"
)

// TuneOptions say what to tune, and on which lines.
type TuneOptions struct {
	From   string // a model's name, or a file
	Output string // the file to write
	Lines  []Line // transcribed
	// MoreLines, if set, passes further transcribed lines to add, one at a time,
	// so that they need not all be in memory. It stops at add's first error.
	MoreLines func(add func(Line) error) error
	// Unlabelled are other lines of the book; their Text is not used. Some
	// show each checkpoint's confidence and lexicality.
	Unlabelled []Line
	// Auto trains on the start model's reading of Unlabelled. Lines, if there
	// are enough, then only judge the checkpoints.
	Auto    bool
	Lexicon *lexicon.Set // may be nil
	Steps   int          // 0 to choose by the number of lines and the size of the network
	Jobs    int          // with 2 or more, Auto's two trainings run side by side
	// WorkDir, if set, is a folder in which an unfinished tuning leaves its work.
	// A later call with the same model, lines and steps goes on from there.
	WorkDir  string
	Progress func(stage string, done, total int)
}

// How many transcribed lines are held out to judge the checkpoints.
const (
	heldOutShare  = 6  // one line in this many
	mostHeldOut   = 60 // more only cost time
	enoughHeldOut = 5  // of few lines up to a third are held out, to come near this
	fewestHeldOut = 3  // with fewer, confidence and lexicality judge better
)

// A session is one tuning under way.
type session struct {
	TuneOptions
	start   tessdata.Model
	model   *tessdata.Recognizer // the start model, and later what it has been taught to spell
	scratch workplace
	saved   savedWork

	file                    *lineFile
	transcribed, unlabelled []storedLine
	offered                 int // transcribed lines, usable or not

	mu                   sync.Mutex
	done, resumed, total int // steps
}

// Tune fine-tunes a model and writes the best checkpoint, which may be the
// start model itself (Springmann, sections 5 and 6). The same lines give the
// same model. If it fails or is cancelled, Output is left as it was.
func Tune(ctx context.Context, o TuneOptions) (Tuning, error) {
	s := &session{TuneOptions: o}
	defer s.close()
	if err := s.open(); err != nil {
		return Tuning{}, err
	}
	original, err := os.ReadFile(s.start.Path)
	if err != nil {
		return Tuning{}, err
	}
	if err := s.storeLines(ctx); err != nil {
		return Tuning{}, err
	}
	if s.WorkDir != "" {
		_, _ = fmt.Fprintf(s.file.digest, "%v %d %d %s", s.Auto, s.Steps, len(s.transcribed), original) // a hash takes everything
		s.saved = savedWork(filepath.Join(s.WorkDir, fmt.Sprintf("%s%.12x", savedPrefix, s.file.digest.Sum(nil))))
	}
	method := s.onTranscriptions
	if o.Auto {
		method = s.onOwnReading
	}
	t, best, err := method(ctx)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return Tuning{}, err
	}
	t.From, t.Resumed = s.start.Name, s.resumed
	file := original
	if best != nil {
		file = best.File()
	} else {
		t.Learned = nil
	}
	err = files.WriteAtomic(o.Output, func(w io.Writer) error {
		_, err := w.Write(file)
		return err
	})
	if err == nil {
		s.saved.discard()
	}
	return t, err
}

// open finds out what it can before minutes are spent.
func (s *session) open() (err error) {
	if err := CheckTuning(); err != nil {
		return err
	}
	s.start, err = tessdata.Find(s.From)
	if err != nil {
		return err
	}
	s.model, err = s.start.Recognizer()
	if err != nil {
		return err
	}
	if err := checkOutput(s.Output, s.start.Path); err != nil {
		return err
	}
	s.scratch, err = newWorkplace()
	if err != nil {
		return err
	}
	// The temporary folder may be in memory, so the lines go to WorkDir if they can.
	if s.WorkDir != "" && os.MkdirAll(s.WorkDir, 0o700) == nil {
		s.file, _ = newLineFile(s.WorkDir) // a folder that cannot be written only prevents resuming
	}
	if s.file == nil {
		s.WorkDir = ""
		s.file, err = newLineFile(s.scratch.Dir)
	}
	return err
}

func (s *session) close() {
	if s.file != nil {
		s.file.close()
	}
	s.scratch.Remove()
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

// storeLines writes to the disk the lines that have an image and, if they are
// transcribed, a text that Tesseract can spell.
func (s *session) storeLines(ctx context.Context) error {
	for _, l := range s.Unlabelled {
		if l.pictured() {
			l.Text = ""
			stored, err := s.file.add(l)
			if err != nil {
				return err
			}
			s.unlabelled = append(s.unlabelled, stored)
		}
	}
	add := func(l Line) error {
		s.offered++
		l.Text = lstm.Normalise(l.Text)
		if !l.pictured() || !lstm.Spellable(l.Text) {
			return nil
		}
		stored, err := s.file.add(l)
		s.transcribed = append(s.transcribed, stored)
		return cmp.Or(err, ctx.Err())
	}
	for _, l := range s.Lines {
		if err := add(l); err != nil {
			return err
		}
	}
	if s.MoreLines == nil {
		return nil
	}
	return s.MoreLines(add)
}

// onTranscriptions is the paper's nearly automatic method. It departs in its
// last step: the held-out lines, once they have chosen a checkpoint, are
// learned too, since a curator took the trouble to transcribe them.
func (s *session) onTranscriptions(ctx context.Context) (t Tuning, best *tessdata.Recognizer, err error) {
	const judgingLines = 40 // without a text; half as many are enough beside held-out lines
	lines, err := s.fitTranscribed(ctx)
	if err != nil {
		return t, nil, err
	}
	if len(lines) == 0 {
		return t, nil, fmt.Errorf("none of the %d transcribed lines can be trained on: each needs a place on an image that shows its text, "+
			"written from left to right", s.offered)
	}
	heldOut, train := spread(lines, heldOutOf(len(lines)))
	others, _ := spread(s.unlabelled, judgingLines/2)
	if heldOut == nil {
		others, _ = spread(s.unlabelled, judgingLines)
	}
	if heldOut == nil && others == nil {
		others = lines // a poor judge, but the only one
	}
	j, err := s.newJudge(heldOut, others)
	if err != nil {
		return t, nil, err
	}
	t = Tuning{Trained: len(lines), Skipped: s.offered - len(lines), HeldOut: len(heldOut)}
	t.Learned = lstm.LearnCharacters(s.model, textsOf(lines))
	lstm.LearnWords(s.model, textsOf(train))

	s.total = s.steps(lines)
	finishing := min(s.total/4, mostFinishing*len(heldOut))
	best, err = s.compete(ctx, &t, j, trainingRun{name: "transcriptions", lines: train, steps: s.total - finishing, checkpoints: 5, pace: 1})
	if err != nil {
		return t, nil, err
	}
	if best == nil || finishing == 0 {
		s.advance(finishing)
		return t, best, nil
	}
	lstm.LearnWords(best, textsOf(heldOut))
	finished, err := s.train(ctx, best, trainingRun{
		name: "finishing", lines: slices.Concat(lines, heldOut, heldOut), steps: finishing, checkpoints: 2, pace: 0.5, lastOnly: true,
	}, j)
	// It has now seen the held-out lines. If it reads even those worse, the steps did harm.
	if err != nil || finished.checkpoints[0].Error > t.Checkpoints[t.Best].Error {
		return t, best, err
	}
	t.Finishing = finishing
	return t, finished.best, nil
}

// mostFinishing is the most steps, for each held-out line, that follow the choice of a checkpoint.
const mostFinishing = 20

// heldOutOf returns how many of so many lines are held out.
func heldOutOf(lines int) int {
	n := max(min(lines/heldOutShare, mostHeldOut), min(lines/3, enoughHeldOut))
	if n < fewestHeldOut {
		return 0
	}
	return n
}

// fitTranscribed returns the lines that can be trained on, each fitted to its text.
func (s *session) fitTranscribed(ctx context.Context) ([]storedLine, error) {
	const stage, savedEvery = "fitting", 2000 // lines
	var fitted []fittedLine
	if !s.saved.load(stage, &fitted) {
		fitted = nil
	}
	err := s.readWithStart(ctx, s.transcribed, len(fitted), func(some []storedLine, readings [][]page.Box) error {
		for i, l := range some {
			fitted = append(fitted, fit(l, readings[i]))
		}
		if len(fitted)%savedEvery == 0 || len(fitted) == len(s.transcribed) {
			return s.saved.save(stage, fitted)
		}
		return nil
	})
	return slices.DeleteFunc(believable(fitted), s.cramped), err
}

func (s *session) cramped(l storedLine) bool {
	return lstm.Cramped(l.Box.Size(), l.Text, s.model.Height())
}

// readWithStart has the start model read the lines from the first on, some at a time.
func (s *session) readWithStart(ctx context.Context, lines []storedLine, first int, use func([]storedLine, [][]page.Box) error) error {
	const stage, atOnce = "Reading the lines", 100
	done := first
	for some := range slices.Chunk(lines[first:], atOnce) {
		s.tell(stage, done, len(lines))
		images, err := s.file.images(some)
		if err != nil {
			return err
		}
		readings, err := ReadBlackOnWhite(ctx, images, s.start.Path)
		if err != nil {
			return err
		}
		if err := use(some, readings); err != nil {
			return err
		}
		done += len(some)
		s.tell(stage, done, len(lines))
	}
	return nil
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
