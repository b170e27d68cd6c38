//go:build !headless

package misreadings

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

const (
	cellWidth, cellHeight = 172, 96
	mostColumns, mostRows = 7, 6
)

// A sheet shows places as word images with the proposed text under each.
type sheet struct {
	dialog        *shell.Dialog
	places        []app.Place
	unticked      map[int]bool
	at            int // the place that the keys act on
	columns, rows int
	images        *wordImages
}

// showSheet lets the curator untick wrong places and accept the rest. accepted, if not nil, is called once they are stored.
func (d *Dialogs) showSheet(title string, places []app.Place, accepted func()) {
	room := d.win.Canvas().Size()
	s := &sheet{places: places, unticked: map[int]bool{}}
	s.columns = min(max(int((room.Width-100)/cellWidth), 3), mostColumns, max(len(places), 4))
	s.rows = min(max(int((room.Height-230)/cellHeight), 1), mostRows, (len(places)+s.columns-1)/s.columns)
	s.dialog = &shell.Dialog{
		Title: title, Width: float32(s.columns*cellWidth) + 34, Body: s.paint, OnKey: s.press,
		Text: "Untick the places where the proposed text is wrong. The arrows move, Space or a click ticks, and A ticks all or none.",
		Act: func() error {
			return s.dialog.Then(func() { d.accept(s.ticked(), accepted) })
		},
	}
	s.images = &wordImages{collection: d.collection, tasks: d.tasks, ready: s.dialog.Refresh}
	s.count()
	d.win.ShowDialog(s.dialog)
}

func (d *Dialogs) accept(places []app.Place, accepted func()) {
	var changed int
	d.edits.Write(func() (err error) {
		// What was accepted is stored even if the window closes.
		changed, err = d.collection.Accept(context.WithoutCancel(d.tasks.Ctx), places)
		return err
	}, func(err error) {
		if err != nil {
			return
		}
		d.notices.Say("Corrected " + wording.Count(changed, "word") + ". Undo takes them back in one step.")
		d.open.Reload(nil)
		if accepted != nil {
			accepted()
		}
	})
}

func (s *sheet) ticked() (places []app.Place) {
	for i, place := range s.places {
		if !s.unticked[i] {
			places = append(places, place)
		}
	}
	return places
}

// count puts the number of ticked places on the main button.
func (s *sheet) count() {
	s.dialog.Action = "Correct " + wording.Count(len(s.places)-len(s.unticked), "word")
}

func (s *sheet) tick(i int, on bool) {
	delete(s.unticked, i)
	if !on {
		s.unticked[i] = true
	}
}

func (s *sheet) moveTo(at int) {
	s.at = min(max(at, 0), len(s.places)-1)
	s.count()
	s.dialog.Refresh()
}

func (s *sheet) press(k keyboard.Key) {
	switch k.Char {
	case ' ':
		s.tick(s.at, s.unticked[s.at])
	case 'a':
		on := len(s.unticked) > 0
		for i := range s.places {
			s.tick(i, on)
		}
	}
	screen := s.columns * s.rows
	s.moveTo(s.at + map[fyne.KeyName]int{
		fyne.KeyLeft: -1, fyne.KeyRight: 1, fyne.KeyUp: -s.columns, fyne.KeyDown: s.columns,
		fyne.KeyPageUp: -screen, fyne.KeyPageDown: screen,
	}[k.Name])
}

func (s *sheet) paint(p *paint.Pen, x, y, width float32) float32 {
	screen := s.columns * s.rows
	first := s.at / screen * screen
	shown := s.places[first:min(first+screen, len(s.places))]
	s.images.want(shown)
	for i := range shown {
		s.paintPlace(p, paint.Rect(x+float32(i%s.columns*cellWidth), y+float32(i/s.columns*cellHeight), cellWidth-6, cellHeight-6), first+i)
	}
	y += float32(s.rows * cellHeight)
	if len(s.places) <= screen {
		return y
	}
	end := p.Text(x, y+10, fmt.Sprintf("%d to %d of %d", first+1, first+len(shown), len(s.places)), paint.Muted)
	end = p.Link(end+16, y+10, "PgUp: previous", paint.Body.In(paint.Accent), "", func() { s.moveTo(s.at - screen) })
	p.Link(end+16, y+10, "PgDn: next", paint.Body.In(paint.Accent), "", func() { s.moveTo(s.at + screen) })
	return y + 20
}

func (s *sheet) paintPlace(p *paint.Pen, a paint.Area, i int) {
	place, style := s.places[i], paint.Printed.Sized(19)
	p.Spot(a, place.Page+": read as "+wording.Quoted(place.Text), func() {
		s.tick(i, s.unticked[i])
		s.moveTo(i)
	})
	if i == s.at {
		p.Box(a, paint.Card, paint.Accent, 7).StrokeWidth = 2
	} else {
		p.Box(a, paint.Card, paint.Rule, 7)
	}
	picture := paint.Rect(a.X+30, a.Y+6, a.W-36, 48)
	if image, ready := s.images.of(place); image != nil {
		shown := paint.Fitted(image.Rect.Size(), picture)
		shown.X = picture.X
		p.Image(shown, image)
	} else if ready {
		p.Text(picture.X+4, picture.Y+picture.H/2, style.Shorten(place.Text, picture.W), style.In(paint.Faint))
	}
	box, middle := paint.Rect(a.X+7, a.Bottom()-27, 17, 17), a.Bottom()-19
	text := style.Shorten(place.Suggestion, picture.W-4)
	if s.unticked[i] {
		p.Box(box, paint.Card, paint.Faint, 4)
		p.Fill(paint.Rect(picture.X+2, middle+1, style.Width(text)+4, 1), paint.Poor)
		style = style.In(paint.Faint)
	} else {
		p.Box(box, paint.Accent, paint.None, 4)
		p.Centred(box, "✓", paint.Strong.Sized(11).In(paint.OnAccent))
	}
	p.Text(picture.X+4, middle, text, style)
}
