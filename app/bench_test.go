package app

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"catchword/assets/corpus"
	"catchword/engine/lines"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

var largePages = flag.Int("pages", 100_000, "the size of the collection in BenchmarkLargeCollection")

// BenchmarkLargeCollection goes through a curator's day on a very large
// collection, made of links to the corpus's OCR files, and reports each wait.
func BenchmarkLargeCollection(b *testing.B) {
	entries, dir := testkit.Must(corpus.Pages(corpus.Shared(b))), b.TempDir()
	for i := range *largePages {
		path := filepath.Join(dir, fmt.Sprint(i/500), fmt.Sprint(i, ".hocr"))
		check(b, os.MkdirAll(filepath.Dir(path), 0o777))
		check(b, os.Symlink(entries[i%len(entries)].OCR, path))
	}
	pageOf(b, opened(b, leaflet(b), Options{}), "0007") // caches the lexicons
	timed := func(what string, work func()) {
		start := time.Now()
		work()
		b.ReportMetric(float64(time.Since(start).Milliseconds()), "ms-"+what)
	}
	until := func(done func() bool) {
		for !done() {
			time.Sleep(5 * time.Millisecond)
		}
	}
	var c *Collection
	var p *Page
	open := func() {
		c = testkit.Must(Open(b.Context(), dir, Options{Write: true}))
		c.Survey(func() {})
		until(func() bool { return c.Status().Pages > 0 })
		p = pageOf(b, c, c.Pages(Query{})[0].Name)
		testkit.Must(c.Picture(p))
	}
	timed("first-page", open)
	timed("listed", func() { until(func() bool { return !c.Status().Listing }) })
	check(b, c.Close())
	c = testkit.Must(Open(b.Context(), dir, Options{Write: true}))
	timed("assessed", func() { check(b, c.SurveyNow(b.Context(), nil)) })
	check(b, c.Close())

	timed("first-page-again", open)
	timed("checked-again", func() { until(func() bool { return !c.Status().Busy() }) })
	timed("sort", func() { c.Pages(Query{Sort: NoisiestFirst}) })
	timed("filter", func() { c.Pages(Query{AnyProblem: true}) })
	timed("search", func() { c.Pages(Query{Search: "vnnd"}) })
	timed("overview", func() { c.Overview() })
	timed("line-queue", func() { testkit.Must(c.LineQueue(lines.Mixed, 85, 1)) })
	var queue []QueuedBox
	timed("box-queue", func() { queue = testkit.Must(c.BoxQueue(b.Context(), 100)) })
	for i, q := range queue {
		p = pageOf(b, c, q.Page)
		timed("label", func() { p = testkit.Must(c.Label(p, []int{q.Box}, []page.Label{page.Text, page.Noise}[i%2])) })
	}
	timed("retrained-page", func() {
		testkit.Must(c.Train(b.Context(), "", nil))
		pageOf(b, c, p.Name)
	})
	check(b, c.Close())
	status, _ := os.ReadFile("/proc/self/status")
	if peak := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status); peak != nil {
		b.ReportMetric(testkit.Must(strconv.ParseFloat(string(peak[1]), 64))/1024, "MB-peak")
	}
}

func BenchmarkLabel(b *testing.B) {
	c := editing(b, book(b, "0005.*"))
	p := pageOf(b, c, "0005")
	for i := 0; b.Loop(); i++ {
		p = testkit.Must(c.Label(p, []int{i % len(p.Verdicts)}, page.Noise))
	}
}

// BenchmarkRetrain trains on 5,000 labels or a few more, and judges the result.
func BenchmarkRetrain(b *testing.B) {
	shared := filepath.Join(corpus.Shared(b), "corpus")
	c := opened(b, filepath.Join(shared, "pages"), Options{Write: true, Store: filepath.Join(b.TempDir(), storeName)})
	entries := testkit.Must(corpus.Pages(filepath.Dir(shared)))
	for i := 0; testkit.Must(c.Counts()).Labels < 5000; i += 17 {
		p := pageOf(b, c, entries[i].Name)
		testkit.Must(c.Label(testkit.Must(c.Confirm(p)), p.Doubtful(), page.Noise))
	}
	for b.Loop() {
		testkit.Must(c.Train(b.Context(), "", nil))
	}
}

// BenchmarkAssess is for profiles: the whole corpus, a page at a time.
func BenchmarkAssess(b *testing.B) {
	dir := filepath.Join(corpus.Shared(b), "corpus", "pages")
	for _, name := range []string{"ocr", "all"} {
		b.Run(name, func(b *testing.B) {
			o := Options{Evidence: testkit.Must(ParseEvidence(name)), Jobs: 1, Shard: Shard{Of: 1}}
			batch := testkit.Must(OpenBatch(b.Context(), []string{dir}, o))
			defer func() { check(b, batch.Close()) }()
			for done := 0; done < b.N; {
				for range batch.Pages(b.Context(), nil) {
					done++
					if done == b.N {
						break
					}
				}
			}
		})
	}
}
