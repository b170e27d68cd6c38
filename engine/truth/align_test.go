package truth_test

import (
	"fmt"
	"image"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"catchword/engine/page"
	"catchword/engine/truth"
)

var printed = []string{
	"When the preſſman had pulled his firſt ſheet,",
	"he carried it to the window, and there exa-",
	"mined every letter by the morning light,",
	"before any other was laid upon the tympan.",
}

var misread = []string{
	"Wben the preffman had pulled his firft fheet,",
	"he carricd it to the window, and there exa-",
	"mined euery lctter by the rnorning light,",
	"before any otber was laid upon the tympan,",
}

func texts(ts []page.Transcription) []string {
	var list []string
	for _, t := range ts {
		list = append(list, t.Text)
	}
	return list
}

func TestAlignLines(t *testing.T) {
	lined := strings.Join(printed, "\n")
	paragraph := strings.NewReplacer("-\n", "", "\n", " ").Replace(lined)
	with := func(lines []string, i int, line string) []string {
		return slices.Concat(lines[:i], []string{line}, lines[i+1:])
	}
	for name, c := range map[string]struct {
		ocr            []string
		text           string
		want, unplaced []string
	}{
		"line breaks kept":    {misread, lined, printed, nil},
		"CRLF and blank rows": {misread, "\r\n" + strings.Join(printed, " \r\n\r\n"), printed, nil},
		"one paragraph":       {misread, paragraph, printed, nil},
		"a misread hyphen":    {with(misread, 1, "he carricd it to the window, and there exa»"), paragraph, printed, nil},
		"another order":       {slices.Concat(misread[2:], misread[:2]), lined, slices.Concat(printed[2:], printed[:2]), nil},
		"a missed line":       {slices.Delete(slices.Clone(misread), 2, 3), lined, slices.Delete(slices.Clone(printed), 2, 3), printed[2:3]},
		"a garbled line":      {with(misread, 2, "wWv ;;i 1Il xq zzk"), lined, with(printed, 2, ""), printed[2:3]},
		"half a line": {
			with(misread, 3, "before any otber was"), lined, with(printed, 3, "before any other was"), []string{"laid upon the tympan."},
		},
		"another page's text": {
			misread, "Quousque tandem abutere,\npatientia nostra?", make([]string, 4), []string{"Quousque tandem abutere,", "patientia nostra?"},
		},
		"no text": {misread, " \n", make([]string, 4), nil},
		"no OCR":  {nil, lined, nil, printed},
	} {
		for _, p := range []*page.Page{typeset(c.ocr...), typeset(c.ocr...).TextOnly()} {
			got, unplaced := truth.AlignLines(p, c.text)
			if !slices.Equal(texts(got), c.want) || !slices.Equal(unplaced, c.unplaced) {
				t.Errorf("%s: placed %q and not %q", name, texts(got), unplaced)
			}
		}
	}
}

func TestAlignLeavesAMarginalNoteOutOfTheBox(t *testing.T) {
	ocr := slices.Clone(misread)
	ocr[0] += "    Psal.xc"
	got, _ := truth.Align(typeset(ocr...), strings.Join(printed, "\n"))
	if len(got) != 4 || got[0].Text != printed[0] || got[0].Rect != image.Rect(0, 0, 450, 20) {
		t.Errorf("got %v", got)
	}
}

func TestAlignAccountsForEveryLetterOnce(t *testing.T) {
	line := rapid.StringOfN(rapid.RuneFrom([]rune("aabcdeſ  ,-⸗")), 0, 40, -1)
	letters := func(parts ...string) string {
		all := []rune(strings.NewReplacer(" ", "", "\n", "", "-", "", "⸗", "").Replace(strings.Join(parts, "")))
		slices.Sort(all)
		return string(all)
	}
	rapid.Check(t, func(t *rapid.T) {
		lines := rapid.SliceOfN(line, 0, 6).Draw(t, "lines")
		ocr := rapid.Permutation(append(rapid.SliceOfN(line, 0, 2).Draw(t, "noise"), lines...)).Draw(t, "ocr")
		text := strings.Join(lines, rapid.SampledFrom([]string{"\n", " ", ""}).Draw(t, "joint"))
		got, unplaced := truth.Align(typeset(ocr...), text)
		if letters(append(texts(got), unplaced...)...) != letters(text) {
			t.Fatalf("placed %q and not %q", texts(got), unplaced)
		}
	})
}

func BenchmarkAlign(b *testing.B) {
	for _, n := range []int{40, 500, 5000} {
		random := rand.New(rand.NewPCG(1, 1))
		words := strings.Fields(strings.Join(printed, " "))
		lines := make([]string, n)
		for i := range lines {
			for range 10 {
				lines[i] += words[random.IntN(len(words))] + string(rune('a'+random.IntN(26))) + " "
			}
		}
		text := strings.Join(lines, "\n")
		p := typeset(strings.Split(strings.ReplaceAll(text, "h", "b"), "\n")...)
		b.Run(fmt.Sprint(n, " lines"), func(b *testing.B) {
			for b.Loop() {
				truth.Align(p, text)
			}
		})
	}
}
