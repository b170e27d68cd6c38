//go:build !headless

package pages

import (
	"slices"

	"catchword/app"
	"catchword/engine/page"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/wording"
)

// press is a button's way to do what its key does.
func (in *inspector) press(key string) func() { return func() { in.win.Press(keyboard.Parse(key)) } }

func (in *inspector) improveButton() paint.Button {
	b := paint.Button{Text: "Improve", Key: "I", Tap: in.press("I"), Tip: "Repair the scan, read it again, and keep the better reading."}
	switch n := in.list.PickCount(); {
	case n > 1:
		b.Text += " " + wording.Count(n, "page")
	case in.list.Improving(in.open.Page().Name):
		return paint.Button{Text: "Improving…"}
	}
	return b
}

// adviceButton does what the page is advised.
func (in *inspector) adviceButton() paint.Button {
	s, host := in.open.Page(), in.pages.host
	switch {
	case s.HasImage && (!s.HasOCR || s.Advice == app.AdviseImproving):
		return in.improveButton()
	case s.Advice == app.AdviseCleaning:
		return paint.Button{Text: "Export it cleaned…", Tap: func() { host.ExportPages(in.list.Targets()) }}
	case s.Advice == app.AdviseTuning:
		return paint.Button{Text: "Transcribe lines", Tap: func() { in.screen.Show(session.InLines) }}
	case s.Advice == app.AdviseReordering && in.pages.Mender.Shown():
		return paint.Button{Text: "Order it by its layout", Tap: in.press("Alt+O"), Tip: "Alt+C confirms the order as it is."}
	case s.Advice == app.AdviseReordering:
		return paint.Button{Text: "Show the structure", Key: "6", Tap: in.press("6")}
	case s.Advice == app.AdviseRekeying:
		return paint.Button{Text: "Transcribe it all", Tap: host.TranscribePage}
	case s.Advice == app.AdviseAccepting && s.Status == app.PageDone:
		return paint.Button{Text: "Next page", Key: "PgDn", Tap: in.press("PgDn")}
	case s.Advice == app.AdviseAccepting:
		return paint.Button{Text: "Mark as done", Key: "D", Tap: in.press("D")}
	}
	return paint.Button{Text: "Show its folder", Tap: in.pages.Many.ShowInFileManager, Tip: "Put the new scan there, and press F5."}
}

// paintRemedies paints the button of the advice, and the other ways to a better reading.
func (in *inspector) paintRemedies(p *paint.Pen, x, y, width float32) float32 {
	s, advised := in.open.Page(), in.adviceButton()
	buttons := []paint.Button{advised}
	if improve := in.improveButton(); s.HasImage && s.Improvement == nil && improve.Text != advised.Text {
		buttons = append(buttons, improve)
		if s.Advice == app.AdviseRescanning { // a new scan costs far more than trying
			slices.Reverse(buttons)
		}
	}
	buttons[0].Tone = paint.Accent
	y = p.Buttons(x, y, width, buttons...)
	link := paint.Body.In(paint.Accent)
	if len(s.Runs) > 1 {
		x = p.Link(x, y+17, "Compare", link, "Set two readings of this page side by side.", in.press("B"))
		x = p.Text(x+6, y+17, "B", paint.Small) + 18
	}
	if s.HasImage {
		x = p.Link(x, y+17, "Repair by hand…", link, "Set the crop, the turn and the threshold yourself.", in.press("A"))
		p.Text(x+6, y+17, "A", paint.Small)
	}
	if len(s.Runs) > 1 || s.HasImage {
		y += 24
	}
	return y
}

// paintImprovement says what Improve made of the page.
func (in *inspector) paintImprovement(p *paint.Pen, x, y, width float32) float32 {
	s := in.open.Page()
	made, style := s.Improvement, paint.Body
	var text string
	switch {
	case made == nil:
		return y
	case made.Kept && made.Finish != app.Unfinished:
		text, style = "Improve left it alone, as it was "+made.Finish.String()+".", paint.Muted
	case made.Kept:
		text, style = "Improve found no better reading.", paint.Muted
	case s.Run != app.ImprovedRun:
		text, style = "Its improved reading, at "+wording.Estimate(made.After)+", is not in use.", paint.Muted
	case page.Known(made.Before):
		text = "Improved from " + wording.Estimate(made.Before) + ", with " + made.Model + "."
	default:
		text = "Read with " + made.Model + "."
	}
	return p.Paragraph(x, y-2, width, text, style) + 8
}
