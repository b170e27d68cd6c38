//go:build !headless

package overview

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"fyne.io/fyne/v2"

	"catchword/ui/internal/session"
	"catchword/ui/internal/uitest"
)

func TestMain(m *testing.M) { uitest.Main(m) }

// A recorder is a host that notes what it is asked to compare.
type recorder struct {
	Host
	page string
	runs [2]string
}

func (r *recorder) CompareRuns(page string, runs [2]string) { r.page, r.runs = page, runs }

func TestRunAgainstRunLeadsToThePageThatChanged(t *testing.T) {
	dir := uitest.SampleBook(t, 2)
	uitest.Check(t, os.Mkdir(filepath.Join(dir, "ocr-garbled"), 0o755))
	hocr, err := os.ReadFile(filepath.Join(dir, "0002.hocr"))
	uitest.Check(t, err)
	garbled := regexp.MustCompile(`x_wconf \d+(['"]>)[^<]+`).ReplaceAll(hocr, []byte("x_wconf 20${1}q;zx"))
	uitest.Check(t, os.WriteFile(filepath.Join(dir, "ocr-garbled", "0002.hocr"), garbled, 0o644))

	screen, host := &uitest.Screen{Shown: session.InOverview}, &recorder{}
	s, c := uitest.Session(t, dir, screen)
	v := New(s, host)
	s.Win.Resize(fyne.NewSize(1280, 1000))
	screen.Paint = v.Drawing.Refresh
	v.Load()
	s.Win.Fill(v.Frame)
	c.See("Mean of 1 page")
	c.Tap("0002")
	uitest.Equal(t, "page", host.page, "0002")
	pair := v.runs.pairs[0]
	uitest.Equal(t, "the garbled run is the worse", pair.Right < pair.Left, host.runs[1] == "ocr-garbled")
}
