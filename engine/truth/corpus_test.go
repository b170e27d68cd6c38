package truth_test

import (
	"image"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/score"
	"catchword/engine/truth"
	"catchword/internal/testkit"
)

// eachPage visits the corpus's pages, or under -short a tenth of them.
func eachPage(t *testing.T, visit func(corpus.Entry, *page.Page, []page.Transcription)) {
	for i, e := range testkit.Must(corpus.Pages(corpus.Shared(t))) {
		if !testing.Short() || i%10 == 0 {
			visit(e, testkit.Must(e.Read()), testkit.Must(e.Transcriptions()))
		}
	}
}

// floor is lower for a tenth of the pages, where chance counts for more.
func floor(tenth, all int) int {
	if testing.Short() {
		return tenth
	}
	return all
}

func TestErrorsReproduceTheCorpusAccuracies(t *testing.T) {
	var pages, same int
	var sum, worst float64
	eachPage(t, func(e corpus.Entry, p *page.Page, ts []page.Transcription) {
		off := math.Abs(score.Accuracy(truth.Errors(p, ts, nil)) - e.Accuracy)
		pages++
		if off < 0.00006 {
			same++
		}
		sum, worst = sum+off, max(worst, off)
	})
	t.Logf("%d of %d pages equal; mean difference %.5f, largest %.4f", same, pages, sum/float64(pages), worst)
	if same*100 < pages*floor(90, 97) || sum/float64(pages) > 0.0002 {
		t.Error("too far from pages.csv")
	}
}

func TestDeriveLabelsReproducesTheCorpusLabels(t *testing.T) {
	want := testkit.Must(corpus.Labels(corpus.Shared(t)))
	var boxes, same, opposite int
	eachPage(t, func(e corpus.Entry, p *page.Page, ts []page.Transcription) {
		for i, got := range truth.DeriveLabels(p, ts) {
			boxes++
			if w := want[e.Name][p.Boxes[i].Rect]; w == got {
				same++
			} else if w != page.Unlabelled && got != page.Unlabelled {
				opposite++
			}
		}
	})
	t.Logf("%d of %d boxes equal, %d opposite", same, boxes, opposite)
	if same*1000 < boxes*floor(995, 999) || opposite > 0 {
		t.Error("too far from labels.csv")
	}
}

// The corpus says where each line stands, so its text can be placed without
// that knowledge and the result checked.
func TestAlignFindsTheCorpusLines(t *testing.T) {
	for _, c := range []struct {
		name    string
		join    *strings.Replacer
		percent int
	}{
		{"line breaks kept", strings.NewReplacer(), floor(87, 88)},
		{"one paragraph", strings.NewReplacer("-\n", "", "⸗\n", "", "¬\n", "", "\n", " "), floor(70, 72)},
	} {
		var lines, found, placed, right int
		eachPage(t, func(e corpus.Entry, p *page.Page, ts []page.Transcription) {
			var text strings.Builder
			for _, tr := range ts {
				text.WriteString(tr.Text + "\n")
			}
			got, _ := truth.AlignLines(p, c.join.Replace(text.String()))
			for i, matched := range truth.LineTexts(p, ts) {
				has := got[i].Text != ""
				lines, found = lines+count(matched != ""), found+count(matched != "" && has)
				placed, right = placed+count(has), right+count(has && standsOnItsLine(got[i], ts))
			}
		})
		t.Logf("%s: %d of the %d OCR lines that are a printed line get a text; %d of all %d texts are rightly placed", c.name, found, lines,
			right, placed)
		if found*100 < lines*c.percent || right*100 < placed*95 {
			t.Errorf("%s: too few", c.name)
		}
	}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// standsOnItsLine reports whether g is a transcribed line, or whole words of
// one, at the place where that line has them.
func standsOnItsLine(g page.Transcription, ts []page.Transcription) bool {
	words := func(s string) string { return " " + strings.Join(strings.Fields(score.Corpus.Apply(s)), " ") + " " }
	for _, tr := range ts {
		all, part := words(tr.Text), words(g.Text)
		if i := strings.Index(all, part); i >= 0 {
			r, w := tr.Rect, tr.Rect.Dx()
			r = image.Rect(r.Min.X+w*i/len(all), r.Min.Y, r.Min.X+w*(i+len(part))/len(all), r.Max.Y)
			if page.Overlap(r, g.Rect) >= 0.35 {
				return true
			}
		}
	}
	return false
}

func TestAlignPlacesMostOfEachBook(t *testing.T) {
	lines, placed := map[string]int{}, map[string]int{}
	if testing.Short() {
		t.Skip("aligns every page of the books")
	}
	for _, b := range testkit.Must(corpus.Books(corpus.Shared(t))) {
		if b.OCR == "" {
			continue
		}
		pages, _, err := format.ReadFile(b.OCR)
		if err != nil {
			t.Fatal(err)
		}
		got, unplaced := truth.Align(pages[0], string(testkit.Must(os.ReadFile(b.Truth))))
		run := filepath.Join(b.Book, b.Run)
		lines[run] += len(got) + len(unplaced)
		placed[run] += len(got)
	}
	for run, n := range lines {
		t.Logf("%s: %d of %d", run, placed[run], n)
		if placed[run]*100 < n*88 {
			t.Errorf("%s: too few", run)
		}
	}
}
