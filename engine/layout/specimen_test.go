package layout

import (
	"image"
	"slices"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"catchword/assets/fonts"
	"catchword/engine/page"
	"catchword/engine/repair"
	"catchword/internal/specimen"
	"catchword/internal/testkit"
)

func TestShortPrintAndInitialsAreFound(t *testing.T) {
	types := []*specimen.Type{testkit.Must(specimen.NewType(fonts.Junicode)), testkit.Must(specimen.NewType(goregular.TTF))}
	for _, kind := range []string{"table", "contents", "verse", "initials"} {
		for seed := range uint64(2) {
			set := specimen.Make(kind, types[seed%2], seed)
			scan := set.Draw()
			repaired := testkit.Must(repair.Apply(scan, repair.Propose(scan, repair.Recipe{})))
			var lines, initials []image.Rectangle
			for _, b := range Find(repaired.Ink, repaired.XHeight) {
				for _, l := range b.Lines {
					lines = append(lines, repaired.ToScan.Rect(l.Rect))
					if b.Kind == Initial {
						initials = append(initials, lines[len(lines)-1])
					}
				}
			}
			for _, l := range set.Lines {
				among := lines
				if l.Role == "initial" {
					among = initials
				}
				for _, w := range l.Words {
					holds := func(r image.Rectangle) bool {
						return page.Area(r.Intersect(w.Rect)) > 0.6*page.Area(w.Rect) && r.Dy() < 3*max(l.Rect().Dy(), 20)
					}
					if found := slices.ContainsFunc(among, holds); !found && l.Role != "" {
						t.Errorf("%s %d: %q at %v, of the role %q, is not found", kind, seed, w.Text, w.Rect, l.Role)
					}
				}
			}
		}
	}
}
