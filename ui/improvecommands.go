//go:build !headless

package ui

import (
	"catchword/ui/internal/command"
	"catchword/ui/internal/pages"
	"catchword/ui/internal/session"
)

// improveCommands begin the Page menu.
func improveCommands(ws *workspace) []command.Command {
	const menu, comparing = pages.PageMenu, session.InCompare
	listed := func() bool { return len(ws.list.Pages()) > 0 }
	return []command.Command{
		{Menu: menu, Text: "Improve", Keys: "I", In: onPage | comparing, When: ws.list.HasTargets, Run: ws.improver.Selected},
		{Menu: menu, Text: "Improve all pages of the list", Keys: "Ctrl+I", In: anywhere, When: listed, Run: ws.improver.Listed},
		{Menu: menu, Text: "Compare before and after", Keys: "B", In: onPage, When: ws.list.HasTargets,
			Run: func() { ws.compare.Open(ws.open.Wanted()) }},
		{Menu: menu, Text: "Repair by hand…", Keys: "A", In: onPage | comparing, When: ws.repair.Possible, Run: ws.repair.Open},
	}
}

func compareCommands(ws *workspace) []command.Command {
	const menu, in = pages.PageMenu + "/While comparing", session.InCompare
	v := ws.compare
	return []command.Command{
		{Menu: menu, Text: "Show the texts", Keys: "1", Apart: true, In: in, Run: with(v.ShowImages, false)},
		{Menu: menu, Text: "Show the images", Keys: "2", In: in, Run: with(v.ShowImages, true)},
		{Menu: menu, Text: "Keep the left reading", Keys: "Left", In: in, When: v.Ready, Run: with(v.Keep, 0)},
		{Menu: menu, Text: "Keep the right reading", Keys: "Right", In: in, When: v.Ready, Run: with(v.Keep, 1)},
		{Menu: menu, Text: "Show the line above on the scan", Keys: "Up", In: in, When: v.Ready, Run: with(v.Step, -1)},
		{Menu: menu, Text: "Show the line below on the scan", Keys: "Down", In: in, When: v.Ready, Run: with(v.Step, 1)},
		{Menu: menu, Text: "Compare the previous page", Keys: "PgUp", In: in, Run: with(v.Turn, -1)},
		{Menu: menu, Text: "Compare the next page", Keys: "PgDn", In: in, Run: with(v.Turn, 1)},
		{Menu: menu, Text: "Stop comparing", Keys: "Esc B", In: in, Run: with(ws.Show, session.InPages)},
	}
}

func repairCommands(ws *workspace) []command.Command {
	const menu, in = pages.PageMenu + "/While repairing", session.InRepair
	v := ws.repair
	return []command.Command{
		{Menu: menu, Text: "Turn left", Keys: "[", In: in, When: v.Ready, Run: with(v.Turn, -1)},
		{Menu: menu, Text: "Turn right", Keys: "]", In: in, When: v.Ready, Run: with(v.Turn, 1)},
		{Menu: menu, Text: "Level to the left", Keys: "Left", In: in, When: v.Ready, Run: with(v.Level, -1)},
		{Menu: menu, Text: "Level to the right", Keys: "Right", In: in, When: v.Ready, Run: with(v.Level, 1)},
		{Menu: menu, Text: "Take more for ink", Keys: "Up", In: in, When: v.Ready, Run: with(v.Darken, 1)},
		{Menu: menu, Text: "Take less for ink", Keys: "Down", In: in, When: v.Ready, Run: with(v.Darken, -1)},
		{Menu: menu, Text: "Invert", Keys: "V", In: in, When: v.Ready, Run: v.Invert},
		{Menu: menu, Text: "Crop nothing", Keys: "W", In: in, When: v.Ready, Run: v.Uncrop},
		{Menu: menu, Text: "Improve with this repair", Keys: "Enter", In: in, When: v.Ready, Run: v.Apply},
		{Menu: menu, Text: "Go back to the automatic repair", In: in, When: v.Ready, Run: v.Reset},
		{Menu: menu, Text: "Leave the repair as it was", Keys: "Esc", In: in, Run: with(ws.Show, session.InPages)},
	}
}
