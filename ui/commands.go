//go:build !headless

package ui

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/engine/page"
)

func char(chars ...rune) []key {
	var keys []key
	for _, c := range chars {
		keys = append(keys, key{char: c})
	}
	return keys
}

func named(with fyne.KeyModifier, names ...fyne.KeyName) []key {
	var keys []key
	for _, name := range names {
		keys = append(keys, key{name: name, with: with})
	}
	return keys
}

// commands is the table of all that the curator can ask for, in the order of
// the menus. Where two have the same key, the first that is available gets it.
func commands() []*command {
	return slices.Concat(fileCommands(), editCommands(), viewCommands(), goCommands(), lineCommands(), modelCommands(), []*command{
		{menu: "Help", text: "Keys", keys: append(char('?'), key{name: fyne.KeyF1}), always: (*window).showKeys},
		{menu: "Help", text: "What the figures mean", always: (*window).showGlossary},
		{menu: "Help", text: "About Catchword", always: (*window).showAbout},
	})
}

func fileCommands() []*command {
	return []*command{
		{menu: "File", text: "Open a folder…", keys: named(ctrl, fyne.KeyO), always: (*window).chooseCollection},
		{menu: "File", text: "Open scans and OCR from separate folders…", always: (*window).chooseSeparateFolders},
		{menu: "File", text: "Open a cluster's results…", always: (*window).chooseResults},
		{menu: "File", text: "Open the sample book", always: (*window).openSample},
		{menu: "File", text: "Look for new files", keys: named(0, fyne.KeyF5), in: onDesk, run: func(d *desk) { d.switchRun("") }},
		{menu: "File", text: "About this collection", in: onDesk, run: (*desk).showNotes},
		{menu: "File/Import", text: "Labels…", apart: true, in: onDesk, run: (*desk).importLabels},
		{menu: "File/Import", text: "Transcriptions…", in: onDesk, run: (*desk).importTruth},
		{menu: "File/Import", text: "Model…", in: onDesk, run: (*desk).importModel},
		{menu: "File/Export", text: "Cleaned pages…", in: onDesk, run: (*desk).exportClean},
		{menu: "File/Export", text: "Report…", in: onDesk, run: (*desk).exportReport},
		{menu: "File/Export", text: "Labels…", in: onDesk, run: (*desk).exportLabels},
		{menu: "File/Export", text: "Transcriptions…", in: onDesk, run: (*desk).exportTruth},
		{menu: "File/Export", text: "Model…", in: onDesk, run: (*desk).exportModel},
		{menu: "File/Export", text: "Picture of this page…", in: onDesk, when: (*desk).hasPage, run: (*desk).exportPicture},
		{menu: "File", text: "Close the collection", keys: named(ctrl, fyne.KeyW), apart: true, in: onDesk, run: func(d *desk) { d.whenIdle(d.closeDesk) }},
		{menu: "File", text: "Quit", keys: named(ctrl, fyne.KeyQ), always: (*window).quit},
	}
}

func editCommands() []*command {
	label := func(l page.Label) func(*desk) { return func(d *desk) { d.label(l) } }
	return []*command{
		{menu: "Edit", text: "Undo", keys: named(ctrl, fyne.KeyZ), in: onDesk, run: (*desk).undo, named: func(d *desk) string { return d.ledger.undo }},
		{menu: "Edit", text: "Redo", keys: append(named(ctrl|shift, fyne.KeyZ), named(ctrl, fyne.KeyY)...), in: onDesk, run: (*desk).redo, named: func(d *desk) string { return d.ledger.redo }},
		{menu: "Edit", text: "Label as text", keys: char('t'), apart: true, in: onPage, when: (*desk).hasPage, run: label(page.Text)},
		{menu: "Edit", text: "Label as noise", keys: char('n'), in: onPage, when: (*desk).hasPage, run: label(page.Noise)},
		{menu: "Edit", text: "Remove the label", keys: named(0, fyne.KeyBackspace, fyne.KeyDelete), in: onPage, when: (*desk).hasPage, run: label(page.Unlabelled)},
		{menu: "Edit", text: "The rest of this page is right", keys: char('c'), in: onPage, when: (*desk).hasBoxes, run: (*desk).confirm},
		{menu: "Edit", text: "Review the most doubtful boxes", keys: char('r'), in: onDesk &^ inReview, run: (*desk).startReview},
		{menu: "Edit", text: "Select the page", keys: named(ctrl, fyne.KeyA), apart: true, in: onPage, when: (*desk).hasBoxes, run: (*desk).selectAll},
		{menu: "Edit", text: "Select nothing, or leave the review", keys: named(0, fyne.KeyEscape), in: onPage, run: (*desk).escape},
		{menu: "Edit", text: "Find a page or a word", keys: named(ctrl, fyne.KeyF), in: onDesk, run: (*desk).find},
	}
}

func viewCommands() []*command {
	var all []*command
	for i, tab := range tabs {
		all = append(all, &command{
			menu: "View", text: tab.name, keys: named(ctrl, fyne.KeyName(rune('1'+i))), in: onDesk, run: func(d *desk) { d.show(tab.view) },
			ticked: func(w *window) bool { return w.desk == nil && i == 0 || w.desk != nil && w.desk.tab() == tab.view },
		})
	}
	for i, l := range layers {
		all = append(all, &command{
			menu: "View", text: l.name, keys: char(rune('1' + i)), apart: i == 0, in: onPage, run: func(d *desk) { d.setLayers(d.layers ^ l.layer) },
			ticked: func(w *window) bool { return w.desk != nil && w.desk.layers&l.layer != 0 },
		})
	}
	all = append(all, &command{
		menu: "View", text: "The bare scan, while held", keys: named(0, fyne.KeySpace), in: onPage, run: func(d *desk) { d.showBare(!d.bare) },
		ticked: func(w *window) bool { return w.desk != nil && w.desk.bare },
	})
	for h, heat := range heats {
		all = append(all, &command{
			menu: heatMenu, text: heat.name, in: onDesk, run: func(d *desk) { d.setHeat(app.Heat(h)) },
			ticked: func(w *window) bool { return w.storedHeat() == app.Heat(h) },
		})
	}
	for o, name := range orders {
		all = append(all, &command{
			menu: orderMenu, text: name, in: onDesk, run: func(d *desk) { d.setOrder(app.Order(o)) },
			ticked: func(w *window) bool { return w.order() == app.Order(o) },
		})
	}
	scans := onPage | inLines
	all = append(all,
		&command{menu: "View", text: "Zoom in", keys: append(char('+', '='), named(ctrl, fyne.KeyEqual, fyne.KeyPlus)...), apart: true, in: scans, run: func(d *desk) { d.scan().zoom(zoomStep) }},
		&command{menu: "View", text: "Zoom out", keys: append(char('-'), named(ctrl, fyne.KeyMinus)...), in: scans, run: func(d *desk) { d.scan().zoom(1 / zoomStep) }},
		&command{menu: "View", text: "Fit the page", keys: append(char('0'), named(ctrl, fyne.Key0)...), in: scans, run: (*desk).fitPage},
	)
	for i, l := range []struct {
		look look
		name string
	}{{"", "As the system"}, {"light", "Light"}, {"dark", "Dark"}} {
		all = append(all, &command{
			menu: "View/Theme", text: l.name, apart: i == 0, always: func(w *window) { w.setTheme(l.look) },
			ticked: func(w *window) bool { return look(preferred(w.prefs, "theme", "")) == l.look },
		})
	}
	return all
}

var arrows = []struct {
	key       fyne.KeyName
	name      string
	direction image.Point
}{
	{fyne.KeyLeft, "left", image.Pt(-1, 0)}, {fyne.KeyRight, "right", image.Pt(1, 0)},
	{fyne.KeyUp, "up", image.Pt(0, -1)}, {fyne.KeyDown, "down", image.Pt(0, 1)},
}

func goCommands() []*command {
	all := []*command{
		{menu: "Go", text: "Previous page", keys: named(0, fyne.KeyPageUp), in: onPage, run: func(d *desk) { d.turn(-1) }},
		{menu: "Go", text: "Next page", keys: named(0, fyne.KeyPageDown), in: onPage, run: func(d *desk) { d.turn(1) }},
		{menu: "Go", text: "First page of the list", keys: named(0, fyne.KeyHome), in: onPage, run: func(d *desk) { d.turn(-len(d.list)) }},
		{menu: "Go", text: "Last page of the list", keys: named(0, fyne.KeyEnd), in: onPage, run: func(d *desk) { d.turn(len(d.list)) }},
		{menu: "Go", text: "Next doubtful box or word", keys: named(0, fyne.KeyTab), apart: true, in: onPage | inLines, run: func(d *desk) { d.nextDoubtful(1) }},
		{menu: "Go", text: "Previous doubtful box or word", keys: named(shift, fyne.KeyTab), in: onPage | inLines, run: func(d *desk) { d.nextDoubtful(-1) }},
		{menu: "Go", text: "Next problem of this page", keys: char('p'), in: onPage, when: (*desk).hasPage, run: (*desk).nextProblem},
	}
	for i, a := range arrows {
		all = append(all, &command{menu: "Go", text: "Nearest box, " + a.name, keys: named(0, a.key), apart: i == 0, in: onPage, when: (*desk).hasBoxes,
			run: func(d *desk) { d.selectNearest(a.direction, false) }})
	}
	for _, a := range arrows {
		all = append(all, &command{menu: "Go/Add to the selection", text: "Add the nearest box, " + a.name, keys: named(shift, a.key), in: onPage, when: (*desk).hasBoxes,
			run: func(d *desk) { d.selectNearest(a.direction, true) }})
	}
	return all
}

func lineCommands() []*command {
	typing := func(d *desk) bool { return d.lines.current() != nil }
	all := []*command{
		{menu: "Line", text: "Accept and go on", keys: named(0, fyne.KeyReturn), in: inLines, when: typing, run: func(d *desk) { d.lines.settle(app.Done) }},
		{menu: "Line", text: "Skip", keys: named(ctrl, fyne.KeyReturn, fyne.KeyEnter), in: inLines, when: typing, run: func(d *desk) { d.lines.settle(app.Skipped) }},
		{menu: "Line", text: "Mark as unusable", keys: named(ctrl, fyne.KeyU), in: inLines, when: typing, run: func(d *desk) { d.lines.settle(app.Unusable) }},
		{menu: "Line", text: "Go back a line", keys: append(named(0, fyne.KeyUp, fyne.KeyPageUp), named(shift, fyne.KeyReturn)...), in: inLines, run: func(d *desk) { d.lines.step(-1) }},
		{menu: "Line", text: "Go forward a line", keys: named(0, fyne.KeyDown, fyne.KeyPageDown), in: inLines, run: func(d *desk) { d.lines.step(1) }},
		{menu: "Line", text: "Start again from the OCR's text", keys: named(ctrl, fyne.KeyE), in: inLines, when: typing, run: func(d *desk) { d.lines.revert() }},
	}
	for _, a := range arrows {
		first, second := "Left", "Right"
		if a.direction.X == 0 {
			first, second = "Top", "Bottom"
		}
		all = append(all,
			&command{menu: "Line/Adjust the line's box", text: first + " edge " + a.name, keys: named(alt, a.key), in: inLines, when: typing,
				run: func(d *desk) { d.lines.nudge(a.direction, image.Point{}) }},
			&command{menu: "Line/Adjust the line's box", text: second + " edge " + a.name, keys: named(alt|shift, a.key), in: inLines, when: typing,
				run: func(d *desk) { d.lines.nudge(image.Point{}, a.direction) }})
	}
	all = append(all,
		&command{menu: "Line", text: "Transcribe the selected line or area", keys: named(0, fyne.KeyReturn), apart: true, in: onPage, when: (*desk).canTranscribe, run: (*desk).transcribeSelection},
		&command{menu: "Line", text: "Transcribe all of this page", in: onPage | inLines, when: (*desk).hasBoxes, run: (*desk).transcribePage})
	for i, s := range strategies {
		all = append(all, &command{
			menu: strategyMenu, text: s.name, apart: i == 0, in: onDesk, run: func(d *desk) { d.lines.setStrategy(s.id) },
			ticked: func(w *window) bool { return w.strategy().id == s.id },
		})
	}
	for _, n := range goals {
		all = append(all, &command{
			menu: goalMenu, text: count(n, "line"), in: onDesk, run: func(d *desk) { d.lines.setGoal(n) },
			ticked: func(w *window) bool { return w.goal() == n },
		})
	}
	return append(all, &command{menu: "Line", text: "Edit the palette…", in: onDesk, run: func(d *desk) { d.lines.editPalette() }})
}

func modelCommands() []*command {
	return []*command{
		{menu: "Model", text: "Retrain", keys: named(ctrl, fyne.KeyR), in: onDesk, run: (*desk).retrain},
		{menu: "Model", text: "Tune Tesseract…", in: onDesk, run: (*desk).askTuning},
		{menu: "Model", text: "Run OCR…", in: onDesk, run: func(d *desk) { d.askOCR(nil, "") }},
		{menu: "Model", text: "Dictionaries and year…", in: onDesk, run: (*desk).askSettings},
		{menu: "Model", text: "Cancel the running job", keys: named(ctrl, fyne.KeyPeriod), apart: true, in: onDesk,
			when: func(d *desk) bool { return len(d.jobs) > 0 }, run: func(d *desk) { d.cancelJob(d.jobs[len(d.jobs)-1]) }},
	}
}
