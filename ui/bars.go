//go:build !headless

package ui

import (
	"slices"

	"fyne.io/fyne/v2"

	"catchword/app"
)

func (d *desk) paintTop(p *pen) {
	p.fill(area{0, p.h - 1, p.w, 1}, rule)
	x := float32(10)
	for i, tab := range tabs {
		s := muted.sized(14)
		a := area{x, 0, s.width(tab.name) + 34, p.h}
		if p.spot(a, tab.about+" "+key{name: fyne.KeyName(rune('1' + i)), with: ctrl}.String(), func() { d.show(tab.view) }) {
			s.tone = ink
		}
		if d.tab() == tab.view {
			s.tone, s.bold = accent, true
			p.fill(area{a.x + 6, p.h - 3, a.w - 12, 3}, accent)
		}
		p.centred(a, tab.name, s)
		x = a.right()
	}
	if runs := d.runs(); len(runs) > 1 {
		_, current := d.collection.Runs()
		p.menuChip(x+16, p.h/2, "Run: "+chipText.shorten(runName(current), 160), false, aboutRun, func() (items []*fyne.MenuItem) {
			for _, r := range runs {
				items = append(items, choice(runName(r.Name), r.Name == current, func() { d.switchRun(r.Name) }))
			}
			return items
		})
	}

	retrain := d.retrainButton()
	a := area{p.w - 14 - 150, 7, 150, buttonHeight}
	p.button(a, retrain)
	var news string
	if d.ledger.newLabels > 0 {
		news = count(d.ledger.newLabels, "new label")
	}
	p.textBefore(a.x-16, p.h/2, news, muted)
}

func (d *desk) retrainButton() button {
	if d.running(retraining) != nil {
		return button{text: "Retraining…"}
	}
	return button{text: "Retrain", key: key{name: fyne.KeyR, with: ctrl}.String(), tone: accent, tap: d.retrain,
		tip: "Learn from your labels and transcriptions. You can go back to any earlier model in the Model view."}
}

// runs are the OCR readings that the curator can switch between.
func (d *desk) runs() []app.Run {
	runs, current := d.collection.Runs()
	return slices.DeleteFunc(slices.Clone(runs), func(r app.Run) bool { return r.Truth && r.Name != current })
}

// showsTruth reports whether transcriptions stand in for OCR, since there is none.
func (d *desk) showsTruth() bool {
	runs, current := d.collection.Runs()
	return slices.ContainsFunc(runs, func(r app.Run) bool { return r.Truth && r.Name == current })
}

func runName(name string) string {
	if name == "" || name == "." {
		return "beside the scans"
	}
	return name
}

func (d *desk) paintStatus(p *pen) {
	p.fill(p.area, paper)
	p.fill(area{0, 0, p.w, 1}, rule)
	y := p.h / 2
	keys := "? keys"
	if d.view == inLines {
		keys = "F1 keys"
	}
	right := p.w - 14 - small.width(keys)
	p.link(right, y, keys, small, "", d.showKeys)
	switch {
	case d.unsaved != nil:
		right -= 18 + strong.sized(11.5).width("Last change not saved")
		p.link(right, y, "Last change not saved", strong.sized(11.5).in(poor), "", func() { d.fail(notSaved, d.unsaved) })
	case d.saving > 0:
		right = p.textBefore(right-18, y, "Saving…", small)
	default:
		end := right - 18
		right = p.textBefore(end, y, "All saved", small)
		p.spot(area{right, 0, end - right, p.h}, "Each change is written at once to "+d.collection.StorePath(), nil)
	}

	x := p.text(14, y, d.surveyText(), small) + 18
	if len(d.notes) > 0 {
		x = p.link(x, y, count(len(d.notes), "note"), small.in(accent), "What was chosen where the folder was ambiguous.", d.showNotes) + 18
	}
	x = max(x, 250)
	if len(d.jobs) > 0 {
		x = d.paintJob(p, x, right-18, d.jobs[len(d.jobs)-1]) + 18
	}
	if right-x > 60 {
		p.text(x, y, small.shorten(d.message, right-x-18), small.in(ink))
	}
}

func (d *desk) surveyText() string {
	switch s := d.status; {
	case s.Listing:
		return "Listing pages: " + number(s.Pages) + " so far"
	case s.Waiting > 0:
		return "Assessing " + number(max(s.Pages-s.Waiting, 0)) + " of " + count(s.Pages, "page")
	case d.options.Results != "":
		return "The worst " + count(s.Pages, "page") + " of the results"
	default:
		return joined(small.shorten(d.collection.Title(), 150), count(s.Pages, "page"))
	}
}

// paintJob shows a job's progress between x and right, and returns where it ends.
func (d *desk) paintJob(p *pen, x, right float32, j *job) float32 {
	y := p.h / 2
	if j.total > 0 {
		p.bar(area{x, y - 3, 120, 6}, float64(j.done)/float64(j.total), accent)
		x += 130
	}
	if !j.cancelled {
		x = p.link(x, y, "Cancel", strong.sized(11.5).in(accent), "", func() { d.cancelJob(j) }) + 12
	}
	return p.text(x, y, small.shorten(j.news(), right-x), small.in(ink))
}
