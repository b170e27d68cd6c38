//go:build !headless

package training

import (
	"strings"

	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/wording"
)

func (v *View) paintTuning(p *paint.Pen, x, y, width float32) float32 {
	if j := v.jobs.Running(session.TuningJob); j != nil {
		return v.paintRunning(p, x, y, width, j)
	}
	t := v.Tuned
	if t == nil {
		done := wording.Number(v.edits.Totals().Truths)
		if v.edits.Totals().Truths < v.settings.Goal() {
			done += " of " + wording.Number(v.settings.Goal())
		}
		y = p.Figure(x, y, width, "Lines transcribed", done, "15 lines of one book help, and 60 are enough.")
		p.Bar(paint.Rect(x, y+2, width, 6), float64(v.edits.Totals().Truths)/float64(v.settings.Goal()), paint.Accent)
		return p.Buttons(x, y+22, width, paint.Button{Text: "Tune…", Tone: paint.Accent, Tap: v.host.AskTuning},
			paint.Button{Text: "Transcribe lines", Tap: func() { v.screen.Show(session.InLines) }})
	}
	y = p.Notice(x, y, width, paint.Well, session.ModelName(t.File), session.TuningNews(*t)) + 6
	y = p.Figure(x, y, width, "Started from", session.ModelName(t.From), "")
	if !t.WordsOnly {
		y = p.Figure(x, y, width, "Lines learned from", wording.Number(t.Trained),
			"Some of them were first kept out, to judge by. A line whose image does not show its text is not counted.")
	}
	if len(t.Learned) > 0 {
		learned := paint.Printed.Sized(16)
		p.Spot(paint.Rect(x, y, width, 25), "Characters that the model could not read before.", nil)
		end := p.Text(x, y+12, "New characters", paint.Muted)
		p.TextBefore(x+width, y+12, learned.Shorten(strings.Join(t.Learned, " "), x+width-end-12), learned)
		y += 25
	}
	return p.Buttons(x, y+10, width, paint.Button{Text: "Reread the book with it", Tone: paint.Accent, Tip: t.File,
		Tap: func() { v.host.Improve(v.list.InBook(), t.File) }}, paint.Button{Text: "Tune again…", Tap: v.host.AskTuning})
}
