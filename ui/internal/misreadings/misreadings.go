//go:build !headless

package misreadings

import (
	"context"
	"slices"
	"strings"

	"catchword/app"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// mostMisreadings is more than a curator goes through before the list is worth making again.
const mostMisreadings = 60

// FindMisreadings looks for the commonest suspected misreadings, and offers their list.
func (d *Dialogs) FindMisreadings() {
	c := d.folder.Scoped()
	d.jobs.Start("Looking for misreadings", func(ctx context.Context, progress app.Progress) (func(), error) {
		groups, failed, err := c.Misreadings(ctx, mostMisreadings, progress)
		return func() {
			d.notices.OfferFailures("could not be read", failed)
			if len(groups) == 0 {
				d.notices.Say("No misreading is certain enough to offer.")
				return
			}
			text := "Found " + wording.Count(len(groups), "suspected misreading") + "."
			d.notices.Offer(session.Offer{Text: text, Button: "Show…", Act: func() { d.showMisreadings(groups) }})
		}, err
	})
}

// showMisreadings lists the groups. Each opens its sheet over the list, and leaves the list once it is accepted.
func (d *Dialogs) showMisreadings(groups []app.Misreading) {
	list := newRows(d.win)
	list.count = len(groups)
	list.shown = min(list.shown, list.count)
	list.dialog = &shell.Dialog{
		Title: "Suspected misreadings", Text: "Those that mend most come first. Nothing changes until you accept a sheet.",
		Width: 720, Action: "Review…", Dismiss: "Close", OnKey: list.press,
	}
	list.dialog.Body = func(p *paint.Pen, x, y, width float32) float32 {
		return list.paint(p, x, y, width, func(a paint.Area, i int) { paintMisreading(p, a, groups[i]) })
	}
	list.dialog.Act = func() error {
		if len(groups) == 0 {
			return nil
		}
		g := groups[list.at]
		d.showSheet(wording.Capital(slipOf(g)), g.Places, func() {
			groups = slices.DeleteFunc(groups, func(other app.Misreading) bool { return slipOf(other) == slipOf(g) })
			list.count = len(groups)
			list.moveTo(list.at)
		})
		return shell.ErrStayOpen
	}
	d.win.ShowDialog(list.dialog)
}

func slipOf(g app.Misreading) string {
	switch {
	case g.Printed == "":
		return "an extra " + wording.Quoted(g.Read)
	case g.Read == "":
		return "a missing " + wording.Quoted(g.Printed)
	default:
		return wording.Quoted(g.Read) + " read for " + wording.Quoted(g.Printed)
	}
}

func paintMisreading(p *paint.Pen, a paint.Area, g app.Misreading) {
	const nameWidth, countWidth, mostExamples = 170, 90, 4
	y, style := a.Y+a.H/2, paint.Printed.Sized(16)
	p.Text(a.X, y, style.Shorten(slipOf(g), nameWidth-8), style)
	p.TextBefore(a.Right(), y, wording.Count(len(g.Places), "place"), paint.Muted)
	var examples []string
	for _, place := range g.Places {
		if example := place.Text + " → " + place.Suggestion; len(examples) < mostExamples && !slices.Contains(examples, example) {
			examples = append(examples, example)
		}
	}
	p.Text(a.X+nameWidth, y, style.Shorten(strings.Join(examples, "     "), a.W-nameWidth-countWidth), style.In(paint.Faint))
}
