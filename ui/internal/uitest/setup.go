//go:build !headless

// Package uitest drives the window, or one view of it, in tests.
package uitest

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"catchword/app"
	"catchword/assets"
	_ "catchword/ui/english"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
)

// Main runs a package's tests with their own cache and data folders.
func Main(m *testing.M) {
	home, err := os.MkdirTemp("", "catchword-ui-")
	if err != nil {
		panic(err)
	}
	for _, name := range []string{"XDG_CACHE_HOME", "XDG_DATA_HOME"} {
		if err := os.Setenv(name, filepath.Join(home, name)); err != nil {
			panic(err)
		}
	}
	code := m.Run()
	_ = os.RemoveAll(home)
	os.Exit(code)
}

// Check ends the test at an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Equal ends the test unless a value is as wanted.
func Equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

// SampleBook copies the first pages of the sample book into a new folder.
func SampleBook(t testing.TB, pages int) string {
	dir := filepath.Join(t.TempDir(), "book")
	Check(t, os.Mkdir(dir, 0o755))
	hocr, err := fs.Glob(assets.Sample(), "*.hocr")
	Check(t, err)
	for _, name := range hocr[:min(pages, len(hocr))] {
		names, err := fs.Glob(assets.Sample(), strings.TrimSuffix(name, "hocr")+"*")
		Check(t, err)
		for _, name := range names {
			data, err := fs.ReadFile(assets.Sample(), name)
			Check(t, err)
			Check(t, os.WriteFile(filepath.Join(dir, name), data, 0o644))
		}
	}
	return dir
}

// Window returns an empty window that saves no preferences, and its driver.
func Window(t testing.TB) (*shell.Window, *Driver) {
	c := NewDriver(t)
	w := shell.New(test.NewTempApp(t), nil, func([]byte) error { return nil }, c.Do)
	w.Resize(fyne.NewSize(1280, 720))
	c.Attach(w)
	t.Cleanup(w.End)
	return w, c
}

// A Screen stands in for the workspace around one view.
type Screen struct {
	Shown session.View
	Paint func() // paints the view again; optional
}

func (s *Screen) View() session.View  { return s.Shown }
func (s *Screen) Show(v session.View) { s.Shown = v }
func (s *Screen) Redraw()             { s.Refresh() }
func (s *Screen) RefreshStatus()      {}

func (s *Screen) Refresh() {
	if s.Paint != nil {
		s.Paint()
	}
}

// Session opens and assesses a folder in an empty window, so that a view can be tested alone.
func Session(t testing.TB, dir string, screen *Screen) (*session.Session, *Driver) {
	w, c := Window(t)
	o := app.Options{Write: true}
	collection, err := app.Open(context.Background(), dir, o)
	Check(t, err)
	s := session.New(w, settings.Load(w.Prefs), screen, session.Resume(collection, dir, o, time.Now()))
	t.Cleanup(func() {
		s.Stop()
		Check(t, errors.Join(s.Wait(), collection.Close()))
	})
	Check(t, collection.SurveyNow(context.Background(), nil)) // so that only the worst page is opened
	s.Start("")
	c.Await("the survey", func() bool {
		return !s.List.Status().Busy() && !s.List.Loading() && !s.Open.Fetching() && s.Open.HasPage()
	})
	return s, c
}
