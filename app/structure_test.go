package app

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"catchword/app/internal/assess"
	"catchword/assets/corpus"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/quality"
	"catchword/engine/score"
	"catchword/internal/testkit"
)

func rolesOf(p *Page) string {
	var roles []string
	for _, line := range p.LineOrder() {
		roles = append(roles, fmt.Sprint(line, " ", p.Role(line)))
	}
	return strings.Join(roles, ", ")
}

func mendedLeaflet(t *testing.T) (dir string, c *Collection) {
	dir = leaflet(t)
	c = editing(t, dir)
	p := testkit.Must(c.Mend(pageOf(t, c, "0007"), Mending{Kind: GiveRole, Role: page.Footnote, Boxes: []int{0}}))
	testkit.Must(c.Mend(p, Mending{Kind: MoveAfter, Boxes: []int{0}, To: len(p.OCR.Boxes) - 1}))
	return dir, c
}

const mendedRoles = "1 body, 2 body, 0 footnote"

func TestAMendingIsOneStepThatSurvivesANewReading(t *testing.T) {
	dir, c := mendedLeaflet(t)
	if got, text := rolesOf(pageOf(t, c, "0007")), cleanText(t, c, "0007"); got != mendedRoles || !strings.HasSuffix(text, verse[0]) {
		t.Fatalf("the lines are %s, and the text is %q", got, text)
	}
	testkit.Must(c.Undo())
	if got := rolesOf(pageOf(t, c, "0007")); got != "0 footnote, 1 body, 2 body" {
		t.Errorf("after undoing, the lines are %s", got)
	}
	testkit.Must(c.Redo())
	check(t, c.Close())
	put(t, filepath.Join(dir, "0007.hocr"), hocr(2, "thefe words ftand upon the firft", verse[1], verse[2]))
	if got := rolesOf(pageOf(t, editing(t, dir), "0007")); got != mendedRoles {
		t.Errorf("in another reading, the lines are %s", got)
	}
}

func TestMendingsGoWithTheTranscriptions(t *testing.T) {
	_, c := mendedLeaflet(t)
	testkit.Must(c.Transcribe(pageOf(t, c, "0007"), 0, image.Rectangle{}, verse[0]))
	out := t.TempDir()
	testkit.Must(c.ExportTruth(t.Context(), out, "page", nil))
	for from, want := range map[string]string{out: mendedRoles, filepath.Join(out, "0007.xml"): "0 footnote, 1 body, 2 body"} {
		other := editing(t, leaflet(t))
		imported := testkit.Must(other.ImportTruth(t.Context(), from, false, nil))
		if got := rolesOf(pageOf(t, other, "0007")); got != want || len(imported.Failed) > 0 {
			t.Errorf("from %s the lines are %s, and %v failed", from, got, imported.Failed)
		}
	}
}

func TestRetrainingLearnsRolesForTheirBookAlone(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"a/1", "a/2", "a/3", "b/1"} {
		put(t, filepath.Join(dir, name+".hocr"), hocr(1, slices.Concat(verse, verse)...))
	}
	c := editing(t, dir)
	for _, name := range []string{"a/1", "a/2"} {
		p := pageOf(t, c, name)
		testkit.Must(c.Mend(p, Mending{Kind: GiveRole, Role: page.Footnote, Boxes: []int{len(p.OCR.Boxes) - 1}}))
	}
	training := testkit.Must(c.Train(t.Context(), "", nil))
	same, other := pageOf(t, c, "a/3"), pageOf(t, c, "b/1")
	if training.Roles != 2 || same.Role(5) != page.Footnote || same.Role(3) != page.Body || other.Role(5) != page.Body {
		t.Errorf("%v gives %s in the book, and %s in another", training.Reasons, rolesOf(same), rolesOf(other))
	}
}

func TestAPageOutOfOrderIsNotAcceptedUntilItIsMended(t *testing.T) {
	dir := book(t, "0002.hocr")
	path := filepath.Join(dir, "0002.hocr")
	disordered := func(p *Page) bool {
		return slices.ContainsFunc(p.Problems, func(one quality.Problem) bool { return one.Kind == quality.ReadingOrder })
	}
	sound := pageOf(t, opened(t, dir, Options{}), "0002")
	half, swapped := len(sound.OCR.Lines)/2, sound.OCR.Emptied()
	for i := range sound.OCR.Lines {
		swapped.CopyLine(sound.OCR, (i+half)%len(sound.OCR.Lines))
	}
	var file strings.Builder
	check(t, format.Write(&file, format.HOCR, swapped))
	put(t, path, file.String())
	c := editing(t, dir)
	p := pageOf(t, c, "0002")
	if disordered(sound) || !disordered(p) || p.Advice == quality.Accept {
		t.Fatalf("the problems were %v, and are %v with the advice %q", sound.Problems, p.Problems, p.Advice)
	}
	p = testkit.Must(c.Mend(p, Mending{Kind: OrderAsFound}))
	if first := p.OCR.Lines[p.LineOrder()[0]]; disordered(p) || first.Rect.Min.Y > sound.OCR.Lines[1].Rect.Min.Y {
		t.Errorf("the page starts with %q, and has the problems %v", first.Text, p.Problems)
	}
}

func TestRightlyReadCellsAreNotCleanedAway(t *testing.T) {
	c := opened(t, filepath.Join(corpus.Shared(t), "cases", "table-loses-cells", "book"), Options{})
	for _, name := range []string{"noconf", "ruled"} {
		p := pageOf(t, c, name)
		if lines := p.Printed(); len(strings.Fields(cleanText(t, c, name))) != 50 || len(lines) != 10 || lines[0].Columns != 5 {
			t.Errorf("%s has %d rows, and the text %q", name, len(lines), cleanText(t, c, name))
		}
	}
}

func TestImproveUnderstandsTheReportedPages(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads eleven pages")
	}
	cases, dir, right := filepath.Join(corpus.Shared(t), "cases"), t.TempDir(), map[string]string{}
	for _, name := range strings.Fields(`contents-page-numbers-lost verse-line-numbers-lost drop-capital-lost-or-garbled
		table-read-column-by-column footnotes-read-between-columns strip-of-facing-page-read-as-text two-page-spread-heads-read-across`) {
		check(t, os.CopyFS(filepath.Join(dir, name), os.DirFS(filepath.Join(cases, name, "book"))))
		right[name+"/0001"] = read(filepath.Join(cases, name, "right.txt"))
	}
	check(t, os.CopyFS(filepath.Join(dir, "cells"), os.DirFS(filepath.Join(cases, "table-loses-cells", "book"))))
	check(t, os.CopyFS(filepath.Join(dir, "unread"), os.DirFS(filepath.Join(cases, "table-loses-cells", "scan-only"))))
	sideways := filepath.Join(cases, "sideways-words-cleaned-away")
	put(t, filepath.Join(dir, "sideways.png"), read(filepath.Join(sideways, "book", "0001.png")))
	right["sideways"] = read(filepath.Join(sideways, "right.txt"))
	c := editing(t, dir)
	right["cells/noconf"], right["cells/ruled"] = pageOf(t, c, "cells/noconf").OCR.Text(), pageOf(t, c, "cells/ruled").OCR.Text()
	improved(t, c, ImproveOptions{Model: "builtin"})
	numbers := func(text string) []string {
		return slices.DeleteFunc(strings.Fields(text), func(w string) bool { return strings.Trim(w, "0123456789") != "" })
	}
	if rows := strings.Split(cleanText(t, c, "unread/table"), "\n"); len(rows) != 10 || len(numbers(strings.Join(rows, " "))) != 40 {
		t.Errorf("the table without OCR is %q", rows)
	}
	for name, want := range right {
		got := cleanText(t, c, name)
		words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
		if errors := score.CodePointDistance(words(got), words(want)); 100*errors > len(want) || !slices.Equal(numbers(got), numbers(want)) {
			t.Errorf("%s has %d errors:\n%s", name, errors, got)
		}
	}
}

func TestMissedPrintIsReadInADrawnBoxAndIsNoTruth(t *testing.T) {
	dir := book(t, "0002.*")
	whole := pageOf(t, opened(t, dir, Options{}), "0002").OCR
	line := len(whole.Lines) / 2
	rest, _ := whole.Without(func(box int) bool { return whole.Boxes[box].Line == line })
	var file strings.Builder
	check(t, format.Write(&file, format.HOCR, rest))
	put(t, filepath.Join(dir, "0002.hocr"), file.String())
	c := editing(t, dir)
	if _, n, err := c.ReadArea(t.Context(), pageOf(t, c, "0002"), image.Rect(20, 20, 90, 50)); n > 0 || err != nil {
		t.Errorf("bare paper gives %d lines and the error %v", n, err)
	}
	p, n, err := c.ReadArea(t.Context(), pageOf(t, c, "0002"), whole.Lines[line].Rect.Inset(-3))
	check(t, err)
	laid := assess.ResultOf(p).Now().Page()
	at := slices.IndexFunc(laid.Lines, func(l page.Line) bool { return page.Overlap(l.Rect, whole.Lines[line].Rect) > 0.5 })
	if n != 1 || at < 1 || laid.Lines[at].Author != page.Machine || len(p.Truths) > 0 {
		t.Fatalf("%d lines were read, and the missed one is at %d", n, at)
	}
	if got, want := laid.Lines[at].Text, whole.Lines[line].Text; 5*score.CodePointDistance(got, want) > len(want) {
		t.Errorf("it reads %q, want about %q", got, want)
	}
}
