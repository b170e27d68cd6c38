//go:build !headless

package ui

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"catchword/app"
)

// A job is long work, with progress and Cancel in the status bar.
type job struct {
	name        string
	cancel      context.CancelFunc
	cancelled   bool
	stage       string
	stageBegan  time.Time
	done, total int
}

// progressEvery is the shortest time between two paintings of a stage's progress.
const progressEvery = 150 * time.Millisecond

// running is the job of that name, or nil.
func (d *desk) running(name string) *job {
	if i := slices.IndexFunc(d.jobs, func(j *job) bool { return j.name == name }); i >= 0 {
		return d.jobs[i]
	}
	return nil
}

// news says how far a job has come.
func (j *job) news() string {
	switch {
	case j.cancelled:
		return "Stopping…"
	case j.total > 0:
		return joined(j.stage+": "+number(j.done)+" of "+number(j.total), timeLeft(time.Since(j.stageBegan), j.done, j.total))
	default:
		return cmp.Or(j.stage, j.name) + "…"
	}
}

// start runs work as a job, unless one of that name is running. What work
// returns runs on Fyne's thread if there was no error.
func (d *desk) start(name string, work func(context.Context, app.Progress) (then func(), err error)) {
	if d.running(name) != nil {
		d.say(name + " is already under way.")
		return
	}
	ctx, cancel := context.WithCancel(d.ctx)
	j := &job{name: name, cancel: cancel}
	d.jobs, d.message = append(d.jobs, j), ""
	d.refresh()
	edits := d.lastEdit
	d.background(func() func() {
		defer cancel()
		<-edits // it is to see all that the curator has done
		then, err := work(ctx, d.progressOf(j))
		ledger := readLedger(d.collection)
		return func() {
			d.jobs = slices.DeleteFunc(d.jobs, func(other *job) bool { return other == j })
			d.ledger = ledger
			switch {
			case err == nil:
				then()
			case j.cancelled || errors.Is(err, context.Canceled):
				d.say(name + " was cancelled.")
			default:
				d.fail(name+" failed", err)
			}
			d.refresh()
		}
	})
}

func (d *desk) progressOf(j *job) app.Progress {
	var mu sync.Mutex
	var lastStage string
	var last time.Time
	return func(stage string, done, total int) {
		mu.Lock()
		defer mu.Unlock()
		if stage == lastStage && time.Since(last) < progressEvery {
			return
		}
		lastStage, last = stage, time.Now()
		d.post(func() {
			if stage := capital(stage); stage != j.stage {
				j.stage, j.stageBegan = stage, time.Now()
			}
			j.done, j.total = done, total
			if d.bottom.Refresh(); d.view == inModel {
				d.model.drawing.Refresh()
			}
		})
	}
}

func (d *desk) cancelJob(j *job) {
	j.cancelled = true
	j.cancel()
	d.refresh()
}

const retraining = "Retraining"

func (d *desk) retrain() { d.train("", func() {}) }

// train fits the models by a method, or with "" by the present one.
func (d *desk) train(method string, then func()) {
	began := time.Now()
	d.start(retraining, func(ctx context.Context, progress app.Progress) (func(), error) {
		t, err := d.collection.Train(ctx, method, progress)
		if errors.Is(err, app.ErrNothingToLearn) {
			return func() {
				d.tell("There is nothing to learn from yet", "Select a box in Pages and press T for text or N for noise, press R to be led to the most doubtful boxes, or transcribe some lines in Lines. Then retrain.")
			}, nil
		}
		return func() {
			d.reload(func() { d.stopwatch.ready("retrain", began) })
			d.say(trainingNews(t))
			then()
		}, err
	})
}

func learnedFrom(t app.Training) string {
	return cmp.Or(counts(counted{t.Labels, "label"}, counted{t.Lines, "line"}), count(t.Pages, "page"))
}

func trainingNews(t app.Training) string {
	news := "Retrained on " + learnedFrom(t) + "."
	switch {
	case t.Worse:
		return news + " The new model is worse: you can go back in the Model view."
	case t.TooFew:
		return news
	default:
		return news + " F1 for noise went from " + finePercent(t.Before.F1()) + " to " + finePercent(t.After.F1()) + "."
	}
}
