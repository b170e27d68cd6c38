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
	all        []*Job
	Progressed Signal[*Job]

	win     *shell.Window
	screen  Screen
	tasks   *Tasks
	notices *Notices
	edits   *Edits
}

// All are the running jobs, the oldest first.
func (js *Jobs) All() []*Job { return js.all }

// A Job is long work, with progress and Cancel in the status bar.
type Job struct {
	name        string
	cancel      context.CancelFunc
	cancelled   bool
	stage       string
	stageBegan  time.Time
	done, total int
	ended       func(error)
}

// Name is what the status bar calls the job.
func (j *Job) Name() string { return j.name }

// Cancelled reports whether the curator has asked the job to stop.
func (j *Job) Cancelled() bool { return j.cancelled }

// Done counts the finished steps of the present stage.
func (j *Job) Done() int { return j.done }

// Total counts all its steps, or is 0.
func (j *Job) Total() int { return j.total }

// OnEnd has f called last, however the job ends.
func (j *Job) OnEnd(f func(error)) { j.ended = f }

// ProgressEvery is the shortest time between two paintings of a stage's progress.
const ProgressEvery = 150 * time.Millisecond

// Running is the job of that name, or nil.
func (js *Jobs) Running(name string) *Job {
	if i := slices.IndexFunc(js.all, func(j *Job) bool { return j.name == name }); i >= 0 {
		return js.all[i]
	}
	return nil
}

// News says how far a job has come.
func (j *Job) News() string {
	switch {
	case j.cancelled:
		return "Stopping…"
	case j.total > 0:
		return wording.Joined(j.stage+": "+wording.Number(j.done)+" of "+wording.Number(j.total),
			wording.TimeLeft(time.Since(j.stageBegan), j.done, j.total))
	default:
		return cmp.Or(j.stage, j.name) + "…"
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
	j := &Job{name: name, cancel: cancel}
	js.all = append(js.all, j)
	js.notices.hush()
	js.screen.Refresh()
	edits := js.tasks.lastEdit
	js.tasks.Go(func() func() {
		defer cancel()
		<-edits // it is to see all that the curator has done
		then, err := work(ctx, js.progressOf(j))
		totals := js.edits.count()
		return func() {
			js.all = slices.DeleteFunc(js.all, func(other *Job) bool { return other == j })
			js.edits.counted(totals)
			switch {
			case err == nil:
				then()
			case j.cancelled || errors.Is(err, context.Canceled):
				js.notices.Say(name + " was cancelled.")
			default:
				cause, _, _ := strings.Cut(err.Error(), "\n")
				js.notices.Offer(Offer{Text: name + " failed: " + cause, Button: "Details", Failure: true, Act: func() {
					js.win.Fail(name+" failed", err)
				}})
			}
			if j.ended != nil {
				j.ended(err)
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
			j.done, j.total = done, total
			js.screen.RefreshStatus()
			js.Progressed.send(j)
		})
	}
}

func (js *Jobs) Cancel(j *Job) {
	j.cancelled = true
	j.cancel()
	js.screen.Refresh()
}

// Any reports whether a job is running.
func (js *Jobs) Any() bool { return len(js.all) > 0 }

// CancelLast cancels the job that the status bar shows.
func (js *Jobs) CancelLast() { js.Cancel(js.all[len(js.all)-1]) }
