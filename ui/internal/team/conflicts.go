//go:build !headless

package team

import (
	"fmt"
	"image"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/overlay"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/widgets"
	"catchword/ui/internal/wording"
)

// withConflicts reads the conflicts, once the edits under way are stored.
func (d *Dialogs) withConflicts(then func([]app.Conflict)) {
	edits := d.tasks.LastEdit()
	d.tasks.Go(func() func() {
		<-edits
		conflicts, err := d.collection.Conflicts()
		return func() {
			if err != nil {
				d.win.Fail("The conflicts could not be read", err)
				return
			}
			then(conflicts)
		}
	})
}

// OfferConflicts tells in the status bar of the conflicts that wait to be settled.
func (d *Dialogs) OfferConflicts() {
	d.withConflicts(func(conflicts []app.Conflict) {
		d.notices.Withdraw(d.offered)
		if len(conflicts) > 0 {
			d.offered = "You and a colleague disagree in " + wording.Count(len(conflicts), "place") + ". Yours stays for now."
			d.notices.Offer(session.Offer{Text: d.offered, Button: "Settle…", Act: d.Settle})
		}
	})
}

// A settling is the dialog that shows one conflict after the other over its print.
type settling struct {
	*Dialogs
	dialog    *shell.Dialog
	conflicts []app.Conflict
	at        int
	page      *session.Shown // of the conflict in hand; nil while it is read, or if it has gone
	storing   bool
}

// Settle leads through the conflicts.
func (d *Dialogs) Settle() {
	d.withConflicts(func(conflicts []app.Conflict) {
		if len(conflicts) == 0 {
			d.notices.Say("There is no conflict to settle.")
			return
		}
		s := &settling{Dialogs: d, conflicts: conflicts}
		s.dialog = &shell.Dialog{Width: 760, Body: s.paint, OnKey: s.press, OnClose: d.OfferConflicts, Title: "Conflicts"}
		d.win.ShowDialog(s.dialog)
		s.moveTo(0)
	})
}

func (s *settling) moveTo(at int) {
	s.at = min(max(at, 0), len(s.conflicts)-1)
	about := app.DescribeConflict(s.conflicts[s.at])
	s.dialog.Title = fmt.Sprintf("Conflict %d of %d", s.at+1, len(s.conflicts))
	s.dialog.Text = "You both changed " + about.Subject + " on page " + about.Page + "."
	if s.page == nil || s.page.Name != about.Page {
		s.page = nil
		s.open.Fetch(about.Page, func(p *session.Shown, err error) {
			if err == nil && len(s.conflicts) > 0 && p.Name == s.conflicts[s.at].Mine.Page {
				s.page = p
				s.dialog.Refresh()
			}
		})
	}
	s.dialog.Refresh()
}

func (s *settling) press(k keyboard.Key) {
	switch {
	case k.Char == '1' || k.Name == fyne.KeyLeft:
		s.choose(false)
	case k.Char == '2' || k.Name == fyne.KeyRight:
		s.choose(true)
	case k.Name == fyne.KeyDown && !s.storing:
		s.moveTo(s.at + 1)
	case k.Name == fyne.KeyUp && !s.storing:
		s.moveTo(s.at - 1)
	}
}

// choose settles the conflict in hand. The list is read again, since that may change a third curator's conflict.
func (s *settling) choose(theirs bool) {
	if s.storing {
		return
	}
	s.storing = true
	chosen := s.conflicts[s.at : s.at+1]
	var left []app.Conflict
	s.edits.Write(func() (err error) {
		if err := s.collection.SettleConflicts(chosen, theirs); err != nil {
			return err
		}
		left, err = s.collection.Conflicts()
		return err
	}, func(err error) {
		s.storing = false
		if err != nil {
			return
		}
		s.open.Reload(nil)
		if len(left) == 0 {
			s.dialog.Submit()
			s.notices.Say("All conflicts are settled. Your colleagues get the outcome when they sync with you.")
			return
		}
		s.conflicts = left
		s.moveTo(s.at)
	})
}

func (s *settling) paint(p *paint.Pen, x, y, width float32) float32 {
	const pictureHeight, gap = 170, 12
	c := s.conflicts[s.at]
	s.paintPrint(p, paint.Rect(x, y, width, pictureHeight), c)
	y += pictureHeight + gap
	about, half := app.DescribeConflict(c), (width-gap)/2
	style := paint.Printed.Sized(18)
	mine, theirs := shortened(about.Mine), shortened(about.Theirs)
	height := max(style.Height(mine, half-24), style.Height(theirs, half-24)) + 66
	sides := []struct{ action, text, by string }{{"1  Keep yours", mine, about.MineBy}, {"2  Take theirs", theirs, about.TheirsBy}}
	for i, side := range sides {
		a, ground := paint.Rect(x+float32(i)*(half+gap), y, half, height), paint.Card
		if p.Spot(a, "", func() { s.choose(i == 1) }) {
			ground = paint.AccentWash
		}
		p.Box(a, ground, paint.Rule, 8)
		p.Text(a.X+12, a.Y+18, side.action, paint.Strong.In(paint.Accent))
		p.Paragraph(a.X+12, a.Y+34, half-24, side.text, style)
		p.Text(a.X+12, a.Bottom()-15, paint.Small.Shorten(side.by, half-24), paint.Small)
	}
	return p.Paragraph(x, y+height+8, width, "↓ leaves this one for later, and ↑ goes back. Undo takes back each choice.", paint.Small)
}

// shortened keeps a whole page's text from filling the screen.
func shortened(text string) string {
	const most = 300
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}

// paintPrint shows the place of a conflict among its neighbours, or the whole page.
func (s *settling) paintPrint(p *paint.Pen, a paint.Area, c app.Conflict) {
	p.Fill(a, paint.Backdrop)
	if s.page == nil {
		return
	}
	scene, shown := overlay.Scene{Picture: s.page.Picture}, s.page.Picture.Bounds()
	if r := c.Mine.On(s.page.OCR).Union(c.Theirs.On(s.page.OCR)); !r.Empty() {
		around := image.Pt(max((int(a.W/a.H*3)*r.Dy()-r.Dx())/2, r.Dy()), r.Dy())
		scene.Selected, shown = []image.Rectangle{r}, image.Rectangle{Min: r.Min.Sub(around), Max: r.Max.Add(around)}
	}
	widgets.PaintExcerpt(p, a, scene, shown, paint.Backdrop)
}
