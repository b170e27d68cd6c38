//go:build !headless

package start

import (
	"bytes"
	"image"
	"image/png"
	"path/filepath"
	"sync"

	"fyne.io/fyne/v2"

	"catchword/app"
	"catchword/assets"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
)

var iconImage = sync.OnceValue(func() *image.RGBA {
	decoded, err := png.Decode(bytes.NewReader(assets.Icon))
	if err != nil {
		panic("ui: embedded icon: " + err.Error())
	}
	return paint.RGBA(decoded)
})

// A Host opens collections for the start view.
type Host interface {
	ChooseCollection()
	ChooseLibrary()
	OpenSample()
	OpenCollection(path string, o app.Options)
}

// View is the start screen.
type View struct {
	Frame   *paint.Drawing
	Opening string // the path that is being opened, or ""

	host     Host
	settings *settings.Settings
}

// New makes the view, which needs at least a size.
func New(w *shell.Window, chosen *settings.Settings, host Host, least fyne.Size) *View {
	v := &View{host: host, settings: chosen}
	v.Frame = w.NewDrawing(least.Width, least.Height, v.paint)
	return v
}

func (v *View) paint(p *paint.Pen) {
	if v.Opening != "" {
		p.Hint(p.Area, "Opening…", v.Opening)
		return
	}
	const width = 560
	recent := v.settings.Recent()
	recent = recent[:min(len(recent), max(int(p.H-322)/36, 0))]
	x, y := (p.W-width)/2, max((p.H-310-float32(len(recent))*36)/2, 12)
	p.Image(paint.Rect(x, y, 72, 72), iconImage())
	p.Text(x+88, y+22, "Catchword", paint.Huge)
	p.Text(x+88, y+54, "See which pages the OCR got wrong and why, and put them right.", paint.Muted.Sized(14))

	drop := paint.Rect(x, y+98, width, 160)
	p.Box(drop, paint.Card, paint.Rule, 12)
	p.Hint(drop.Inset(0, 8), "Drop a folder of scans and OCR files here",
		"It may hold hOCR, ALTO, PAGE, ABBYY, PDF, plain text or only images. Your files are never changed.",
		paint.Button{Text: "Open a folder…", Key: keyboard.Key{Name: "O", With: keyboard.Ctrl}.String(), Tone: paint.Accent,
			Tap: v.host.ChooseCollection},
		paint.Button{Text: "From a library…", Tap: v.host.ChooseLibrary},
		paint.Button{Text: "Try the sample book", Tap: v.host.OpenSample})

	y = drop.Bottom() + 28
	if len(recent) > 0 {
		p.Caption(x, y, "Recent")
	}
	for i, path := range recent {
		row := paint.Rect(x-8, y+14+float32(i)*36, width+16, 34)
		if p.Spot(row, "", func() { v.host.OpenCollection(path, app.Options{}) }) {
			p.Box(row, paint.Well, paint.None, 7)
		}
		end := p.Text(x, row.Y+17, paint.Strong.Shorten(filepath.Base(path), width/2), paint.Strong.In(paint.Accent))
		p.Text(end+12, row.Y+17, paint.Muted.ShortenPath(filepath.Dir(path), x+width-end-12), paint.Muted)
	}
}
