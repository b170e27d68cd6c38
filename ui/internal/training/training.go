//go:build !headless

package training

import (
	"context"
	"errors"
	"time"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/wording"
)

func (v *View) RetrainButton() paint.Button {
	if v.jobs.Running(session.RetrainingJob) != nil {
		return paint.Button{Text: "Retraining…"}
	}
	return paint.Button{Text: "Retrain", Key: keyboard.Key{Name: fyne.KeyR, With: keyboard.Ctrl}.String(), Tone: paint.Accent,
		Tap: v.Retrain,
		Tip: "Learn from your labels and transcriptions. You can go back to any earlier model in the Model view."}
}

func (v *View) Retrain() { v.Train("", func() {}) }

// Train fits the models by a method, or with "" by the present one.
func (v *View) Train(method string, then func()) {
	began := time.Now()
	v.jobs.Start(session.RetrainingJob, func(ctx context.Context, progress app.Progress) (func(), error) {
		t, err := v.collection.Train(ctx, method, progress)
		if errors.Is(err, app.ErrNothingToLearn) {
			return func() {
				const title = "There is nothing to learn from yet"
				v.notices.Offer(session.Offer{Text: title + ".", Button: "What to do", Act: func() {
					v.win.Tell(title, "Select a box in Pages and press T for text or N for noise, press R "+
						"to be led to the most doubtful boxes, or transcribe some lines in Lines. Then retrain.")
				}})
			}, nil
		}
		return func() {
			v.open.Reload(func() { v.win.Stopwatch.Ready("retrain", began) })
			if len(t.Reasons) > 0 && v.screen.View() != session.InModel {
				v.notices.Offer(session.Offer{Text: trainingNews(t), Kind: session.RetrainingJob, Button: "What changed",
					Act: func() { v.screen.Show(session.InModel) }})
			} else {
				v.notices.Say(trainingNews(t))
			}
			then()
		}, err
	})
}

func trainingNews(t app.Training) string {
	news := "Retrained on " + session.LearnedFrom(t) + "."
	switch {
	case t.Worse:
		return news + " The new model is worse: you can go back in the Model view."
	case t.TooFew:
		return news
	default:
		return news + " F1 for noise went from " + wording.FinePercent(t.Before.F1()) + " to " + wording.FinePercent(t.After.F1()) + "."
	}
}

func (v *View) paintReasons(p *paint.Pen, x, y, width float32) float32 {
	for _, reason := range v.trainings[v.inUse()].Reasons {
		p.Text(x, y+paint.Body.Leading()/2, "·", paint.Body)
		y = p.Paragraph(x+12, y, width-12, reason, paint.Body) + 4
	}
	return y
}
