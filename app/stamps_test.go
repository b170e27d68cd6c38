package app

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"catchword/engine/page"
)

func TestAFooterThatEveryPageHasIsNoise(t *testing.T) {
	const footer = 17 // the line at the foot of the page
	dir := t.TempDir()
	for book, feet := range map[string][]string{
		"stamped": {"Stadtbibliothek Irgendwo", "Stadtbibliothck Irgendwo", "Stadtbibliothek lrgendwo", "Stadtbibliothek Irgendwo"},
		"noted":   {"Stadtbibliothek Irgendwo", "compare chapter seven", "which nobody denies", "their second edition"},
	} {
		for i, foot := range feet {
			lines := slices.Repeat([]string{"these words are the page's own"}, 13)
			lines = append(append(lines, make([]string, footer-len(lines))...), foot)
			put(t, filepath.Join(dir, book, fmt.Sprint(i, ".hocr")), hocr(1, lines...))
		}
	}
	c := opened(t, dir, Options{})
	for name, want := range map[string]page.Label{"stamped/0": page.Noise, "noted/0": page.Text} {
		verdicts := pageOf(t, c, name).Verdicts
		if got := verdicts[len(verdicts)-1].Label; got != want || verdicts[0].Label != page.Text {
			t.Errorf("the footer of %s is %v, and its first word %v", name, got, verdicts[0].Label)
		}
	}
}
