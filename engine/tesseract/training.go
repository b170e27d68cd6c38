package tesseract

import (
	"context"
	"math"
	"math/rand/v2"

	"golang.org/x/sync/errgroup"

	"catchword/engine/tessdata"
	"catchword/engine/tesseract/lstm"
)

// Learning rates. The last layer, where new characters begin as copies of
// others, must move faster than the layers that see shapes.
const innerRate, outputRate = 0.0008, 0.004

// longestLesson bounds the lines that are in memory at once, and the steps that
// an interruption loses. Starting lstmtraining costs as much as about five steps.
const longestLesson = 250

// usualLines is the most that Springmann asks a curator to transcribe.
const usualLines = 85

// A trainingRun is some steps on the same lines, with checkpoints at even intervals.
type trainingRun struct {
	name               string
	lines              []storedLine
	steps, checkpoints int
	pace               float64 // scales the learning rates
	lastOnly           bool    // only the last checkpoint is judged
}

// A runState is how far a run has come. It is saved after every lesson.
type runState struct {
	Lessons     int
	Trainer     lstm.State
	Mean, Best  []byte // networks; Best is that of the best checkpoint
	Checkpoints []Checkpoint
}

// A runResult is the checkpoints of a run, and the model of the best of them.
type runResult struct {
	checkpoints []Checkpoint
	best        *tessdata.Recognizer
}

// steps is how long to train: twelve times over each line, or less if that
// would take more than about three minutes for 85 lines. It counts work and not
// time, so that a busy machine makes the same model.
func (s *session) steps(lines []storedLine) int {
	const (
		rounds, fewest = 12, 100
		threeMinutes   = 9e11 // of work, in columns times weights
		rowWeights     = 9000 // the first layers cost as much for each row of pixels, though they have few weights
	)
	if s.Steps > 0 {
		return s.Steps
	}
	var columns float64
	for _, l := range lines {
		columns += float64(l.Box.Dx()*s.model.Height()) / float64(l.Box.Dy()*len(lines))
	}
	work := columns * float64(s.model.Weights()+rowWeights*s.model.Height())
	affordable := threeMinutes / work * math.Sqrt(max(1, float64(len(lines))/usualLines))
	return max(fewest, min(rounds*len(lines), int(affordable))/20*20)
}

// train takes a model through a run, or through what is left of it.
//
// A checkpoint is a running mean of the weights after each lesson, in which
// lesson k, counted from 0, has the share 3/(k+3). Single steps scatter the
// weights round a good place, and their mean reads better than any of them.
func (s *session) train(ctx context.Context, from *tessdata.Recognizer, run trainingRun, j *judge) (runResult, error) {
	mean, err := from.WithNetwork(from.Network()) // a copy, since runs may go side by side
	if err != nil {
		return runResult{}, err
	}
	mean.SetRates(float32(run.pace*innerRate), float32(run.pace*outputRate))
	trainer, err := lstm.NewTrainer(s.scratch.Path(run.name), mean)
	if err != nil {
		return runResult{}, err
	}
	var state runState
	if s.saved.load(run.name, &state) {
		mean, err = s.resume(from, trainer, state)
		if err != nil {
			return runResult{}, err
		}
	} else {
		state = runState{}
	}

	checkpoints := min(run.checkpoints, run.steps)
	between := (run.steps + checkpoints*longestLesson - 1) / (checkpoints * longestLesson) // lessons between checkpoints
	for lessons := checkpoints * between; state.Lessons < lessons; {
		first, end := state.Trainer.Steps, run.steps*(state.Lessons+1)/lessons
		lesson, err := s.lesson(ctx, run.lines, first, end)
		if err != nil {
			return runResult{}, err
		}
		now, err := trainer.Train(ctx, lesson)
		if err != nil {
			return runResult{}, err
		}
		mean, err = mean.Blend(now, 3/float64(state.Lessons+3))
		if err != nil {
			return runResult{}, err
		}
		state.Lessons, state.Mean = state.Lessons+1, mean.Network()
		if state.Lessons == lessons || state.Lessons%between == 0 && !run.lastOnly {
			checkpoint, err := s.judgeModel(ctx, j, mean, run.name)
			if err != nil {
				return runResult{}, err
			}
			checkpoint.Series, checkpoint.Step = run.name, end
			state.addCheckpoint(checkpoint)
		}
		state.Trainer, err = trainer.State()
		if err != nil {
			return runResult{}, err
		}
		if err := s.saved.save(run.name, state); err != nil {
			return runResult{}, err
		}
		s.advance(end - first)
	}
	best, err := from.WithNetwork(state.Best)
	return runResult{state.Checkpoints, best}, err
}

// resume sets the trainer where a saved run stopped, and returns the run's mean.
func (s *session) resume(from *tessdata.Recognizer, trainer *lstm.Trainer, state runState) (*tessdata.Recognizer, error) {
	if err := trainer.Restore(state.Trainer); err != nil {
		return nil, err
	}
	s.mu.Lock()
	s.resumed += state.Trainer.Steps
	s.mu.Unlock()
	s.advance(state.Trainer.Steps)
	return from.WithNetwork(state.Mean)
}

// addCheckpoint records the figures of the present mean, and keeps the mean if none was better.
func (r *runState) addCheckpoint(c Checkpoint) {
	r.Checkpoints = append(r.Checkpoints, c)
	if bestOf(r.Checkpoints) == len(r.Checkpoints)-1 {
		r.Best = r.Mean
	}
}

// lesson returns the samples of the steps from first up to end. Each round over
// the lines has an order of its own. All chance follows from the step's number,
// so a run that is resumed sees what it would have seen.
func (s *session) lesson(ctx context.Context, lines []storedLine, first, end int) ([]lstm.Sample, error) {
	var samples []lstm.Sample
	var order []int
	for step := first; step < end; step++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		round, place := step/len(lines), step%len(lines)
		if step == first || place == 0 {
			order = rand.New(rand.NewPCG(uint64(round), 0)).Perm(len(lines))
		}
		l, err := s.file.load(lines[order[place]])
		if err != nil {
			return nil, err
		}
		samples = append(samples, l.varied(s.model.Height(), rand.New(rand.NewPCG(uint64(step), uint64(len(lines))))))
	}
	return samples, nil
}

// judgeModel writes a model into the folder of its run, and has it judged.
func (s *session) judgeModel(ctx context.Context, j *judge, model *tessdata.Recognizer, run string) (Checkpoint, error) {
	name := run + "/judged" + tessdata.Extension
	if err := s.scratch.write(name, model.File()); err != nil {
		return Checkpoint{}, err
	}
	return j.judge(ctx, s.scratch.Path(name))
}

// compete judges the start model and the checkpoints of every run, and records
// them in t. It returns the best model, or nil if that is the start model.
func (s *session) compete(ctx context.Context, t *Tuning, j *judge, runs ...trainingRun) (*tessdata.Recognizer, error) {
	s.advance(0)
	start, err := j.judge(ctx, s.start.Path)
	if err != nil {
		return nil, err
	}
	results := make([]runResult, len(runs))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(1, s.Jobs))
	for i, run := range runs {
		group.Go(func() (err error) {
			results[i], err = s.train(ctx, s.model, run, j)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	t.Checkpoints = []Checkpoint{start}
	var best *tessdata.Recognizer
	for _, r := range results {
		first := len(t.Checkpoints)
		t.Checkpoints = append(t.Checkpoints, r.checkpoints...)
		t.Best = choose(t.Checkpoints)
		if t.Best >= first {
			best = r.best
		}
	}
	return best, nil
}
