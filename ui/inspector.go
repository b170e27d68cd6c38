//go:build !headless

package ui

import (
	"cmp"
	"image"

	"catchword/engine/page"
	"catchword/overlay"
)

// paintInspector paints the right pane of Pages: the page's figures and the selection.
func (d *desk) paintInspector(p *pen) {
	const x = 18
	width := p.w - 2*x
	s := d.sheet
	if s == nil {
		p.needs(p.paragraph(x, 18, width, "A page's figures appear here.", muted))
		return
	}
	y := d.paintVerdict(p, x, 12, width)
	// The selection comes before the figures, so that it is in view in a low window.
	if len(d.selected) > 0 || !d.drawn.Empty() {
		y = d.paintSelection(p, x, ruled(p, x, y, width), width)
		y = d.paintFigures(p, x, ruled(p, x, y, width)-4, width)
	} else {
		y = d.paintFigures(p, x, y+8, width)
	}
	if len(s.OCR.Boxes) > 0 {
		y = d.paintNextSteps(p, x, ruled(p, x, y, width), width)
	}
	p.needs(y + 16)
}

func ruled(p *pen, x, y, width float32) float32 {
	p.fill(area{x, y + 10, width, 1}, rule)
	return y + 20
}

func (d *desk) paintVerdict(p *pen, x, y, width float32) float32 {
	s := d.sheet
	p.text(x, y+10, strong.shortenPath(s.Name, width), strong)
	y += 26
	switch {
	case s.Err != nil:
		return p.notice(x, y, width, poorWash, "This page could not be read", capital(s.Err.Error()))
	case s.Blank:
		return p.notice(x, y, width, well, "Blank page", "Its scan shows no print, so it has no accuracy.")
	}
	if d.showsTruth() {
		y = p.notice(x, y, width, accentWash, "There is no OCR here yet", "The text that is shown is from the folder of transcriptions, “"+s.Run+"”.")
		y = p.buttons(x, y+8, width, button{text: "Run OCR…", tone: accent, tap: func() { d.askOCR(nil, "") }}) + 12
	}
	caption := "Estimated accuracy"
	if !s.HasOCR {
		caption = "Accuracy to expect of OCR"
	}
	p.spot(area{x, y, width, 54}, aboutAccuracy, nil)
	p.caption(x, y+8, caption)
	end := p.text(x, y+34, percent(s.Accuracy), huge)
	p.text(end+12, y+39, "likely "+number(int(100*s.Low+0.5))+" to "+percent(s.High), muted)

	ground := fairWash
	if accuracyTone(s.Accuracy) == good {
		ground = well
	}
	y = p.notice(x, y+58, width, ground, cmp.Or(s.Headline, capital(s.Advice.String())), s.Remedy)
	y = d.paintProblems(p, x, y, width)
	switch {
	case !s.HasOCR:
		y = p.paragraph(x, y+10, width, "This page has no OCR yet, so the figure comes from its scan alone.", muted)
		y = p.buttons(x, y+8, width, button{text: "Run OCR…", tone: accent, tap: func() { d.askOCR(nil, "") }})
	case s.imageErr != nil:
		y = p.paragraph(x, y+10, width, "Its scan could not be read: "+s.imageErr.Error(), muted)
	case !s.HasImage:
		y = p.paragraph(x, y+10, width, "No scan was found, so its words are set on blank paper.", muted)
	}
	return y
}

func (d *desk) paintProblems(p *pen, x, y, width float32) float32 {
	problems := d.sheet.Problems
	if len(problems) == 0 {
		return y
	}
	at := x
	y += 22
	for i, problem := range problems {
		name := problem.Kind.String()
		if at > x && at+chipWidth(name) > x+width {
			at, y = x, y+chipHeight+6
		}
		at = p.chip(at, y, name, i == d.problem, problem.Kind.Explain()+" Click to see where.", func() { d.highlight(i) })
	}
	if y += chipHeight / 2; d.problem >= 0 {
		text := problems[d.problem].Kind.Explain()
		if len(problems[d.problem].Where) == 0 {
			text += " It concerns the whole page."
		}
		y = p.paragraph(x, y+6, width, text, small)
	}
	return y
}

func (d *desk) paintFigures(p *pen, x, y, width float32) float32 {
	s := d.sheet
	if s.Err != nil || !s.HasOCR {
		return y
	}
	noise := 0
	for _, v := range s.Verdicts {
		if v.Label == page.Noise {
			noise++
		}
	}
	if !s.Blank {
		y = p.figure(x, y, width, "Next step", s.Advice.String(), "One of: accept the text, clean it of noise, transcribe some lines and tune the OCR, rerun the OCR, scan the page again, or have it typed.")
	}
	y = p.figure(x, y, width, "Noise boxes", number(noise)+" of "+number(len(s.Verdicts)), aboutNoise)
	y = p.figure(x, y, width, "Missed text", percent(s.MissedText), aboutMissed)
	y = p.figure(x, y, width, "Confidence", percent(s.Confidence), aboutConfidence)
	y = p.figure(x, y, width, "Lexicality", percent(s.Lexicality), aboutLexicality)
	y = p.figure(x, y, width, "Language", cmp.Or(s.Language, unknownMark), aboutLanguage)
	if page.Known(s.Gain) {
		y = p.figure(x, y, width, "Gain of a rerun", points(s.Gain), aboutGain)
	}
	return y
}

// verdictText says what a box is taken for, and by whom.
func verdictText(v page.Verdict) (string, tone) {
	name, sure, t := "Text", v.PText, good
	if v.Label == page.Noise {
		name, sure, t = "Noise", 1-v.PText, poor
	}
	switch v.Source {
	case page.Curator:
		return name + ", by your label", t
	case page.Derived:
		return name + ", by the transcriptions", t
	default:
		return name + ", " + percent(min(sure, 0.99)) + " sure", t
	}
}

func (d *desk) paintSelection(p *pen, x, y, width float32) float32 {
	s := d.sheet
	transcribe := func(y float32, text string) float32 {
		end := p.link(x, y+18, text, body.in(accent), "", d.transcribeSelection)
		p.text(end+8, y+18, "Enter", small)
		return y + 28
	}
	switch len(d.selected) {
	case 0:
		p.caption(x, y+6, "Selected area")
		return transcribe(p.paragraph(x, y+20, width, "No box lies here. If it holds a line that the OCR missed, you can type it in.", muted), "Transcribe this area")
	case 1:
		y = d.paintBox(p, x, y, width, d.selected[0])
	default:
		noise := 0
		for _, box := range d.selected {
			if s.Verdicts[box].Label == page.Noise {
				noise++
			}
		}
		p.caption(x, y+6, count(len(d.selected), "box")+" selected")
		y = p.paragraph(x, y+20, width, number(len(d.selected)-noise)+" taken for text, "+number(noise)+" for noise", body)
	}
	if s.OCR.Placed() {
		half := (width - 8) / 2
		tip := "Backspace removes the label."
		p.button(area{x, y + 8, half, buttonHeight}, button{text: "Text", key: "T", tone: good, tip: tip, tap: func() { d.press(key{char: 't'}) }})
		p.button(area{x + half + 8, y + 8, half, buttonHeight}, button{text: "Noise", key: "N", tone: poor, tip: tip, tap: func() { d.press(key{char: 'n'}) }})
		y += 8 + buttonHeight
	}
	if d.canTranscribe() {
		y = transcribe(y, "Transcribe this line")
	}
	return y
}

func (d *desk) paintBox(p *pen, x, y, width float32, box int) float32 {
	s := d.sheet
	b := &s.OCR.Boxes[box]
	p.caption(x, y+6, "Selected box")
	frame := area{x, y + 20, width, 72}
	p.fill(frame.inset(-1, -1), rule)
	p.excerpt(frame, overlay.Scene{Picture: s.picture, Selected: []image.Rectangle{s.picture.Box(box)}}, surroundings(s.picture, box, 1), table)
	y = frame.bottom() + 16
	confidence := p.textBefore(x+width, y, confidenceText(b.Confidence), small)
	p.spot(area{confidence, y - 10, x + width - confidence, 20}, aboutConfidence, nil)
	word := printed.sized(17)
	p.text(x, y, word.shorten(quoted(b.Text), confidence-x-8), word)
	verdict, t := verdictText(s.Verdicts[box])
	p.text(x, y+23, verdict, strong.in(t))
	y += 34
	if v := s.Verdicts[box]; v.Source != page.Model {
		v.Source, v.Label = page.Model, page.Text
		if v.PText < 0.5 {
			v.Label = page.Noise
		}
		own, _ := verdictText(v)
		return p.paragraph(x, y, width, "The model alone would say: "+own, muted)
	}
	for _, reason := range s.Explain(box) {
		p.text(x, y+muted.leading()/2, "·", muted)
		y = p.paragraph(x+10, y, width-10, reason, muted)
	}
	return y
}

func (d *desk) paintNextSteps(p *pen, x, y, width float32) float32 {
	s := d.sheet
	step := func(text, key, tip string, tap func()) {
		p.link(x, y+12, body.shorten(text, width-30), body.in(accent), tip, tap)
		p.textBefore(x+width, y+12, key, small)
		y += 26
	}
	if len(d.selected) == 0 && s.OCR.Placed() {
		y = p.paragraph(x, y, width, "Click a box, or drag over several, then press T for text or N for noise.", muted) + 6
	}
	if n := len(s.doubtful); n > 0 && d.view == inPages {
		step("Next of "+count(n, "doubtful box"), "Tab", "The boxes of this page that the model is unsure of.", func() { d.nextDoubtful(1) })
	}
	if s.OCR.Placed() {
		step("The rest of this page is right", "C", "Label every other box as it is shown now, in one step that can be undone.", func() { d.press(key{char: 'c'}) })
	}
	if d.view == inPages && s.OCR.Placed() {
		step("Review the whole collection", "R", "Go through the boxes that are most worth a label, one key each.", d.startReview)
	}
	step("Transcribe all of this page", "", "Put its lines at the head of the queue in Lines.", d.transcribePage)
	return y
}
