//go:build !headless

package ui

import (
	"regexp"

	"catchword/assets"
	"catchword/assets/fonts"
)

var pointerKeys = [][2]string{
	{"Click", "Select a box"}, {"Shift+click", "Add a box, or take it out"}, {"Drag", "Select an area"},
	{"Wheel", "Scroll; with Shift, sideways"}, {key{name: "wheel", with: ctrl}.String(), "Zoom at the pointer"}, {"Middle drag", "Pan"},
}

func (w *window) showKeys() {
	type group struct {
		name string
		rows [][2]string
	}
	columns := [][]group{
		{{"Edit", w.keysOf("Edit")}, {"Mouse", pointerKeys}, {"Model", w.keysOf("Model")}, {"File", w.keysOf("File")}},
		{{"Go", w.keysOf("Go")}, {"View", w.keysOf("View")}},
		{{"Lines", append(w.keysOf("Line"), [2]string{"Alt+letter", "A character of the palette"})}},
	}
	w.showDialog(&dialog{title: "Keys", width: min(w.Canvas().Size().Width-40, 1080), body: w.scrolling(func(p *pen, width float32) (bottom float32) {
		const keys = 92
		width /= float32(len(columns))
		for i, groups := range columns {
			x, y := float32(i)*width, float32(0)
			for _, g := range groups {
				p.caption(x, y+10, g.name)
				y += 22
				for _, row := range g.rows {
					p.text(x, y+9, row[0], strong.sized(12))
					y = p.paragraph(x+keys, y, width-keys-8, row[1], body.sized(12)) + 1
				}
				y += 6
			}
			bottom = max(bottom, y)
		}
		return bottom
	})})
}

func (w *window) showTerms(title, text string, terms [][2]string) {
	w.showDialog(&dialog{title: title, text: text, width: 680, body: w.scrolling(func(p *pen, width float32) (y float32) {
		for _, term := range terms {
			p.paragraph(0, y, 120, term[0], strong)
			y = p.paragraph(130, y, width-130, term[1], body) + 8
		}
		return y
	})})
}

func (w *window) showGlossary() { w.showTerms("What the figures mean", "", glossary) }

// reflowed joins the lines of a text file that were broken only to fit its width.
func reflowed(text string) string {
	return regexp.MustCompile(`(?m)^(.{55,}[^).\n])\n *(\S)`).ReplaceAllString(text, "$1 $2")
}

var credits = [][2]string{
	{"Methods", "Gupta and others (2015) on noise in bounding boxes; Springmann, Fink and Schulz (2016) on choosing lines and models; Blando, Kanai and Nartker (1995) on image features; Bhowmik, Paquet and Ragot on allographs; Schneider on predicting the gain of a rerun."},
	{"Training data", reflowed(assets.Credits)},
	{"Libraries", "Fyne, gonum, pflag and the Go project's packages (BSD); bbolt, uniseg and progressbar (MIT); cobra (Apache-2.0); golang-lru (MPL-2.0); GLFW (zlib)."},
	{"Fonts", reflowed(fonts.Licence)},
}

func (w *window) showAbout() {
	w.showTerms("Catchword "+w.options.Version, "Finds, explains and improves poor OCR of historical prints. It works offline, and is free software under the Apache License 2.0.",
		credits)
}
