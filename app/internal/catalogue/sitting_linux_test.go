package catalogue_test

import (
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"catchword/app"
	"catchword/engine/page"
	"catchword/internal/testkit"
)

// sittingVariable holds a sitting as JSON, and makes the test program play it.
const sittingVariable = "CATCHWORD_BENCHMARK_SITTING"

func TestMain(m *testing.M) {
	if os.Getenv(sittingVariable) == "" {
		os.Exit(m.Run())
	}
	var s sitting
	must(json.Unmarshal([]byte(os.Getenv(sittingVariable)), &s))
	must(json.NewEncoder(os.Stdout).Encode(s.play()))
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}

// A sitting is one run of the program on a collection.
type sitting struct {
	Dir, Store string
	Pages      int
	Again      bool // the index holds all pages
}

// run plays the sitting in a new process, and reports its figures.
func (s sitting) run(b *testing.B) {
	cmd := exec.Command(testkit.Must(os.Executable()))
	cmd.Env = append(os.Environ(), sittingVariable+"="+string(testkit.Must(json.Marshal(s))))
	cmd.Stderr = os.Stderr
	var all figures
	testkit.Check(b, json.Unmarshal(testkit.Must(cmd.Output()), &all))
	prefix := "first-"
	if s.Again {
		prefix = "again-"
	}
	for unit, value := range all {
		b.ReportMetric(value, prefix+unit)
	}
}

// figures are measurements by their units.
type figures map[string]float64

// A moment is a time on the clock and in the process's CPU time.
type moment struct {
	clock time.Time
	cpu   time.Duration
}

func now() moment { return moment{time.Now(), cpuTime(unix.CLOCK_PROCESS_CPUTIME_ID)} }

func cpuTime(clock int32) time.Duration {
	var spent unix.Timespec
	must(unix.ClockGettime(clock, &spent))
	return time.Duration(spent.Nano())
}

func (f figures) since(what string, began moment) {
	f[what+"-ms"] = time.Since(began.clock).Seconds() * 1000
	f[what+"-cpu-ms"] = (now().cpu - began.cpu).Seconds() * 1000
}

// repeat notes the median and the longest of some waits, and the median CPU time of the thread that waits.
func (f figures) repeat(what string, times int, work func(i int)) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	waits, spent := make([]float64, times), make([]float64, times)
	for i := range waits {
		began, cpu := time.Now(), cpuTime(unix.CLOCK_THREAD_CPUTIME_ID)
		work(i)
		waits[i] = time.Since(began).Seconds() * 1000
		spent[i] = (cpuTime(unix.CLOCK_THREAD_CPUTIME_ID) - cpu).Seconds() * 1000
		time.Sleep(50 * time.Millisecond) // a curator's fastest keys
	}
	slices.Sort(waits)
	slices.Sort(spent)
	f[what+"-cpu-ms"] = spent[times/2]
	f[what+"-ms"], f[what+"-worst-ms"] = waits[times/2], waits[times-1]
}

// A window makes the calls of package ui, and draws nothing.
type window struct {
	*app.Collection
	rows    atomic.Pointer[[]*app.Summary]
	listing sync.Mutex // one runs at a time
	busy    bool
}

// relist sorts the list again for as long as the survey is at work.
func (w *window) relist() {
	w.listing.Lock()
	defer w.listing.Unlock()
	wasBusy := w.busy
	w.busy = w.Status().Busy()
	w.Notes()
	if wasBusy || w.busy {
		w.rows.Store(new(w.Pages(app.Query{})))
		w.Books()
	}
}

func (w *window) awaitRows(least int) {
	await(func() bool { return len(*w.rows.Load()) >= least })
}

func await(done func() bool) {
	for !done() {
		time.Sleep(5 * time.Millisecond)
	}
}

func (w *window) show(name string) *app.Page {
	p := testkit.Must(w.Page(context.Background(), name))
	testkit.Must(w.Picture(p))
	return p
}

func (w *window) readTotals() {
	testkit.Must(w.Counts())
	testkit.Must(w.NewLabels())
	w.History()
}

func (w *window) label(f figures, what string, p *app.Page) {
	f.repeat(what, 100, func(i int) {
		p = testkit.Must(w.Label(p, []int{i / 2 % len(p.Verdicts)}, []page.Label{page.Text, page.Noise}[i%2]))
		w.readTotals()
	})
}

func (w *window) query(f figures, suffix string) {
	ask := func(q app.Query) func(int) {
		return func(int) {
			w.listing.Lock()
			defer w.listing.Unlock()
			w.rows.Store(new(w.Pages(q)))
		}
	}
	f.repeat("sort"+suffix, 7, ask(app.Query{}))
	f.repeat("filter"+suffix, 7, ask(app.Query{AnyProblem: true}))
	f.repeat("search"+suffix, 7, ask(app.Query{Search: "0777"}))
}

// play opens the collection, goes to a page of its last book, and works there while the survey runs.
func (s sitting) play() figures {
	f, began := figures{}, now()
	o := app.Options{Store: s.Store, Write: true, Resume: true, OnLarge: func() { debug.SetGCPercent(30) }} // as main does
	w := &window{Collection: testkit.Must(app.Open(context.Background(), s.Dir, o)), busy: true}
	w.rows.Store(new([]*app.Summary))
	w.readTotals()
	w.Survey(w.relist)
	w.awaitRows(1)
	f.since("rows", began)
	p := w.show(pageName(s.Pages - realPages))
	f.since("page", began)
	if s.Again {
		w.awaitRows(s.Pages)
		f.since("all-rows", began)
	}
	asked := now()
	testkit.Must(w.Check(context.Background(), p))
	f.since("doubtful-words", asked)
	w.label(f, "label-busy", p)
	if s.Again {
		w.query(f, "-busy")
	}
	await(func() bool { return !w.Status().Listing })
	f.since("listed", began)
	if s.Again {
		await(func() bool { return !w.Status().Busy() })
		f.since("checked", began)
		w.label(f, "label", w.show(p.Name))
		w.query(f, "")
		f.repeat("overview", 3, func(int) { w.Overview() })
	} else {
		const pages = 100
		asked, waiting := now(), w.Status().Waiting
		await(func() bool { return w.Status().Waiting <= waiting-pages })
		f.since("assess-100", asked)
	}
	must(w.Close())
	f["peak-MB"] = peakMemory()
	return f
}

func peakMemory() float64 {
	peak := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(testkit.Must(os.ReadFile("/proc/self/status")))
	return testkit.Must(strconv.ParseFloat(string(peak[1]), 64)) * 1024 / 1e6
}
