package app

import (
	"cmp"
	"image"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"catchword/app/internal/assess"
	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

func surveyed(t testing.TB, dir string) *Collection {
	c := editing(t, dir)
	check(t, c.SurveyNow(t.Context(), nil))
	return c
}

func namesOf(pages []*Summary) string {
	var names []string
	for _, s := range pages {
		names = append(names, s.Name)
	}
	return strings.Join(names, " ")
}

func TestPagesAreSortedFilteredAndSearched(t *testing.T) {
	dir := t.TempDir()
	put(t, filepath.Join(dir, "a", "10.hocr"), hocr(1, "the Ärzte ſhall follow after them here", verse[0], verse[2]))
	put(t, filepath.Join(dir, "a", "2.hocr"), strings.ReplaceAll(hocr(1, "x;q ,,, zx7 lli", "~~ qq'q rn1 kfz"), "wconf 90", "wconf 9"))
	put(t, filepath.Join(dir, "b", "1.hocr"), "")
	c := surveyed(t, dir)
	testkit.Must(c.Label(pageOf(t, c, "a/2"), []int{0}, page.Noise))
	for want, q := range map[string]Query{
		"a/2 a/10 b/1": {},
		"a/10 a/2 b/1": {Sort: BestFirst},
		"a/2 a/10":     {Sort: ByName, Book: new("a")},
		"a/10":         {Search: "SHALL arzte"},
		"a/10 b/1":     {Unreviewed: true},
		"b/1":          {Failed: true},
		"a/2":          {Search: "A/2"},
		"":             {Search: "shall absent"},
	} {
		if got := namesOf(c.Pages(q)); got != want {
			t.Errorf("%+v gives %q, want %q", q, got, want)
		}
	}
	if boxes := pageOf(t, c, "a/10").Matches("shall"); !slices.Equal(boxes, []int{2}) {
		t.Errorf("the search finds the boxes %v", boxes)
	}
	o := c.Overview()
	if o.Pages != 3 || o.Failed != 1 || len(o.Books) != 2 || o.Books[0].Worst.Name != "a/2" {
		t.Errorf("got %+v", o)
	}
	for _, bin := range o.Histogram {
		if got := len(c.Pages(Query{Band: &bin.Band})); got != bin.Pages {
			t.Errorf("the bin %v counts %d pages and leads to %d", bin.Band, bin.Pages, got)
		}
	}
}

func TestReopeningReadsOnlyWhatChanged(t *testing.T) {
	dir := book(t, "000[12].hocr")
	check(t, surveyed(t, dir).Close())
	// Both files are spoilt, but the first in a way that only reading it would show.
	for i, name := range []string{"0001.hocr", "0002.hocr"} {
		path := filepath.Join(dir, name)
		info := testkit.Must(os.Stat(path))
		put(t, path, strings.Repeat("\x00", int(info.Size())))
		check(t, os.Chtimes(path, time.Time{}, info.ModTime().Add(time.Duration(i)*time.Hour)))
	}
	if failed := surveyed(t, dir).Failures(); len(failed) != 1 || failed[0].Page != "0002" {
		t.Errorf("these were read again: %v", failed)
	}
}

func TestTheBackgroundSurveyFollowsAnImport(t *testing.T) {
	c := editing(t, leaflet(t))
	changed := make(chan struct{}, 1)
	c.Survey(func() {
		select {
		case changed <- struct{}{}:
		default:
		}
	})
	await := func(labelled int) {
		for s := c.Summary("0007"); s == nil || !s.Assessed || s.Labelled != labelled || c.Status().Busy(); s = c.Summary("0007") {
			select {
			case <-changed:
			case <-time.After(time.Minute):
				t.Fatalf("no summary with %d labels came: %+v", labelled, s)
			}
		}
	}
	await(0)
	testkit.Must(c.ImportLabels(t.Context(), labelFile(t, "0007,100,100,200,130,noise"), nil))
	await(1)
	testkit.Must(c.Undo())
	await(0)
}

func TestBoxQueueIsTheBestOfAllBoxes(t *testing.T) {
	c := surveyed(t, book(t, "000[1-5].hocr"))
	top := testkit.Must(c.BoxQueue(t.Context(), 1))[0]
	testkit.Must(c.Label(pageOf(t, c, top.Page), []int{top.Box}, page.Text))
	var all []float64
	worthOf := map[string]map[int]float64{}
	for _, s := range c.Pages(Query{}) {
		worthOf[s.Name] = maps.Collect(assess.ResultOf(pageOf(t, c, s.Name)).LabelWorth())
		all = slices.AppendSeq(all, maps.Values(worthOf[s.Name]))
	}
	slices.SortFunc(all, func(a, b float64) int { return cmp.Compare(b, a) })
	for _, n := range []int{0, 1, 3, 40, len(all) + 5} {
		var got []float64
		for _, b := range testkit.Must(c.BoxQueue(t.Context(), n)) {
			got = append(got, worthOf[b.Page][b.Box])
			if b.Page == top.Page && b.Box == top.Box {
				t.Error("a labelled box is in the queue")
			}
		}
		if !slices.Equal(got, all[:min(n, len(all))]) {
			t.Errorf("the queue of %d is not the best %[1]d", n)
		}
	}
}

func TestLineQueueLeavesOutWhatIsSettled(t *testing.T) {
	dir := t.TempDir()
	put(t, filepath.Join(dir, "1.hocr"), hocr(1, slices.Repeat(verse, 2)...))
	c := surveyed(t, dir)
	p := pageOf(t, c, "1")
	testkit.Must(c.SetAside(p, 0, image.Rectangle{}, Skipped))
	testkit.Must(c.SetAside(p, 1, image.Rectangle{}, Unusable))
	testkit.Must(c.Transcribe(p, 2, image.Rectangle{}, "done"))
	testkit.Must(c.Label(p, []int{21, 22, 23, 24, 25, 26, 27}, page.Noise))
	var got []int
	for _, l := range testkit.Must(c.LineQueue(lines.Consecutive, 10, 1)) {
		got = append(got, l.Line)
	}
	if want := []int{4, 5, 0}; !slices.Equal(got, want) {
		t.Errorf("got the lines %v, want %v", got, want)
	}
}

func TestResultsOpenOnTheirWorstPages(t *testing.T) {
	dir := book(t, "000[1-3].hocr")
	file := put(t, filepath.Join(t.TempDir(), "all.csv"),
		"page,accuracy,problems,advice,error\n0001,0.9,,accept,\n0003,0.2,speckle;skew,rescan,\n")
	folder, o, ok := Results(file, Options{})
	if _, _, also := Results(filepath.Join(dir, "0001.hocr"), o); !ok || also || folder != "" {
		t.Fatalf("recognised: results %v in %q, hOCR %v", ok, folder, also)
	}
	c := opened(t, dir, o)
	c.surveyor.List(t.Context())
	pages := c.Pages(Query{})
	if namesOf(pages) != "0003 0001" || len(pages[0].Problems) != 2 || pages[0].Advice.String() != "rescan" {
		t.Errorf("got %q, the first %+v", namesOf(pages), pages[0])
	}
	check(t, c.SurveyNow(t.Context(), nil))
	if s := c.Summary("0003"); s.Boxes == 0 || c.Summary("0002") != nil {
		t.Errorf("the survey did not keep to the listed pages: %+v", s)
	}
}

func TestTheCacheGivesWhatMeasuringGave(t *testing.T) {
	dir := book(t, "0004.*")
	fresh := pageOf(t, opened(t, dir, Options{}), "0004")
	c := opened(t, dir, Options{})
	l := slices.Collect(c.files.ReadNamed(t.Context(), c.files.Workers(), []string{"0004"}))[0]
	info := testkit.Must(os.Stat(l.Image))
	put(t, l.Image, strings.Repeat("\x00", int(info.Size())))
	check(t, os.Chtimes(l.Image, time.Time{}, info.ModTime()))
	cached := c.predictor.Assess(l)
	if cached.Err != nil || cached.Accuracy != fresh.Accuracy || cached.MissedText != fresh.MissedText ||
		!slices.Equal(cached.Verdicts, fresh.Verdicts) {
		t.Errorf("measured %v, cached %v, error %v", fresh.Accuracy, cached.Accuracy, cached.Err)
	}
}
