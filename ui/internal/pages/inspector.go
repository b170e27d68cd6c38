//go:build !headless

package pages

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"catchword/app"
	"catchword/engine/page"
	"catchword/overlay"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/widgets"
	"catchword/ui/internal/wording"
)

// An inspector paints the right pane of Pages.
type inspector struct {
	pages     *View
	win       *shell.Window
	screen    session.Screen
	open      *session.OpenPage
	selection *session.Selection
	list      *session.List
}

func newInspector(s *session.Session, pages *View) *inspector {
	return &inspector{pages: pages, win: s.Win, screen: s.Screen, open: s.Open, selection: s.Selection, list: s.List}
}

// paint paints the right pane of Pages: the page's figures and the selection.
func (in *inspector) paint(p *paint.Pen) {
	const x = 18
	width := p.W - 2*x
	s := in.open.Page()
	if s == nil {
		p.Needs(p.Paragraph(x, 18, width, "A page's figures appear here.", paint.Muted))
		return
	}
	y := in.paintVerdict(p, x, 12, width)
	// The selection comes before the figures, so that it is in view in a low window.
	if len(in.selection.Boxes()) > 0 && in.pages.Mender.Active() {
		y = in.pages.Mender.paint(p, x, paint.Ruled(p, x, y, width), width)
	}
	if len(in.selection.Boxes()) > 0 || !in.selection.Drawn().Empty() {
		y = in.paintSelection(p, x, paint.Ruled(p, x, y, width), width)
		y = in.paintFigures(p, x, paint.Ruled(p, x, y, width)-4, width)
	} else {
		y = in.paintFigures(p, x, y+8, width)
	}
	y = in.paintStatus(p, x, paint.Ruled(p, x, y, width), width)
	if len(s.OCR.Boxes) > 0 {
		y = in.paintNextSteps(p, x, paint.Ruled(p, x, y, width), width)
	}
	if book := s.Source; book.ID != "" {
		y = p.Paragraph(x, paint.Ruled(p, x, y, width), width, wording.Joined(book.Title, s.Label), paint.Body)
		y = p.Paragraph(x, y+2, width, strings.TrimSpace(book.Attribution+"\n"+book.Rights), paint.Small)
	}
	p.Needs(y + 16)
}

func (in *inspector) paintVerdict(p *paint.Pen, x, y, width float32) float32 {
	s := in.open.Page()
	p.Text(x, y+10, paint.Strong.ShortenPath(s.Name, width), paint.Strong)
	y += 26
	switch {
	case s.Err != nil:
		y = p.Notice(x, y, width, paint.PoorWash, "This page could not be read", wording.Capital(s.Err.Error()))
		if s.HasImage && s.ImageErr == nil {
			y = p.Buttons(x, y+8, width, in.improveButton())
		}
		return y
	case s.Blank:
		return p.Notice(x, y, width, paint.Well, "Blank page", "Its scan shows no print, so it has no accuracy.")
	}
	caption := "Estimated accuracy"
	if !s.HasOCR {
		caption = "Accuracy to expect of OCR"
	}
	p.Spot(paint.Rect(x, y, width, 54), wording.AboutAccuracy, nil)
	p.Caption(x, y+8, caption)
	end := p.Text(x, y+34, wording.Estimate(s.Accuracy), paint.Huge)
	p.Text(end+12, y+39, "likely "+strings.TrimSuffix(wording.Estimate(s.Low), "%")+" to "+wording.Percent(s.High), paint.Muted)

	ground := paint.FairWash
	if paint.AccuracyTone(s.Accuracy) == paint.Good {
		ground = paint.Well
	}
	y += 58
	if s.Unfamiliar {
		y = p.Paragraph(x, y-4, width, "This page is unlike those that the estimate was trained on.", paint.Small) + 6
	}
	y = in.paintLost(p, x, in.paintImprovement(p, x, y, width), width)
	y = p.Notice(x, y, width, ground, cmp.Or(s.Headline, wording.Capital(session.AdviceName(s.Advice))), s.Remedy)
	y = in.paintProblems(p, x, in.paintRemedies(p, x, y+8, width), width)
	switch {
	case !s.HasOCR:
		y = p.Paragraph(x, y+10, width, "This page has no OCR yet, so the figure comes from its scan alone.", paint.Muted)
	case s.ImageErr != nil:
		y = p.Paragraph(x, y+10, width, "Its scan could not be read: "+s.ImageErr.Error(), paint.Muted)
	case !s.HasImage:
		y = p.Paragraph(x, y+10, width, "No scan was found, so its words are set on blank paper.", paint.Muted)
	}
	return y
}

// paintLost tells of what was entered on another reading, and has no place in this one.
func (in *inspector) paintLost(p *paint.Pen, x, y, width float32) float32 {
	lost := in.open.Page().Lost
	if len(lost) == 0 {
		return y
	}
	text := "This reading has no place for " + lost[0].String() + ". It is marked on the scan."
	if len(lost) > 1 {
		text = "This reading has no place for " + wording.Number(len(lost)) + " of your entries. They are marked on the scan."
	}
	y = p.Notice(x, y, width, paint.PoorWash, "Not all of your work is in the text", text)
	p.Link(x, y+14, "List what lost its place…", paint.Body.In(paint.Accent), "", in.pages.host.ShowLost)
	return y + 34
}

func (in *inspector) paintProblems(p *paint.Pen, x, y, width float32) float32 {
	problems := in.open.Page().Problems
	if len(problems) == 0 {
		return y
	}
	at := x
	y += 22
	for i, problem := range problems {
		name := problem.Kind.String()
		if at > x && at+paint.ChipWidth(name) > x+width {
			at, y = x, y+paint.ChipHeight+6
		}
		at = p.Chip(at, y, name, i == in.selection.Problem(), problem.Kind.Explain()+" Click to see where.", func() {
			in.pages.highlight(i)
		})
	}
	y += paint.ChipHeight / 2
	if in.selection.Problem() >= 0 {
		text := problems[in.selection.Problem()].Kind.Explain()
		if len(problems[in.selection.Problem()].Where) == 0 {
			text += " It concerns the whole page."
		}
		y = p.Paragraph(x, y+6, width, text, paint.Small)
	}
	return y
}

func (in *inspector) paintFigures(p *paint.Pen, x, y, width float32) float32 {
	s := in.open.Page()
	if s.Err != nil || !s.HasOCR {
		return y
	}
	noise := 0
	for _, v := range s.Verdicts {
		if v.Label == page.Noise {
			noise++
		}
	}
	y = p.Figure(x, y, width, "Noise boxes", wording.Number(noise)+" of "+wording.Number(len(s.Verdicts)), wording.AboutNoise)
	missed := wording.Percent(s.MissedText)
	if s.MissedText > 0 && s.MissedText < 0.01 {
		missed = "under 1%"
	}
	y = p.Figure(x, y, width, "Missed text", missed, wording.AboutMissed)
	y = p.Figure(x, y, width, "Confidence", wording.Percent(s.Confidence), wording.AboutConfidence)
	y = p.Figure(x, y, width, "Lexicality", wording.Percent(s.Lexicality), wording.AboutLexicality)
	y = p.Figure(x, y, width, "Language", cmp.Or(s.Language, wording.UnknownMark), wording.AboutLanguage)
	if page.Known(s.Gain) {
		y = p.Figure(x, y, width, "Gain to expect", wording.Points(s.Gain), wording.AboutGain)
	}
	return y
}

// verdictText says what a box is taken for, and by whom.
func verdictText(v page.Verdict) (string, paint.Tone) {
	name, sure, t := "Text", v.PText, paint.Good
	if v.Label == page.Noise {
		name, sure, t = "Noise", 1-v.PText, paint.Poor
	}
	switch v.Source {
	case page.Curator:
		return name + ", by your label", t
	case page.Derived:
		return name + ", by the transcriptions", t
	default:
		return name + ", " + wording.Percent(min(sure, 0.99)) + " sure", t
	}
}

func (in *inspector) paintSelection(p *paint.Pen, x, y, width float32) float32 {
	s := in.open.Page()
	transcribe := func(y float32, text string) float32 {
		end := p.Link(x, y+18, text, paint.Body.In(paint.Accent), "", in.pages.host.TranscribeSelection)
		p.Text(end+8, y+18, "Shift+Enter", paint.Small)
		return y + 28
	}
	switch len(in.selection.Boxes()) {
	case 0:
		p.Caption(x, y+6, "Selected area")
		if slices.ContainsFunc(s.Gaps, func(g app.Gap) bool { return g.Rect == in.selection.Drawn() }) {
			return p.Paragraph(x, y+20, width, "The OCR read nothing here. Enter opens the word beside it, so that you can add it.", paint.Muted)
		}
		return transcribe(p.Paragraph(x, y+20, width, "No box lies here. If it holds a line that the OCR missed, you can type it in.",
			paint.Muted), "Transcribe this area")
	case 1:
		y = in.paintBox(p, x, y, width, in.selection.Boxes()[0])
	default:
		noise := 0
		for _, box := range in.selection.Boxes() {
			if s.Verdicts[box].Label == page.Noise {
				noise++
			}
		}
		p.Caption(x, y+6, wording.Count(len(in.selection.Boxes()), "box")+" selected")
		y = p.Paragraph(x, y+20, width, wording.Number(len(in.selection.Boxes())-noise)+" taken for text, "+wording.Number(noise)+
			" for noise", paint.Body)
	}
	if s.OCR.Placed() {
		half := (width - 8) / 2
		tip := "Backspace removes the label."
		p.Button(paint.Rect(x, y+8, half, paint.ButtonHeight), paint.Button{Text: "Text", Key: "T", Tone: paint.Good, Tip: tip,
			Tap: func() { in.win.Press(keyboard.Key{Char: 't'}) }})
		p.Button(paint.Rect(x+half+8, y+8, half, paint.ButtonHeight), paint.Button{Text: "Noise", Key: "N", Tone: paint.Poor, Tip: tip,
			Tap: func() { in.win.Press(keyboard.Key{Char: 'n'}) }})
		y += 8 + paint.ButtonHeight
	}
	if in.selection.CanTranscribe() {
		y = transcribe(y, "Transcribe this line")
	}
	return y
}

func (in *inspector) paintBox(p *paint.Pen, x, y, width float32, box int) float32 {
	s := in.open.Page()
	b := &s.OCR.Boxes[box]
	p.Caption(x, y+6, "Selected box")
	frame := paint.Rect(x, y+20, width, 72)
	p.Fill(frame.Inset(-1, -1), paint.Rule)
	widgets.PaintExcerpt(p, frame, overlay.Scene{Picture: s.Picture, Selected: []image.Rectangle{s.Picture.Box(box)}},
		session.Surroundings(s.Picture, box, 1), paint.Backdrop)
	y = frame.Bottom() + 16
	confidence := p.TextBefore(x+width, y, confidenceText(b.Confidence), paint.Small)
	p.Spot(paint.Rect(confidence, y-10, x+width-confidence, 20), wording.AboutConfidence, nil)
	word := paint.Printed.Sized(17)
	p.Text(x, y, word.Shorten(wording.Quoted(b.Text), confidence-x-8), word)
	verdict, t := verdictText(s.Verdicts[box])
	p.Text(x, y+23, verdict, paint.Strong.In(t))
	y += 34
	if v := s.Verdicts[box]; v.Source != page.Model {
		v.Source, v.Label = page.Model, page.Text
		if v.PText < 0.5 {
			v.Label = page.Noise
		}
		own, _ := verdictText(v)
		return p.Paragraph(x, y, width, "The model alone would say: "+own, paint.Muted)
	}
	for _, reason := range s.Explain(box) {
		p.Text(x, y+paint.Muted.Leading()/2, "·", paint.Muted)
		y = p.Paragraph(x+10, y, width-10, reason, paint.Muted)
	}
	return y
}

func (in *inspector) paintNextSteps(p *paint.Pen, x, y, width float32) float32 {
	s := in.open.Page()
	step := func(text, key, tip string, tap func()) {
		p.Link(x, y+12, paint.Body.Shorten(text, width-30), paint.Body.In(paint.Accent), tip, tap)
		p.TextBefore(x+width, y+12, key, paint.Small)
		y += 26
	}
	if len(in.selection.Boxes()) == 0 && s.OCR.Placed() {
		y = p.Paragraph(x, y, width, "Click a box, or drag over several, then press T for text or N for noise.", paint.Muted) + 6
	}
	if n := len(s.DoubtfulBoxes); n > 0 && in.screen.View() == session.InPages {
		step("Next of "+wording.Count(n, "doubtful box"), "Tab", "The boxes of this page that the model is unsure of.", func() {
			in.pages.NextDoubtful(1)
		})
	}
	if s.OCR.Placed() {
		step("The rest of this page is right", "C", "Label every other box as it is shown now, in one step that can be undone.",
			func() { in.win.Press(keyboard.Key{Char: 'c'}) })
	}
	if in.screen.View() == session.InPages && s.OCR.Placed() {
		step("Review the whole collection", "R", "Go through the boxes that are most worth a label, one key each.", in.pages.Review.Start)
	}
	step("Transcribe all of this page", "", "Put its lines at the head of the queue in Lines.", in.pages.host.TranscribePage)
	return y
}

// paintStatus paints how far the curator says that the page has come, and its note.
func (in *inspector) paintStatus(p *paint.Pen, x, y, width float32) float32 {
	s, many := in.open.Page(), in.pages.Many
	at := p.Chip(x, y+12, "Done", s.Status == app.PageDone, "Mark the page as done (D).", func() { many.Mark(app.PageDone) })
	at = p.Chip(at, y+12, "To check", s.Status == app.ToCheck, "Mark the page to check (K).", func() { many.Mark(app.ToCheck) })
	p.Chip(at, y+12, "Note…", s.Note != "", "Write a note on the page (M).", many.AskNote)
	y += paint.ChipHeight
	if s.Assignee != "" {
		y = p.Paragraph(x, y+6, width, "Assigned to "+s.Assignee+".", paint.Muted)
	}
	if s.Note != "" {
		y = p.Paragraph(x, y+6, width, s.Note, paint.Body)
	}
	return y
}
