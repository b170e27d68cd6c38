//go:build !headless

package ui

import (
	"fmt"
	"strings"

	"catchword/ui/internal/command"
	"catchword/ui/internal/session"
)

// wordCommands are those of proofreading.
func wordCommands(ws *workspace) []command.Command {
	const inPages = session.InPages
	t := ws.pages.Text
	reading := func() bool { return ws.open.HasPage() && !t.Editing() }
	all := []command.Command{
		{Menu: "Word", Text: "Edit a word, or accept it and go on", Keys: "Enter", In: inPages, When: ws.open.HasPage, Run: t.Enter},
	}
	for n := 1; n <= 3; n++ {
		all = append(all, command.Command{Menu: "Word", Text: fmt.Sprint("Accept suggestion ", n), Keys: fmt.Sprint("Alt+", n),
			In: inPages, When: func() bool { return t.HasSuggestion(n) }, Run: with(t.Suggest, n)})
	}
	searching := func() bool { return ws.open.HasPage() && strings.TrimSpace(ws.list.Query().Search) != "" }
	return append(all, []command.Command{
		{Menu: "Word", Text: "Join it to the next word", Keys: "Ctrl+J", In: inPages, When: t.Editing, Run: t.Join},
		{Menu: "Word", Text: "Next missed print", Keys: "G", Apart: true, In: inPages, When: reading, Run: t.NextGap},
		{Menu: "Word", Text: "Next match of the search", Keys: "F3", In: inPages, When: searching, Run: with(ws.pages.NextMatch, 1)},
		{Menu: "Word", Text: "Previous match", Keys: "Shift+F3", In: inPages, When: searching, Run: with(ws.pages.NextMatch, -1)},
		{Menu: "Word", Text: "Copy the selected words, or the page", Keys: "Ctrl+C", In: inPages, When: reading, Run: t.Copy},
		{Menu: "Word", Text: "Show the text", Keys: "5", In: inPages, Run: t.Toggle, Ticked: func() bool { return t == nil || t.Shown }},
		{Menu: "Word", Text: "Suspected misreadings…", Keys: "S", Apart: true, In: anywhere, Run: ws.mend.FindMisreadings},
		{Menu: "Word", Text: "All transcriptions and corrections…", Keys: "Ctrl+L", In: anywhere, Run: ws.mend.ShowEntries},
		{Menu: "Word", Text: "Entries that lost their place…", In: anywhere, Run: ws.mend.ShowLost},
	}...)
}
