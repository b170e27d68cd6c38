//go:build !headless

package session

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"catchword/app"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// Jobs runs long work. Each job has progress and Cancel in the status bar.
type Jobs struct {
	All        []*Job
	Progressed Signal[*Job]

	win     *shell.Window
	screen  Screen
	tasks   *Tasks
	notices *Notices
	edits   *Edits
}

// A Job is long work, with progress and Cancel in the status bar.
type Job struct {
	Name        string
	cancel      context.CancelFunc
	Cancelled   bool
	stage       string
	stageBegan  time.Time
	Done, Total int
	Ended       func(error) // is called last, however the job ends; optional
}

// ProgressEvery is the shortest time between two paintings of a stage's progress.
const ProgressEvery = 150 * time.Millisecond

// Running is the job of that name, or nil.
func (js *Jobs) Running(name string) *Job {
	if i := slices.IndexFunc(js.All, func(j *Job) bool { return j.Name == name }); i >= 0 {
		return js.All[i]
	}
	return nil
}

// News says how far a job has come.
func (j *Job) News() string {
	switch {
	case j.Cancelled:
		return "Stopping…"
	case j.Total > 0:
		return wording.Joined(j.stage+": "+wording.Number(j.Done)+" of "+wording.Number(j.Total),
			wording.TimeLeft(time.Since(j.stageBegan), j.Done, j.Total))
	default:
		return cmp.Or(j.stage, j.Name) + "…"
	}
}

// Start runs work as a job, unless one of that name is running. What work
// returns runs on Fyne's thread if there was no error.
func (js *Jobs) Start(name string, work func(context.Context, app.Progress) (then func(), err error)) *Job {
	if js.Running(name) != nil {
		js.notices.Say(name + " is already under way.")
		return js.Running(name)
	}
	ctx, cancel := context.WithCancel(js.tasks.Ctx)
	j := &Job{Name: name, cancel: cancel}
	js.All, js.notices.Message = append(js.All, j), ""
	js.screen.Refresh()
	edits := js.tasks.LastEdit
	js.tasks.Go(func() func() {
		defer cancel()
		<-edits // it is to see all that the curator has done
		then, err := work(ctx, js.progressOf(j))
		totals := js.edits.count()
		return func() {
			js.All = slices.DeleteFunc(js.All, func(other *Job) bool { return other == j })
			js.edits.Totals = totals
			switch {
			case err == nil:
				then()
			case j.Cancelled || errors.Is(err, context.Canceled):
				js.notices.Say(name + " was cancelled.")
			default:
				cause, _, _ := strings.Cut(err.Error(), "\n")
				js.notices.Offer(Offer{Text: name + " failed: " + cause, Button: "Details", Failure: true, Act: func() {
					js.win.Fail(name+" failed", err)
				}})
			}
			if j.Ended != nil {
				j.Ended(err)
			}
			js.screen.Refresh()
		}
	})
	return j
}

func (js *Jobs) progressOf(j *Job) app.Progress {
	var mu sync.Mutex
	var lastStage string
	var last time.Time
	return func(stage string, done, total int) {
		mu.Lock()
		defer mu.Unlock()
		if stage == lastStage && time.Since(last) < ProgressEvery {
			return
		}
		lastStage, last = stage, time.Now()
		js.tasks.Post(func() {
			if stage := wording.Capital(stage); stage != j.stage {
				j.stage, j.stageBegan = stage, time.Now()
			}
			j.Done, j.Total = done, total
			js.screen.RefreshStatus()
			js.Progressed.send(j)
		})
	}
}

func (js *Jobs) Cancel(j *Job) {
	j.Cancelled = true
	j.cancel()
	js.screen.Refresh()
}

// Any reports whether a job is running.
func (js *Jobs) Any() bool { return len(js.All) > 0 }

// CancelLast cancels the job that the status bar shows.
func (js *Jobs) CancelLast() { js.Cancel(js.All[len(js.All)-1]) }
