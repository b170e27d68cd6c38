//go:build !headless

package improving

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/engine/page"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/wording"
)

func (v *Compare) paint(p *paint.Pen) {
	v.paintBar(p)
	body := paint.Rect(0, barHeight, p.W, p.H-barHeight)
	switch c := v.shown; {
	case c == nil:
		p.Hint(body, "Reading…", "")
	case c.err != nil:
		p.Hint(body, "The readings could not be compared", wording.Capital(c.err.Error()))
	case c.sides[1].Page == nil && v.list.Improving(c.of.Name):
		p.Hint(body, "Improving…", "Both readings appear here when it is done.")
	case c.sides[1].Page == nil && c.of.HasImage:
		p.Hint(body, "This page has no second reading yet", "Improve repairs its scan and reads it again.",
			paint.Button{Text: "Improve", Key: "I", Tone: paint.Accent, Tap: func() { v.win.Press(keyboard.Parse("I")) }})
	case c.sides[1].Page == nil:
		p.Hint(body, "This page has no second reading", "And it has no scan to read again.")
	case v.Images:
		v.paintImages(p, body)
	default:
		v.paintTexts(p, body)
	}
}

func (v *Compare) paintBar(p *paint.Pen) {
	const y = barHeight / 2
	press := func(key string) func() { return func() { v.win.Press(keyboard.Parse(key)) } }
	p.Fill(paint.Rect(0, barHeight-1, p.W, 1), paint.Rule)
	x := p.Text(16, y, paint.Strong.ShortenPath(v.open.Wanted(), 220), paint.Strong) + 16
	x = p.Chip(x, y, "1  Texts", !v.Images, "The two texts, with the words that differ marked.", func() { v.ShowImages(false) })
	x = p.Chip(x, y, "2  Images", v.Images, "The scan, and the repaired image that was read.", func() { v.ShowImages(true) })
	x = p.Link(x+12, y, "Previous page", paint.Body.In(paint.Accent), "PgUp", func() { v.Turn(-1) })
	p.Link(x+16, y, "Next page", paint.Body.In(paint.Accent), "PgDn", func() { v.Turn(1) })
	p.ButtonsBefore(p.W-14, y,
		paint.Button{Text: "Repair by hand…", Key: "A", Tap: press("A")},
		paint.Button{Text: "Close", Key: "Esc", Tap: press("Esc")})
}

func (v *Compare) paintImages(p *paint.Pen, a paint.Area) {
	half := a.W / 2
	p.Fill(a, paint.Backdrop)
	p.Centred(paint.Rect(0, a.Y, half, 30), "The scan", paint.Strong)
	p.Place(v.Scan, paint.Rect(0, a.Y+30, half, a.H-30))
	right := paint.Rect(half, a.Y+30, half, a.H-30)
	if !v.shown.withImage {
		p.Hint(right, "Repairing…", "")
		return
	}
	if v.shown.repaired == nil {
		p.Hint(right, "There is no scan to repair", "")
		return
	}
	p.Centred(paint.Rect(half+8, a.Y, half-16, 30), "Repaired: "+v.shown.recipe, paint.Strong)
	p.Place(v.repaired, right)
}

func (v *Compare) paintTexts(p *paint.Pen, a paint.Area) {
	scan := a.W * 0.3
	half := (a.W - scan) / 2
	p.Place(v.Scan, paint.Rect(0, a.Y, scan, a.H))
	p.Place(v.rows, paint.Rect(scan, a.Y+headHeight+4, 2*half, a.H-headHeight-4))
	p.Fill(paint.Rect(scan, a.Y+headHeight, 2*half, 1), paint.Rule)
	for i := range v.shown.sides {
		head := paint.Rect(scan+float32(i)*half, a.Y, half, headHeight)
		p.Fill(paint.Rect(head.X, a.Y, 1, a.H), paint.Rule)
		v.paintHead(p, head.Inset(12, 0), i)
	}
}

// paintHead names a side's run, and offers the others and to keep it.
func (v *Compare) paintHead(p *paint.Pen, a paint.Area, i int) {
	c, y := v.shown, a.Y+a.H/2
	s := c.sides[i]
	end := a.Right()
	if s.run == c.of.Run {
		end = p.TextBefore(end, y, "✓ In use", paint.Strong.In(paint.Accent))
	} else {
		end = p.ButtonsBefore(end, y, paint.Button{Text: "Keep this", Key: []string{"←", "→"}[i], Tap: func() { v.Keep(i) }})
	}
	x := p.Text(a.X, y, wording.Estimate(s.Accuracy), paint.Heading) + 10
	p.Spot(paint.Rect(a.X, a.Y, x-a.X, a.H), wording.AboutAccuracy, nil)
	name := paint.ChipText.Shorten(session.RunName(s.run), end-x-44)
	p.MenuChip(x, y, name, false, wording.AboutRun, func() (items []*fyne.MenuItem) {
		for _, run := range c.of.Runs {
			items = append(items, paint.Choice(session.RunName(run), run == s.run, func() {
				runs := [2]string{c.sides[0].run, c.sides[1].run}
				runs[i] = run
				v.Choose(runs)
				v.load()
			}))
		}
		return items
	})
}

func (v *Compare) paintRow(p *paint.Pen, c *comparison, row int) {
	hovered := p.Spot(p.Area, "", func() { v.mark(row) })
	if row == v.row {
		p.Fill(p.Area, paint.AccentWash)
	} else if hovered {
		p.Fill(p.Area, paint.Well)
	}
	half := p.W / 2
	c.sides[0].paintLines(p, paint.Rect(12, 0, half-20, p.H), c.pairs[row].Left, paint.PoorWash)
	c.sides[1].paintLines(p, paint.Rect(half+12, 0, half-26, p.H), c.pairs[row].Right, paint.GoodWash)
}

// paintLines sets some lines' words on one row, as large as they fit. A word that the other
// reading lacks has a ground and a line under it, and noise is faint and struck out.
func (s side) paintLines(p *paint.Pen, a paint.Area, lines []int, ground paint.Tone) {
	var boxes []int
	var words []string
	for _, line := range lines {
		for _, box := range session.Span(s.OCR.Lines[line].First, s.OCR.Lines[line].End) {
			boxes, words = append(boxes, box), append(words, s.OCR.Boxes[box].Text)
		}
	}
	style, whole := paint.Printed.Sized(17), strings.Join(words, " ")
	for style.Size > 12 && style.Width(whole) > a.W-6 {
		style.Size--
	}
	x, y := a.X, a.Y+a.H/2
	for n, box := range boxes {
		width := style.Width(words[n])
		if x+width > a.Right() {
			p.Text(x, y, "…", style)
			return
		}
		switch {
		case s.Verdicts[box].Label == page.Noise:
			p.Text(x, y, words[n], style.In(paint.Faint))
			p.Fill(paint.Rect(x, y+1, width, 1), paint.Faint)
		case s.differs[box]:
			p.Box(paint.Rect(x-1, a.Y+1, width+2, a.H-2), ground, paint.None, 3)
			p.Fill(paint.Rect(x, a.Bottom()-2, width, 1), paint.Faint)
			p.Text(x, y, words[n], style)
		default:
			p.Text(x, y, words[n], style)
		}
		x += width + style.Size*0.25
	}
}

// describe lists the steps of a recipe in words.
func describe(r app.Recipe) string {
	var steps []string
	step := func(taken bool, text string) {
		if taken {
			steps = append(steps, text)
		}
	}
	step(!r.Crop.Empty(), "cropped")
	step(r.Turn != 0, fmt.Sprintf("turned by %d°", r.Turn))
	step(r.Invert, "inverted")
	step(r.Level != 0, fmt.Sprintf("levelled by %.1f°", r.Level))
	step(true, "paper evened out")
	step(r.Finish != 0, finishNames[r.Finish])
	return strings.Join(steps, ", ")
}

// finishNames are in the order of [app.Recipe]'s finishes.
var finishNames = []string{"strokes as they are", "speckle smoothed", "strokes thinned", "strokes thickened"}
