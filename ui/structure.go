//go:build !headless

package ui

import (
	"catchword/app"
	"catchword/ui/internal/command"
	"catchword/ui/internal/pages"
	"catchword/ui/internal/session"
)

// structureCommands mend a page's structure. They work while its layer is shown, so that no stray key changes what is not in view.
func structureCommands(ws *workspace) []command.Command {
	const menu, in = "Structure", session.InPages
	m := ws.pages.Mender
	shown := func() bool { return m.Active() }
	all := []command.Command{
		{Menu: menu, Text: "Show the structure", Keys: "6", In: in, Run: m.Toggle, Ticked: func() bool { return m == nil || m.Shown() }},
		{Menu: menu, Text: "Review the most doubtful structure", Keys: "F6", In: anywhere, Run: m.Review},
	}
	for i, r := range pages.Roles {
		all = append(all, command.Command{Menu: pages.RoleMenu, Text: r.Name, Keys: r.Key, Apart: i == 0, In: in, When: shown,
			Run: with(m.GiveRole, r.Role)})
	}
	for _, c := range []struct {
		text, keys string
		kind       app.MendingKind
		apart      bool
	}{
		{"Read the selection earlier", "Ctrl+Up", app.MoveEarlier, true}, {"Read the selection later", "Ctrl+Down", app.MoveLater, false},
		{"Order the page by its layout", "Alt+O", app.OrderAsFound, false}, {"The order of this page is right", "Alt+C", app.KeepOrder, false},
		{"Split the line before this word", "/", app.SplitLine, true}, {"Join the lines", "J", app.JoinLines, false},
		{"Start a region at this line", "[", app.SplitRegion, false}, {"Join the regions", "]", app.JoinRegions, false},
		{"Take back the marks here, or on the page", "Alt+Backspace", app.Unmend, true},
	} {
		all = append(all, command.Command{Menu: menu, Text: c.text, Keys: c.keys, Apart: c.apart, In: in, When: shown, Run: with(m.Mend, c.kind)})
	}
	return append(all, []command.Command{
		{Menu: menu, Text: "Start a column at this word", Keys: "|", In: in, When: shown, Run: m.AddEdge},
		{Menu: menu, Text: "Select the whole region", Keys: "Alt+A", In: in, When: shown, Run: m.SelectRegion},
	}...)
}
