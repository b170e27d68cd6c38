package app

import (
	"fmt"
	"image"
	"path/filepath"
	"strings"
	"testing"

	"catchword/internal/testkit"
)

// shownText is a page as the text pane shows it, less what is struck out there.
func shownText(p *Page) string {
	var lines []string
	for _, l := range p.TextLines() {
		words := strings.Fields(l.Text)
		if l.Line >= 0 {
			for _, w := range p.LineWords(l.Line) {
				if w.State != WordNoise {
					words = append(words, strings.Fields(w.Text)...)
				}
			}
		}
		if len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	return strings.Join(lines, "\n")
}

func TestThePaneAndTheExportsShowOnePage(t *testing.T) {
	row := func(r image.Rectangle, text string) string {
		return fmt.Sprintf("0007,%d,%d,%d,%d,%s\n", r.Min.X, r.Min.Y, r.Max.X, r.Max.Y, text)
	}
	for name, c := range map[string]struct {
		rows string
		want []string
	}{
		"part of a line takes the place of its words": {
			row(lineAt(1, 2), "whilst othere"), []string{verse[0], "whilst othere", "words follow after them here", verse[2]},
		},
		"an initial comes first": {row(image.Rect(50, 100, 95, 180), "A"), append([]string{"A"}, verse...)},
		"a missed column follows whole": {
			row(image.Rect(0, 0, 90, 25).Add(image.Pt(960, 100)), "one") + row(image.Rect(0, 0, 90, 25).Add(image.Pt(960, 150)), "two"),
			[]string{verse[0], verse[1], verse[2], "one", "two"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			col := editing(t, leaflet(t))
			file := put(t, filepath.Join(t.TempDir(), "truth.csv"), "page,x0,y0,x1,y1,text\n"+c.rows)
			testkit.Must(col.ImportTruth(t.Context(), file, false, nil))
			want := strings.Join(c.want, "\n")
			if shown, written := shownText(pageOf(t, col, "0007")), cleanText(t, col, "0007"); shown != want || written != want {
				t.Errorf("shown:\n%s\nwritten:\n%s\nwant:\n%s", shown, written, want)
			}
		})
	}
}
