package tesseract

import (
	"context"
	"math"
	"math/rand/v2"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"catchword/engine/tessdata"
)

// Learning rates. The last layer, where new characters begin as copies of
// others, must move faster than the layers that see shapes.
const innerRate, outputRate = 0.0008, 0.004

// A course is one training: some lessons on the same lines, with a checkpoint after each.
type course struct {
	name           string
	lines          []Line
	steps, lessons int
	pace           float64 // scales the learning rates
}

// steps is how long to train: twelve times over each line, or less if that
// would take more than about three minutes for 85 lines. It counts work and not
// time, so that a busy machine makes the same model.
func (s *session) steps(lines []Line) int {
	if s.Steps > 0 {
		return s.Steps
	}
	var columns float64
	for _, l := range lines {
		columns += float64(l.box().Dx()*s.model.Height()) / float64(l.box().Dy()*len(lines))
	}
	// The first layers cost far more than their few weights, being applied to every row.
	work := columns * float64(s.model.Weights()+9000*s.model.Height())
	affordable := 9e11 / work * math.Sqrt(max(1, float64(len(lines))/85))
	return max(100, min(12*len(lines), int(affordable))/20*20)
}

// teach takes a model through a course, and calls saved with each checkpoint.
//
// A checkpoint is a running mean of the weights after each lesson, in which
// later lessons count for more. Single steps scatter the weights round a good
// place, and their mean reads better than any of them.
func (s *session) teach(ctx context.Context, from *tessdata.Recognizer, c course, saved func(step int, model *tessdata.Recognizer) error) error {
	mean, err := from.Blend(from, 0) // a copy, since courses may run side by side
	if err != nil {
		return err
	}
	mean.SetRates(float32(c.pace*innerRate), float32(c.pace*outputRate))
	t, err := newTrainer(filepath.Join(s.dir, c.name), mean)
	if err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(uint64(len(c.lines)), 1))
	var order []int
	for k := range min(c.lessons, c.steps) {
		lesson := make([]Line, (c.steps-t.steps)/(min(c.lessons, c.steps)-k))
		for i := range lesson {
			if len(order) == 0 {
				order = random.Perm(len(c.lines))
			}
			l := c.lines[order[0]]
			lesson[i], order = Line{Image: vary(l, from.Height(), random), Text: l.Text}, order[1:]
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		now, err := t.train(ctx, lesson)
		if err != nil {
			return err
		}
		if mean, err = mean.Blend(now, 3/float64(k+3)); err != nil {
			return err
		}
		if err := saved(t.steps, mean); err != nil {
			return err
		}
		s.advance(len(lesson))
	}
	return nil
}

// A candidate is a checkpoint with its model, which is nil for the start model.
type candidate struct {
	Checkpoint
	model *tessdata.Recognizer
}

// compare runs the courses and judges the start model and every checkpoint.
func (s *session) compare(ctx context.Context, j *judge, courses ...course) ([]candidate, error) {
	s.advance(0)
	start, err := j.judge(ctx, s.start.Path)
	if err != nil {
		return nil, err
	}
	series := make([][]candidate, len(courses))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(1, s.Jobs))
	for i, c := range courses {
		group.Go(func() error {
			return s.teach(ctx, s.model, c, func(step int, model *tessdata.Recognizer) error {
				path := filepath.Join(s.dir, c.name, "judged"+tessdata.Extension)
				if err := writeScratch(path, model.File()); err != nil {
					return err
				}
				checkpoint, err := j.judge(ctx, path)
				checkpoint.Series, checkpoint.Step = c.name, step
				series[i] = append(series[i], candidate{checkpoint, model})
				return err
			})
		})
	}
	err = group.Wait()
	candidates := []candidate{{Checkpoint: start}}
	for _, some := range series {
		candidates = append(candidates, some...)
	}
	return candidates, err
}
