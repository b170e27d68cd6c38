//go:build !headless

package help

import (
	"regexp"
	"slices"

	"catchword/assets"
	"catchword/assets/fonts"
	"catchword/ui/internal/keyboard"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// Dialogs shows help in a window.
type Dialogs struct {
	win     *shell.Window
	version string
}

// New returns the help of a version of the program.
func New(w *shell.Window, version string) *Dialogs { return &Dialogs{w, version} }

var pointerKeys = [][2]string{
	{"Click", "Select a box"}, {"Shift+click", "Add a box, or take it out"}, {"Drag", "Select an area"},
	{"Wheel", "Scroll; with Shift, sideways"}, {keyboard.Key{Name: "wheel", With: keyboard.Ctrl}.String(), "Zoom at the pointer"},
	{"Middle drag", "Pan"},
}

func (d *Dialogs) ShowKeys() {
	type group struct {
		name string
		rows [][2]string
	}
	keys := d.win.Commands.KeysOf
	lines := slices.Concat(keys("Line"), keys("Line/Adjust the line's box"), [][2]string{{"Alt+letter", "A character of the palette"}})
	columns := [][]group{
		{{"Page", append(keys("Page"), keys("Page/Select")...)}, {"Edit", keys("Edit")}, {"Mouse", pointerKeys},
			{"Model", keys("Model")}, {"File", keys("File")}},
		{{"Go", append(keys("Go"), [2]string{"Shift+arrow", "Add the nearest box"})}, {"View", keys("View")}},
		{{"Lines", lines}, {"While comparing", keys("Page/While comparing")}, {"While repairing", keys("Page/While repairing")}},
	}
	d.win.ShowDialog(&shell.Dialog{Title: "Keys", Width: min(d.win.Canvas().Size().Width-40, 1080),
		Body: d.win.Scrolling(func(p *paint.Pen, width float32) (bottom float32) {
			const keys = 92
			width /= float32(len(columns))
			for i, groups := range columns {
				x, y := float32(i)*width, float32(0)
				for _, g := range groups {
					p.Caption(x, y+10, g.name)
					y += 22
					for _, row := range g.rows {
						p.Text(x, y+9, row[0], paint.Strong.Sized(12))
						y = p.Paragraph(x+keys, y, width-keys-8, row[1], paint.Body.Sized(12)) + 1
					}
					y += 6
				}
				bottom = max(bottom, y)
			}
			return bottom
		})})
}

func (d *Dialogs) showTerms(title, text string, terms [][2]string) {
	d.win.ShowDialog(&shell.Dialog{Title: title, Text: text, Width: 680,
		Body: d.win.Scrolling(func(p *paint.Pen, width float32) (y float32) {
			for _, term := range terms {
				p.Paragraph(0, y, 120, term[0], paint.Strong)
				y = p.Paragraph(130, y, width-130, term[1], paint.Body) + 8
			}
			return y
		})})
}

func (d *Dialogs) ShowGlossary() { d.showTerms("What the figures mean", "", wording.Glossary) }

// reflowed joins the lines of a text file that were broken only to fit its width.
func reflowed(text string) string {
	return regexp.MustCompile(`(?m)^(.{55,}[^).\n])\n *(\S)`).ReplaceAllString(text, "$1 $2")
}

var credits = [][2]string{
	{"Methods", "Gupta and others (2015) on noise in bounding boxes; Springmann, Fink and Schulz (2016) on choosing lines and " +
		"models; Blando, Kanai and Nartker (1995) on image features; Bhowmik, Paquet and Ragot on allographs; Schneider on " +
		"predicting the gain of a rerun."},
	{"Training data", reflowed(assets.Credits)},
	{"Libraries", "Fyne, gonum, pflag and the Go project's packages (BSD); bbolt, uniseg and progressbar (MIT); cobra (Apache-2.0); " +
		"golang-lru (MPL-2.0); GLFW (zlib)."},
	{"Fonts", reflowed(fonts.Licence)},
}

func (d *Dialogs) ShowAbout() {
	d.showTerms("Catchword "+d.version, "Finds, explains and improves poor OCR of historical prints. It works offline, "+
		"and is free software under the Apache License 2.0.",
		credits)
}
