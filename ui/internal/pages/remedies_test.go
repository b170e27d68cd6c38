//go:build !headless

package pages

import (
	"fmt"
	"strings"
	"testing"

	"catchword/app"
	"catchword/ui/internal/command"
	"catchword/ui/internal/session"
	"catchword/ui/internal/uitest"
)

func TestMain(m *testing.M) { uitest.Main(m) }

// A recorder is a host that notes what it was last asked.
type recorder struct {
	Host
	asked string
}

func (r *recorder) ExportPages(names []string) { r.asked = fmt.Sprint("export ", names) }
func (r *recorder) TranscribePage()            { r.asked = "transcribe" }

func TestEachAdviceHasAButtonThatDoesIt(t *testing.T) {
	screen, host := &uitest.Screen{Shown: session.InPages}, &recorder{}
	s, c := uitest.Session(t, uitest.SampleBook(t, 1), screen)
	v := New(s, host)
	s.Win.SetCommands([]command.Command{
		{Menu: "Page", Text: "Improve", Keys: "I", Run: func() { host.asked = "improve" }},
		{Menu: "Page", Text: "Done", Keys: "D", Run: func() { host.asked = "done" }},
	}, screen.View)
	s.Win.Fill(v.Frame)
	advise := func(advice app.Advice, hasImage bool) {
		shown, assessed := *s.Open.Page(), *s.Open.Page().Page
		assessed.Advice, assessed.HasImage, assessed.Headline, assessed.Remedy = advice, hasImage, "Headline", ""
		shown.Page, host.asked = &assessed, ""
		s.Open.Update(&shown)
		v.Refresh()
	}
	for _, step := range []struct {
		advice       app.Advice
		button, want string
	}{
		{app.AdviseImproving, "Improve", "improve"}, {app.AdviseRescanning, "Improve", "improve"},
		{app.AdviseCleaning, "Export it cleaned…", "export [0001]"}, {app.AdviseRekeying, "Transcribe it all", "transcribe"},
		{app.AdviseAccepting, "Mark as done", "done"},
	} {
		advise(step.advice, true)
		c.Tap(step.button)
		uitest.Equal(t, step.button, host.asked, step.want)
	}
	advise(app.AdviseRescanning, false)
	if shown := c.Screen(); strings.Contains(shown, "Improve") || strings.Contains(shown, "Repair") {
		t.Errorf("a page without a scan is offered: %s", shown)
	}
	advise(app.AdviseTuning, true)
	c.Tap("Transcribe lines")
	uitest.Equal(t, "view", screen.Shown, session.InLines)
}
