//go:build !headless

package ui

import (
	"image"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/overlay"
)

const (
	cardHeight = 146 // at about which cards share out the room
	mostCards  = 5   // in a taller window they grow instead
)

// linesView shows the queue of lines, each as its image above its text, and
// beside it the page of the line in hand. What its keys do is in transcribe.go.
type linesView struct {
	*desk
	lineQueue
	frame   fyne.CanvasObject
	cards   *drawing
	side    *drawing
	scan    *scanView
	editor  *lineEditor
	palette palette

	editing *queued           // the line that the editor holds
	slots   int               // cards in view
	sheets  map[string]*sheet // of the near lines; nil for a page that has gone
	reading bool

	choosing, stale, recalled bool
	changes                   int // counts changes, so that only the last of a burst saves the drafts
	savedDrafts               string
}

func newLinesView(d *desk, drafts string) *linesView {
	v := &linesView{
		desk: d, lineQueue: queueOfDrafts(drafts), savedDrafts: drafts, stale: true, slots: 3,
		sheets: map[string]*sheet{}, scan: newScanView(d.window), palette: d.storedPalette(),
	}
	v.editor = newLineEditor(d.window, v.typed)
	v.cards, v.side = d.newDrawing(0, 0, v.paintCards), d.newDrawing(0, 0, v.paintSide)
	v.scan.onClick, v.scan.onArea = v.clickPlace, v.dragPlace
	var frame *drawing
	edge := newDivider(d.window, "line's page width", 380, 260, -1, func() { frame.Refresh() })
	frame = d.newDrawing(0, 0, func(p *pen) {
		if !edge.chosen {
			edge.width = 0.3 * p.w
		}
		side := edge.within(p.w - 640)
		p.place(v.cards, area{0, 0, p.w - side, p.h})
		p.place(v.side, area{p.w - side, 0, side, p.h})
		p.divide(edge, p.w-side)
	})
	v.frame = frame
	return v
}

func (v *linesView) refresh() {
	v.cards.Refresh()
	v.side.Refresh()
	v.editor.Refresh()
}

// showPlace shows the open page, with the line in hand marked on it.
func (v *linesView) showPlace() {
	s := v.sheet
	if s == nil {
		return
	}
	scene := s.scene
	scene.Layers = overlay.Heatmap | v.layers&overlay.Missed
	turned := v.scan.scene.Picture != s.picture
	if c := v.current(); c != nil && c.Page == s.Name {
		scene.Selected = []image.Rectangle{c.place(s)}
	}
	if v.scan.show(scene); turned {
		v.scan.fitPage()
	} else if len(scene.Selected) > 0 && !v.scan.view.ToScreen(scene.Selected[0]).Overlaps(image.Rectangle{Max: v.scan.view.Size}) {
		v.scan.reveal(scene.Selected[0])
	}
}

func (v *linesView) paintSide(p *pen) {
	p.fill(p.area, table)
	if v.sheet == nil {
		return
	}
	const help = "Click a line to take it next. Drag over the marked line to adjust its box, or around print that was missed."
	bottom := p.h - small.height(help, p.w-28) - 10
	chip := p.w - 12 - chipWidth(heats[v.heat].name+dropRoom)
	p.text(14, 24, strong.shortenPath(v.sheet.Name, chip-22), strong)
	v.paintHeatChip(p, chip, 24)
	p.place(v.scan, area{0, 38, p.w, bottom - 38 - 32})
	p.legend(area{0, bottom - 32, p.w, 28}, v.scan.scene.Layers)
	p.paragraph(14, bottom, p.w-28, help, small)
}

func (v *linesView) paintCards(p *pen) {
	const x, top = 16, 48
	width := p.w - 2*x
	v.paintProgress(p, x, top/2+1, width)
	bottom := v.paintPalette(p, x, p.h-10, width)
	room := area{x, top, width, bottom - top - 2}
	if v.current() == nil {
		v.paintNoLine(p, room)
		return
	}
	// The line in hand keeps its place, the second, as the others move past it.
	v.slots = min(max(int(room.h/cardHeight+0.35), 2), mostCards)
	room.h /= float32(v.slots)
	for i := v.at - 1; i < min(v.at-1+v.slots, len(v.items)); i++ {
		if a := (area{room.x, room.y, room.w, room.h - 8}); i >= 0 {
			v.paintCard(p, a, i)
		} else {
			p.box(a, paper, rule, 9)
			p.hint(a.inset(0, 6), "Correct the text to match the print, and press Enter", "Keep the old spelling and the special letters. Underlined words are likely to be wrong, and Tab selects them.")
		}
		room.y += room.h
	}
}

func (v *linesView) paintProgress(p *pen, x, y, width float32) {
	done, goal, strategy := v.ledger.Truths, v.goal(), v.strategy()
	text := number(done) + " of " + count(goal, "line") + " transcribed"
	if done > goal {
		text = count(done, "line") + " transcribed"
	}
	p.text(x, y, text, strong)
	chips := x + width - chipWidth(strategy.name+dropRoom) - chipWidth(count(goal, "line")+dropRoom) - 6
	end := chips - 20
	if done >= goal {
		end -= body.width("Tune Tesseract…") + 20
		p.link(end+20, y, "Tune Tesseract…", body.in(accent), "", v.askTuning)
	}
	if start := x + 200; end-start > 30 {
		p.bar(area{start, y - 3, min(end-start, 420), 6}, float64(done)/float64(goal), accent)
	}
	chips = p.menuChip(chips, y, strategy.name, true, strategy.about, v.submenu(strategyMenu))
	p.menuChip(chips, y, count(goal, "line"), false, "How many lines you aim for. 40 to 85 are enough to tune Tesseract on one book.", v.submenu(goalMenu))
}

func (v *linesView) paintNoLine(p *pen, a area) {
	switch {
	case v.choosing || v.status.Busy():
		p.hint(a, "Choosing lines…", "They appear as soon as the first pages have been assessed.")
	case len(v.items) > 0:
		p.hint(a, "No line is left", "The up arrow goes back through the ones that you have done.", button{text: "Tune Tesseract…", tone: accent, tap: v.askTuning})
	default:
		p.hint(a, "There are no lines to transcribe", "Lines come from the OCR. Run it first, or drag a box around a line of the page on the right.",
			button{text: "Run OCR…", tone: accent, tap: func() { v.askOCR(nil, "") }})
	}
}

// stateText says what has become of a line, or else why it was chosen.
func stateText(q *queued) (string, tone) {
	switch {
	case q.saving > 0:
		return "saving…", faint
	case q.draft && q.settled && q.state == app.Done:
		return "changed, and not yet accepted", ink
	case q.settled && q.state == app.Done:
		return "✓ done", good
	case q.settled && q.state == app.Unusable:
		return "✗ unusable", poor
	case q.settled:
		return "skipped", ink
	case q.draft:
		return joined(q.Reason, "not yet accepted"), faint
	default:
		return q.Reason, faint
	}
}

func (v *linesView) paintCard(p *pen, a area, i int) {
	q, inHand := v.items[i], i == v.at
	if inHand {
		p.box(a, card, accent, 9).StrokeWidth = 2
	} else if p.spot(a, "", func() { v.goToLine(i) }) {
		p.box(a, card, faint, 9)
	} else {
		p.box(a, card, rule, 9)
	}
	inner := a.inset(12, 10)
	x := p.text(inner.x+4, inner.y+6, small.shortenPath(q.Page, inner.w/2)+"  ·  ", small)
	state, t := stateText(q)
	p.text(x, inner.y+6, small.shorten(state, inner.right()-x), small.in(t))

	field := area{inner.x, inner.bottom() - min(inner.h*0.36, 46), inner.w, min(inner.h*0.36, 46)}
	v.paintLineImage(p, area{inner.x + 4, inner.y + 18, inner.w - 8, field.y - inner.y - 22}, q)
	if inHand {
		p.place(v.editor, field)
		return
	}
	p.box(field, paper, none, 6)
	p.transcription(field, q.Text, v.doubtfulWords(q), lineStyle(q.Text, field))
}

func (v *linesView) paintLineImage(p *pen, a area, q *queued) {
	s, known := v.sheets[q.Page]
	switch {
	case !known:
		p.box(a, paper, none, 4)
	case s == nil:
		p.text(a.x, a.y+a.h/2, "Its page is no longer in the collection.", muted)
	case !s.HasImage || s.imageErr != nil:
		p.text(a.x, a.y+a.h/2, "This page has no scan to compare with.", muted)
	case q.On.Empty():
		p.text(a.x, a.y+a.h/2, "Plain text does not say where this line is. Find it on the page on the right.", muted)
	default:
		// The curator's own box is shown exactly, since that is what will be learned from.
		r := q.place(s)
		if q.Box.Empty() {
			r = r.Inset(-max(r.Dy()/14, 1)).Intersect(s.picture.Bounds())
		}
		shown := fitted(r.Size(), a)
		shown.x, shown.y = a.x, a.bottom()-shown.h
		p.excerpt(shown, overlay.Scene{Picture: s.picture}, r, card)
	}
}
