//go:build !headless

package session_test

import (
	"bytes"
	"errors"
	"image"
	"image/draw"
	"image/jpeg"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"catchword/app"
	"catchword/overlay"
	"catchword/ui/internal/session"
	"catchword/ui/internal/uitest"
)

func TestMain(m *testing.M) { uitest.Main(m) }

// withMaster makes a folder of one blank scan of 9 megapixels.
func withMaster(t testing.TB) string {
	dir := t.TempDir()
	scan := image.NewGray(image.Rect(0, 0, 2500, 3600))
	draw.Draw(scan, scan.Rect, image.White, image.Point{}, draw.Src)
	var file bytes.Buffer
	uitest.Check(t, png.Encode(&file, scan))
	uitest.Check(t, os.WriteFile(filepath.Join(dir, "2.png"), file.Bytes(), 0o644))
	return dir
}

func TestAMasterIsShownCoarseAndThenSharp(t *testing.T) {
	dir := withMaster(t)
	first := filepath.Join(uitest.SampleBook(t, 1), "0001") // a page with an estimate, which is opened before the blank one
	uitest.Check(t, errors.Join(os.Rename(first+".jpg", filepath.Join(dir, "1.jpg")),
		os.Rename(first+".hocr", filepath.Join(dir, "1.hocr"))))
	s, c := uitest.Session(t, dir, &uitest.Screen{Shown: session.InPages})
	_, err := s.Collection.Thumbnail(t.Context(), "2", image.Pt(90, 120)) // as the list does
	uitest.Check(t, err)
	var shown []*session.Shown
	s.Open.Updated.Listen(func(p *session.Shown) { shown = append(shown, p) })
	s.Open.Touch()
	s.Open.GoTo("2", nil)
	c.Await("the sharp picture", func() bool { return s.Open.HasPage() && !s.Open.Page().Coarse })
	coarse, sharp := shown[0], s.Open.Page()
	uitest.Equal(t, "coarse, then not", [2]bool{coarse.Coarse, sharp.Coarse}, [2]bool{true, false})
	uitest.Equal(t, "bounds", coarse.Picture.Bounds(), sharp.Picture.Bounds())
	uitest.Equal(t, "picture of the scene", sharp.Scene.Picture, sharp.Picture)
	if sharp.Picture.Bytes() < 2500*3600 || coarse.Picture.Bytes() > sharp.Picture.Bytes()/2 {
		t.Errorf("the pictures take %d and %d bytes", coarse.Picture.Bytes(), sharp.Picture.Bytes())
	}
}

// BenchmarkCoarseMaster is the time from asking for a master that the list has shown until its first frame is drawn.
func BenchmarkCoarseMaster(b *testing.B) {
	dir := uitest.SampleBook(b, 2)
	scan := filepath.Join(dir, "0002.jpg")
	file, err := os.ReadFile(scan)
	uitest.Check(b, err)
	small, err := jpeg.Decode(bytes.NewReader(file))
	uitest.Check(b, err)
	var master bytes.Buffer
	enlarged := (&overlay.Scene{Picture: overlay.NewPicture(nil, small)}).Render(4130, 6060) // 25 megapixels
	uitest.Check(b, errors.Join(jpeg.Encode(&master, enlarged, nil), os.Remove(filepath.Join(dir, "0002.hocr"))))
	uitest.Check(b, os.WriteFile(scan, master.Bytes(), 0o644))
	c, err := app.Open(b.Context(), dir, app.Options{})
	uitest.Check(b, err)
	uitest.Check(b, c.SurveyNow(b.Context(), nil))
	_, err = c.Thumbnail(b.Context(), "0002", image.Pt(90, 120))
	uitest.Check(b, errors.Join(err, c.Close()))
	for b.Loop() {
		b.StopTimer()
		c, err := app.Open(b.Context(), dir, app.Options{})
		uitest.Check(b, err)
		b.StartTimer()
		p, err := c.Page(b.Context(), "0002")
		uitest.Check(b, err)
		shown := session.Prepare(c, p, app.HeatAccuracy)
		uitest.Equal(b, "coarse", shown.Coarse, true)
		shown.Scene.Render(1400, 900)
		uitest.Check(b, c.Close())
	}
}
