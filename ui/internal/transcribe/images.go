//go:build !headless

package transcribe

import (
	"image"

	lru "github.com/hashicorp/golang-lru/v2"

	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/wording"
)

// keptImages is several screens of cards.
const keptImages = 32

// lineImages cuts the images of lines in the background, as a trainer will get them:
// upright, level and without their neighbours.
type lineImages struct {
	collection *app.Collection
	tasks      *session.Tasks
	ready      func()

	cut     *lru.Cache[lineKey, lineImage]
	cutting bool
}

type lineKey struct {
	page, run string
	line      int
	on, box   image.Rectangle
}

type lineImage struct {
	picture *image.RGBA
	words   []printedWord
	err     error
}

func newLineImages(s *session.Session, ready func()) *lineImages {
	cut, _ := lru.New[lineKey, lineImage](keptImages) // it fails only for a size below 1
	return &lineImages{collection: s.Collection, tasks: s.Tasks, ready: ready, cut: cut}
}

// get returns a line's image if it is at hand, and else asks for it. One is cut at a time,
// and painting the cards again asks for the next.
func (l *lineImages) get(s *session.Shown, task app.LineTask) (lineImage, bool) {
	key := lineKey{task.Page, s.Run, task.Line, task.On, task.Box}
	found, ok := l.cut.Get(key)
	if ok || l.cutting {
		return found, ok
	}
	l.cutting = true
	l.tasks.Go(func() func() {
		var made lineImage
		line, err := l.collection.CutLine(s.Page, task)
		made.err = err
		if err == nil {
			index, _ := task.Locate(s.Page)
			made.picture, made.words = paint.RGBA(line.Image), printedWords(line, s.OCR, index)
		}
		return func() {
			l.cutting = false
			l.cut.Add(key, made)
			l.ready()
		}
	})
	return found, false
}

// paint paints a line's image, and returns where it stands if it is ready.
func (l *lineImages) paint(p *paint.Pen, a paint.Area, s *session.Shown, task *app.LineTask) shownPrint {
	line, ok := l.get(s, *task)
	switch {
	case !ok:
		p.Box(a, paint.Paper, paint.None, 4)
	case line.err != nil:
		p.Text(a.X, a.Y+a.H/2, paint.Muted.Shorten(wording.Capital(line.err.Error()), a.W), paint.Muted)
	default:
		shown := paint.Fitted(line.picture.Rect.Size(), a)
		shown.X, shown.Y = a.X, a.Bottom()-shown.H
		p.Image(shown, line.picture)
		return shownPrint{shown, line.words}
	}
	return shownPrint{}
}

// placeOf is where a line is drawn on its page.
func placeOf(task *app.LineTask, s *session.Shown) image.Rectangle {
	line, box := task.Locate(s.Page)
	if box.Empty() && line >= 0 {
		return s.Picture.Line(line)
	}
	return box
}
