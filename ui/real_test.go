//go:build !headless

package ui

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/assets/corpus"
	"catchword/assets/xvfb"
	"catchword/ui/internal/uitest"
)

// realScreen builds the program and starts a screen for it.
func realScreen(t testing.TB) (s *xvfb.Screen, binary string) {
	if testing.Short() {
		t.Skip("it builds and starts the real program")
	}
	if name := xvfb.Missing(); name != "" && os.Getenv("CI") != "" {
		t.Fatal(name, "is not installed")
	} else if name != "" {
		t.Skip(name, "is not installed")
	}
	binary = filepath.Join(t.TempDir(), "catchword")
	build := exec.Command("go", "build", "-o", binary, "catchword")
	build.Env = userEnv
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	s = xvfb.Start(1280, 720, t.TempDir())
	t.Cleanup(func() { _ = s.Close() })
	return s, binary
}

func TestRealWindowLosesNothingWhenKilled(t *testing.T) {
	s, binary := realScreen(t)
	dir := uitest.SampleBook(t, 3)
	home := t.TempDir()
	fynes := filepath.Join(home, "fyne", appID, "preferences.json") // as an earlier version may have left it
	uitest.Check(t, errors.Join(os.MkdirAll(filepath.Dir(fynes), 0o755), os.WriteFile(fynes, nil, 0o644)))
	s.Setenv("XDG_CONFIG_HOME", home)
	s.Launch(binary, dir)
	s.Await("first page")
	s.Await("survey")
	s.Press("r")
	for _, key := range []string{"n", "t"} {
		s.Await("review")
		s.Press(key)
		s.Await("label")
	}
	s.Await("review")
	s.Press("ctrl+r")
	s.Await("retrain")
	s.Press("ctrl+2")
	s.Await("line")
	s.Press("ctrl+a")
	s.Do("type", "Typed in a real window, by the ")
	s.Press("alt+s", "e", "a", "space", "shift+Left", "shift+Left", "shift+Left", "Shift_L", "Control_L", "ctrl+c", "End", "ctrl+v",
		"BackSpace")
	s.Press("dead_acute", "e", "Return")
	s.Await("transcribe")
	for _, line := range s.Unclaimed() {
		if !strings.HasPrefix(line, "timing: ") {
			t.Errorf("the program printed: %s", line)
		}
	}
	uitest.Check(t, s.Close()) // which kills it

	c, err := app.Open(context.Background(), dir, app.Options{})
	uitest.Check(t, err)
	defer func() { uitest.Check(t, c.Close()) }()
	counts, err := c.Counts()
	uitest.Check(t, err)
	uitest.Equal(t, "labels, and noise among them", [2]int{counts.Labels, counts.Noise}, [2]int{2, 1})
	trainings, err := c.Trainings()
	uitest.Check(t, err)
	if len(trainings) != 1 || !trainings[0].Current || trainings[0].Labels != 2 {
		t.Errorf("the trainings are %+v", trainings)
	}
	truths, err := c.Transcribed()
	uitest.Check(t, err)
	// Whether the dead key puts its accent on the letter depends on the screen's input method.
	if len(truths) != 1 || strings.ReplaceAll(truths[0].Text, "é", "e") != "Typed in a real window, by the ſea eae" {
		t.Errorf("the transcriptions are %+v", truths)
	}
}

func corpusOptions(b *testing.B) (string, app.Options) {
	return filepath.Join(corpus.Shared(b), "corpus", "pages"), app.Options{Store: filepath.Join(b.TempDir(), "catchword.db")}
}

// BenchmarkRealWindow reports the median waits that the real window logs on the
// corpus's 620 pages, each until its frame is complete. Under Xvfb the frames
// are drawn without a graphics card. The first page is timed from the start of
// the process. The first start, on the sample book, also builds the dictionaries,
// unless another benchmark has.
func BenchmarkRealWindow(b *testing.B) {
	s, binary := realScreen(b)
	waits := map[string][]time.Duration{}
	began := time.Now()
	s.Launch(binary, "--sample")
	s.Await("first page")
	waits["first-start"] = append(waits["first-start"], time.Since(began))
	s.Await("survey")
	s.Kill()
	for b.Loop() {
		path, o := corpusOptions(b)
		began := time.Now()
		s.Launch(binary, path, "--store", o.Store)
		s.Await("first page")
		waits["first-page"] = append(waits["first-page"], time.Since(began))
		s.Await("survey")
		s.Press("End")
		s.Await("page turn")
		for range 15 {
			time.Sleep(700 * time.Millisecond) // a glance at the page, during which the next is read
			s.Press("Prior")
			waits["page-turn"] = append(waits["page-turn"], s.Await("page turn"))
			time.Sleep(700 * time.Millisecond)
			s.Press("Down")
			time.Sleep(200 * time.Millisecond)
			s.Press("n")
			waits["label"] = append(waits["label"], s.Await("label"))
		}
		s.Press("ctrl+r")
		waits["retrain"] = append(waits["retrain"], s.Await("retrain"))
		s.Kill()
	}
	uitest.Check(b, s.Close())
	b.ReportMetric(0, "ns/op")
	for name, times := range waits {
		slices.Sort(times)
		b.ReportMetric(times[len(times)/2].Seconds()*1000, name+"-ms")
	}
}

func (c *curator) drawScan() { c.workspace.scan().Draw(1400, 900) }

func BenchmarkLabel(b *testing.B) {
	c := atWork(b, 3)
	c.clickBox(c.workspace.open.Page().OCR.Lines[c.fullLine()].First, 0)
	for i := 0; b.Loop(); i++ {
		c.Write("nt"[i%2:][:1])
		c.Await("the label", func() bool { return c.workspace.edits.Saving() == 0 })
		c.drawScan()
	}
}

func BenchmarkPageTurn(b *testing.B) {
	c := atWork(b, 2)
	for i := -2; i < b.N; i++ {
		if i == 0 {
			b.ResetTimer() // both pages have been read, as reading ahead would have done
		}
		c.Hit(0, []fyne.KeyName{fyne.KeyPageDown, fyne.KeyPageUp}[i&1])
		c.Await("the page", c.workspace.open.HasPage)
		c.drawScan()
	}
}

func BenchmarkFirstPage(b *testing.B) {
	c := newCurator(b, "")
	for b.Loop() {
		c.OpenCollection(corpusOptions(b))
		c.Await("the first page", func() bool { return c.workspace != nil && c.workspace.open.Page() != nil })
		c.drawScan()
		b.StopTimer()
		c.closeCollection()
		<-c.closed
		b.StartTimer()
	}
}
