package catalogue

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"catchword/app/internal/input"
	"catchword/app/internal/measure"
	"catchword/app/internal/models"
	"catchword/app/internal/predict"
	"catchword/assets/corpus"
	"catchword/engine/folder"
	"catchword/engine/lexicon"
	"catchword/engine/quality"
	"catchword/internal/testkit"
	"catchword/labels"
)

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// realPages predicts a page of each of the corpus's first folders.
func realPages(b *testing.B) (pages []*predict.Result) {
	words := testkit.Must(lexicon.Load(lexicon.Options{CacheDir: b.TempDir()}))
	set := models.NewSet(models.ShippedFile(""), "full", words, words)
	entries := testkit.Must(corpus.Pages(corpus.Shared(b)))
	for i := 0; i < len(entries); i += 15 {
		parsed := input.File{Entry: folder.Entry{Name: entries[i].Name, OCR: entries[i].OCR}}.Read(b.Context())[0]
		measured := (&measure.Measurer{Evidence: quality.OCR}).Measure(parsed)
		pages = append(pages, predict.New(measured, set, labels.Entered{}, predict.Settings{}, nil))
	}
	return pages
}

// synthetic lists so many pages with scans, in books of 500, and gives each a copy of a real page's summary under its own budget.
func synthetic(n int, real []*predict.Result) *Catalogue {
	k, random := New(), rand.New(rand.NewPCG(1, 1))
	k.follow(walkOf(n))
	type kind struct {
		page int
		budget
	}
	encoded := map[kind][]byte{}
	for at := range n {
		name := k.files[at].name
		one := kind{at % len(real), budgetOf(name, n)}
		if encoded[one] == nil {
			c := new(codec)
			c.summary(summarise(real[one.page], one.budget))
			encoded[one] = c.data
		}
		s := new(Summary)
		(&codec{data: encoded[one], reading: true, last: "full"}).summary(s)
		s.Name, s.file, s.Accuracy = name, int32(at), s.Accuracy*(1-random.Float64()/10)
		k.set(s)
	}
	return k
}

func walkOf(n int) func(func(folder.Entry) bool) {
	return func(yield func(folder.Entry) bool) {
		for i := range n {
			name := fmt.Sprintf("book-%04d/%08d", i/500, i)
			stem := strings.Join([]string{"/data/library/prints", name}, "/")
			yield(folder.Entry{Name: name, OCR: stem + ".hocr", Image: stem + ".jp2", Readings: []folder.Reading{{File: stem + ".hocr"}}})
		}
	}
}

// BenchmarkMillionPages reports the memory of a catalogue and the CPU time of its work, at two sizes. It touches no page's files.
func BenchmarkMillionPages(b *testing.B) {
	real := realPages(b)
	for _, n := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			timed := func(what string, work func()) {
				runtime.GC()
				began := cpuTime()
				work()
				b.ReportMetric((cpuTime()-began).Seconds()*1000, "ms-"+what)
			}
			usual := debug.SetGCPercent(30)
			k, path := synthetic(n, real), filepath.Join(b.TempDir(), "index")
			timed("save", func() { testkit.Check(b, k.writeIndex(path)) })
			k = New()
			debug.SetGCPercent(usual)
			timed("reopen", func() { k.readIndex(b.Context(), path) })
			defer debug.SetGCPercent(debug.SetGCPercent(30)) // as the program does once it has read the index
			timed("follow", func() { k.follow(walkOf(n)) })
			var list []*Summary
			timed("sort", func() { list = k.Pages(Query{}) })
			timed("filter", func() { k.Pages(Query{AnyProblem: true}) })
			timed("search", func() { k.Pages(Query{Search: "0777"}) })
			timed("book", func() { k.PagesIn(input.Scope{Book: new("book-0100")}.Filter(), Query{}) })
			timed("overview", func() { k.Overview(nil, "") })
			if len(list) != n || slices.ContainsFunc(list, func(s *Summary) bool { return !s.Assessed }) {
				b.Fatalf("the index gave %d pages", len(list))
			}
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.HeapAlloc)/1e6, "MB-live")
			b.ReportMetric(float64(memory.Sys)/1e6, "MB-peak")
			runtime.KeepAlive(k)
		})
	}
}
