//go:build !headless

package ui

import (
	"cmp"
	"fmt"
	"slices"

	"catchword/app"
	"catchword/engine/page"
	"catchword/ui/internal/command"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/pages"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/widgets"
	"catchword/ui/internal/wording"
)

const (
	anywhere = session.Anywhere
	onPage   = session.OnPage
	inLines  = session.InLines
)

// commands is the table of all that the curator can ask for, in the order of the menus.
// Without a collection the same rows are bound to an empty workspace, and are never available.
func (w *window) commands() []command.Command {
	ws := cmp.Or(w.workspace, &workspace{pages: &pages.View{}})
	return slices.Concat(fileCommands(w, ws), editCommands(ws), viewCommands(w, ws), goCommands(ws),
		improveCommands(ws), pageCommands(ws), compareCommands(ws), repairCommands(ws), wordCommands(ws), lineCommands(w, ws),
		structureCommands(ws), modelCommands(w, ws), teamCommands(ws),
		[]command.Command{
			{Menu: "Help", Text: "Keys", Keys: "? F1", Run: w.help.ShowKeys},
			{Menu: "Help", Text: "What the figures mean", Run: w.help.ShowGlossary},
			{Menu: "Help", Text: "About Catchword", Run: w.help.ShowAbout},
		})
}

// with binds a function to its argument.
func with[T any](f func(T), argument T) func() { return func() { f(argument) } }

func fileCommands(w *window, ws *workspace) []command.Command {
	return []command.Command{
		{Menu: "File", Text: "Open a folder…", Keys: "Ctrl+O", Run: w.ChooseCollection},
		{Menu: "File", Text: "Open scans and OCR from separate folders…", Run: w.chooseSeparateFolders},
		{Menu: "File", Text: "Open from a library…", Run: w.ChooseLibrary},
		{Menu: "File", Text: "Open a cluster's results…", Run: w.chooseResults},
		{Menu: "File", Text: "Open the sample book", Run: w.OpenSample},
		{Menu: "File", Text: "Look for new files", Keys: "F5", In: anywhere, Run: with(w.switchRun, "")},
		{Menu: "File", Text: "About this collection", In: anywhere, Run: w.showNotes},
		{Menu: "File/Import", Text: "Labels…", Apart: true, In: anywhere, Run: ws.transfer.ImportLabels},
		{Menu: "File/Import", Text: "Transcriptions…", In: anywhere, Run: ws.transfer.ImportTruth},
		{Menu: "File/Import", Text: "Corrections…", In: anywhere, Run: ws.transfer.ImportCorrections},
		{Menu: "File/Import", Text: "Model…", In: anywhere, Run: ws.transfer.ImportModel},
		{Menu: "File/Export", Text: "Cleaned pages…", In: anywhere, Run: ws.transfer.ExportClean},
		{Menu: "File/Export", Text: "Report…", In: anywhere, Run: ws.transfer.ExportReport},
		{Menu: "File/Export", Text: "Labels…", In: anywhere, Run: ws.transfer.ExportLabels},
		{Menu: "File/Export", Text: "Transcriptions…", In: anywhere, Run: ws.transfer.ExportTruth},
		{Menu: "File/Export", Text: "Corrections…", In: anywhere, Run: ws.transfer.ExportCorrections},
		{Menu: "File/Export", Text: "Model…", In: anywhere, Run: ws.transfer.ExportModel},
		{Menu: "File/Export", Text: "Picture of this page…", In: anywhere, When: ws.open.HasPage, Run: ws.transfer.ExportPicture},
		{Menu: "File", Text: "Close the collection", Keys: "Ctrl+W", Apart: true, In: anywhere, Run: with(w.whenIdle, w.closeCollection)},
		{Menu: "File", Text: "Quit", Keys: "Ctrl+Q", Run: w.quit},
	}
}

func editCommands(ws *workspace) []command.Command {
	v, hasPage, hasBoxes := ws.pages, ws.open.HasPage, ws.open.HasBoxes
	return []command.Command{
		{Menu: "Edit", Text: "Undo", Keys: "Ctrl+Z", In: anywhere, Run: ws.history.undo,
			Detail: func() string { return ws.edits.Totals().Undo }},
		{Menu: "Edit", Text: "Redo", Keys: "Ctrl+Shift+Z Ctrl+Y", In: anywhere, Run: ws.history.redo,
			Detail: func() string { return ws.edits.Totals().Redo }},
		{Menu: "Edit", Text: "Label as text", Keys: "T", Apart: true, In: onPage, When: hasPage, Run: with(v.Label, page.Text)},
		{Menu: "Edit", Text: "Label as noise", Keys: "N", In: onPage, When: hasPage, Run: with(v.Label, page.Noise)},
		{Menu: "Edit", Text: "Remove the label", Keys: "Backspace Delete", In: onPage, When: hasPage, Run: with(v.Label, page.Unlabelled)},
		{Menu: "Edit", Text: "The rest of this page is right", Keys: "C", In: onPage, When: hasBoxes, Run: v.Confirm},
		{Menu: "Edit", Text: "Review the most doubtful boxes", Keys: "R", In: anywhere &^ session.InReview, Run: v.Review.Start},
		{Menu: "Edit", Text: "Select the page", Keys: "Ctrl+A", Apart: true, In: onPage, When: hasBoxes, Run: v.SelectAll},
		{Menu: "Edit", Text: "Select nothing, or leave the review", Keys: "Esc", In: onPage, Run: v.Escape},
		{Menu: "Edit", Text: "Find a page or a word", Keys: "Ctrl+F", In: anywhere, Run: v.Find},
	}
}

func viewCommands(w *window, ws *workspace) []command.Command {
	var all []command.Command
	v, chosen := ws.pages, w.settings
	for i, tab := range tabs {
		all = append(all, command.Command{Menu: "View", Text: tab.name, Keys: fmt.Sprint("Ctrl+", i+1), In: anywhere,
			Run: with(ws.Show, tab.view), Ticked: func() bool { return cmp.Or(ws.tab(), session.InPages) == tab.view }})
	}
	for i, l := range settings.Layers {
		all = append(all, command.Command{Menu: "View", Text: l.Name, Keys: fmt.Sprint(i + 1), Apart: i == 0, In: onPage,
			Run: func() { v.SetLayers(chosen.Layers() ^ l.Layer) }, Ticked: func() bool { return chosen.Layers()&l.Layer != 0 }})
	}
	all = append(all, command.Command{Menu: "View", Text: "The bare scan, while held", Keys: "Space", In: onPage,
		Run: func() { v.ShowBare(!v.Bare) }, Ticked: func() bool { return v.Bare }})
	for h, heat := range settings.Heats {
		all = append(all, command.Command{Menu: settings.HeatMenu, Text: heat.Name, In: anywhere,
			Run: with(v.SetHeat, app.Heat(h)), Ticked: func() bool { return chosen.Heat() == app.Heat(h) }})
	}
	for o, name := range settings.Orders {
		all = append(all, command.Command{Menu: settings.OrderMenu, Text: name, In: anywhere,
			Run: with(v.SetOrder, app.Order(o)), Ticked: func() bool { return w.order() == app.Order(o) }})
	}
	scans, zoom := onPage|inLines|session.InCompare|session.InRepair, func(factor float64) { ws.scan().Zoom(factor) }
	all = append(all, []command.Command{
		{Menu: "View", Text: "Zoom in", Keys: "+ = Ctrl+= Ctrl++", Apart: true, In: scans, Run: with(zoom, widgets.ZoomStep)},
		{Menu: "View", Text: "Zoom out", Keys: "- Ctrl+-", In: scans, Run: with(zoom, 1/widgets.ZoomStep)},
		{Menu: "View", Text: "Fit the page", Keys: "0 Ctrl+0", In: scans, Run: ws.fitPage},
	}...)
	for i, t := range []struct {
		theme paint.Theme
		name  string
	}{{"", "As the system"}, {"light", "Light"}, {"dark", "Dark"}} {
		all = append(all, command.Command{Menu: "View/Theme", Text: t.name, Apart: i == 0,
			Run: with(w.SetTheme, t.theme), Ticked: func() bool { return w.Theme() == t.theme }})
	}
	return all
}

// order is that of the list, or without one the order that the next will have.
func (w *window) order() app.Order {
	if w.workspace != nil {
		return w.workspace.list.Query().Sort
	}
	return w.settings.Order()
}

func goCommands(ws *workspace) []command.Command {
	v, scans := ws.pages, onPage|inLines
	all := []command.Command{
		{Menu: "Go", Text: "Previous page", Keys: "PgUp", In: onPage, Run: with(v.Turn, -1)},
		{Menu: "Go", Text: "Next page", Keys: "PgDn", In: onPage, Run: with(v.Turn, 1)},
		{Menu: "Go", Text: "First page of the list", Keys: "Home", In: onPage, Run: func() { v.Turn(-len(ws.list.Pages())) }},
		{Menu: "Go", Text: "Last page of the list", Keys: "End", In: onPage, Run: func() { v.Turn(len(ws.list.Pages())) }},
		{Menu: "Go", Text: "Choose a book…", Keys: "Ctrl+K", In: anywhere, Run: v.AskBook},
		{Menu: "Go", Text: "Next doubtful box or word", Keys: "Tab", Apart: true, In: scans, Run: with(ws.nextDoubtful, 1)},
		{Menu: "Go", Text: "Previous doubtful box or word", Keys: "Shift+Tab", In: scans, Run: with(ws.nextDoubtful, -1)},
		{Menu: "Go", Text: "Next problem of this page", Keys: "P", In: onPage, When: ws.open.HasPage, Run: v.NextProblem},
	}
	for i, a := range keyboard.Arrows {
		all = append(all, command.Command{Menu: "Go", Text: "Nearest box, " + a.Name, Keys: string(a.Key), Apart: i == 0,
			In: onPage, When: ws.open.HasBoxes, Run: func() { v.SelectNearest(a.Direction, false) }})
	}
	for _, a := range keyboard.Arrows {
		all = append(all, command.Command{Menu: "Go/Add to the selection", Text: "Add the nearest box, " + a.Name,
			Keys: "Shift+" + string(a.Key), In: onPage, When: ws.open.HasBoxes, Run: func() { v.SelectNearest(a.Direction, true) }})
	}
	offered := ws.notices.HasOffer
	return append(all, []command.Command{
		{Menu: "Go", Text: "Press the status bar's button", Keys: "F2", Apart: true, In: anywhere, When: offered, Run: ws.notices.Accept},
		{Menu: "Go", Text: "Dismiss the status bar's news", Keys: "Shift+F2", In: anywhere, When: offered, Run: ws.notices.Dismiss},
	}...)
}

func pageCommands(ws *workspace) []command.Command {
	const menu = pages.PageMenu
	many, some := ws.pages.Many, ws.list.HasTargets
	return []command.Command{
		{Menu: menu, Text: "Mark as done, or not", Keys: "D", Apart: true, In: onPage, When: some, Run: with(many.Mark, app.PageDone)},
		{Menu: menu, Text: "Mark to check, or not", Keys: "K", In: onPage, When: some, Run: with(many.Mark, app.ToCheck)},
		{Menu: menu, Text: "Note…", Keys: "M", In: onPage, When: ws.open.HasPage, Run: many.AskNote},
		{Menu: menu, Text: "Export…", Apart: true, In: onPage, When: some, Run: func() { ws.transfer.ExportPages(ws.list.Targets()) }},
		{Menu: menu, Text: "Copy the names", In: onPage, When: some, Run: many.CopyNames},
		{Menu: menu, Text: "Show in the file manager", In: onPage, When: some, Run: many.ShowInFileManager},
		{Menu: menu + "/Select", Text: "Select the next page too", Keys: "Shift+PgDn", Apart: true, In: onPage, Run: with(many.Extend, 1)},
		{Menu: menu + "/Select", Text: "Select the previous page too", Keys: "Shift+PgUp", In: onPage, Run: with(many.Extend, -1)},
		{Menu: menu + "/Select", Text: "Select all pages of the list", Keys: "Ctrl+Shift+A", In: onPage, Run: many.PickAll},
	}
}

func lineCommands(w *window, ws *workspace) []command.Command {
	const boxMenu = "Line/Adjust the line's box"
	v := ws.lines
	typing := func() bool { return v.Work.Current() != nil }
	all := []command.Command{
		{Menu: "Line", Text: "Accept and go on", Keys: "Enter", In: inLines, When: typing, Run: with(v.Settle, app.Done)},
		{Menu: "Line", Text: "Skip", Keys: "Ctrl+Enter", In: inLines, When: typing, Run: with(v.Settle, app.Skipped)},
		{Menu: "Line", Text: "Mark as unusable", Keys: "Ctrl+U", In: inLines, When: typing, Run: with(v.Settle, app.Unusable)},
		{Menu: "Line", Text: "Go back a line", Keys: "Up PgUp Shift+Enter", In: inLines, Run: with(v.Step, -1)},
		{Menu: "Line", Text: "Go forward a line", Keys: "Down PgDn", In: inLines, Run: with(v.Step, 1)},
		{Menu: "Line", Text: "Start again from the OCR's text", Keys: "Ctrl+E", In: inLines, When: typing, Run: v.Revert},
	}
	// Alt+Shift and Ctrl+Alt with the arrows belong to common window managers.
	for _, a := range keyboard.Arrows {
		all = append(all, command.Command{Menu: boxMenu, Text: "Move the box's corner " + a.Name, Keys: "Alt+" + string(a.Key),
			In: inLines, When: typing, Run: with(v.Nudge, a.Direction)})
	}
	all = append(all, []command.Command{
		{Menu: boxMenu, Text: "Take the box's other corner", Keys: "Ctrl+B", In: inLines, When: typing, Run: v.SwitchCorner},
		{Menu: "Line", Text: "Transcribe the selected line or area", Keys: "Shift+Enter", Apart: true, In: onPage,
			When: ws.selection.CanTranscribe, Run: v.TranscribeSelection},
		{Menu: "Line", Text: "Transcribe all of this page", In: onPage | inLines, When: ws.open.HasPage, Run: v.TranscribePage},
	}...)
	for i, s := range settings.Strategies {
		all = append(all, command.Command{Menu: settings.StrategyMenu, Text: s.Name, Apart: i == 0, In: anywhere,
			Run: with(v.SetStrategy, s.ID), Ticked: func() bool { return w.settings.Strategy().ID == s.ID }})
	}
	for _, n := range settings.Goals {
		all = append(all, command.Command{Menu: settings.GoalMenu, Text: wording.Count(n, "line"), In: anywhere,
			Run: with(v.SetGoal, n), Ticked: func() bool { return w.settings.Goal() == n }})
	}
	return append(all, command.Command{Menu: "Line", Text: "Edit the palette…", In: anywhere, Run: v.EditPalette})
}

func modelCommands(w *window, ws *workspace) []command.Command {
	return []command.Command{
		{Menu: "Model", Text: "Retrain", Keys: "Ctrl+R", In: anywhere, Run: ws.model.Retrain},
		{Menu: "Model", Text: "Tune the OCR…", In: anywhere, Run: ws.ocr.AskTuning},
		{Menu: "Model", Text: "Run OCR…", In: anywhere, Run: func() { ws.ocr.AskOCR(nil, "") }},
		{Menu: "Model", Text: "Dictionaries and year…", In: anywhere, Run: w.askSettings},
		{Menu: "Model", Text: "Where Tesseract is…", Run: w.askTesseract},
		{Menu: "Model", Text: "Cancel the running job", Keys: "Ctrl+.", Apart: true, In: anywhere, When: ws.jobs.Any,
			Run: ws.jobs.CancelLast},
	}
}

func teamCommands(ws *workspace) []command.Command {
	return []command.Command{
		{Menu: "Team", Text: "Assign the selected pages…", In: onPage, When: ws.list.HasTargets, Run: ws.team.Assign},
		{Menu: "Team", Text: "Hand out a curator's pages…", In: anywhere, Run: ws.team.HandOut},
		{Menu: "Team", Text: "Sync with a colleague…", Apart: true, In: anywhere, Run: ws.team.Sync},
		{Menu: "Team", Text: "Settle conflicts…", In: anywhere, Run: ws.team.Settle},
		{Menu: "Team", Text: "Your name…", Apart: true, In: anywhere, Run: ws.team.AskName},
	}
}
