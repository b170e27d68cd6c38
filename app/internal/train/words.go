package train

import (
	"context"

	"catchword/app/internal/assess"
	"catchword/app/internal/job"
	"catchword/app/internal/models"
	"catchword/assets"
)

// trainWords teaches the model of misread words, if held-out lines show a gain. Otherwise it stays as it was.
func (tr *Trainer) trainWords(
	ctx context.Context, f *models.File, t *models.Training, pages []*assess.Result, progress job.Progress,
) error {
	f.Words = tr.Models.Current().File.Words
	studies, err := tr.Proof.Studies(ctx, pages)
	if err != nil || len(studies) == 0 {
		return err
	}
	job.Report(progress, "Learning misread words", 0, 0)
	r, err := assets.Proofreading().Retrain(ctx, f.Words, studies, tr.Models.BaseLexicon())
	if err != nil {
		return err
	}
	f.Words, t.Words, t.Reasons = r.Lesson, r.Words, append(t.Reasons, r.Reason)
	return nil
}
