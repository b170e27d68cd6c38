package improve

import (
	"image"
	"strings"
	"testing"

	"catchword/engine/page"
)

// setLines sets each line's words where they stand in its text, ten pixels to a character.
func setLines(lines ...string) *page.Page {
	p := &page.Page{Width: 400, Height: 400}
	for y, line := range lines {
		var words []page.Box
		x := 0
		for word := range strings.SplitSeq(line, " ") {
			if word != "" {
				words = append(words, page.Box{Text: word, Rect: image.Rect(10*x, 30*y, 10*(x+len(word)), 30*y+20)})
			}
			x += len(word) + 1
		}
		p.AddLine(page.Line{}, words...)
	}
	p.Finish()
	return p
}

func TestKeepPutsOldLinesAndWordsInPlace(t *testing.T) {
	old := setLines("aa bb cc dd", "ee ff gg", "hh ii")
	for name, c := range map[string]struct {
		fresh *page.Page
		lines []int
		words []Kept
		want  string
	}{
		"a line":                {setLines("AA BB CC DD", "EE FF GG", "HH II"), []int{1}, nil, "AA BB CC DD/ee ff gg/HH II"},
		"a line that was lost":  {setLines("AA BB CC DD", "", "HH II"), []int{1}, nil, "AA BB CC DD/ee ff gg/HH II"},
		"a line beside a note":  {setLines("AA BB CC DD", "EE FF GG   NN"), []int{1}, nil, "AA BB CC DD/ee ff gg/NN"},
		"a word that is joined": {setLines("AA BBBCC DD"), nil, []Kept{{1, 2}}, "AA bb cc DD"},
		"a word that was lost":  {setLines("AA    CC DD"), nil, []Kept{{1, 2}}, "AA bb CC DD"},
		"an empty reading":      {setLines(), nil, []Kept{{7, 8}}, "hh ii"},
	} {
		if got := strings.ReplaceAll(Keep(c.fresh, old, c.lines, c.words).Text(), "\n", "/"); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
