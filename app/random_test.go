package app

import (
	"errors"
	"fmt"
	"image"
	"image/png"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/image/draw"

	"catchword/app/internal/assess"

	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
	"catchword/internal/testkit"
)

// work is the plain model of what a curator has entered: a text for each "page kind index".
// It knows nothing of rectangles, runs or stores.
type work map[string]string

// A randomCurator does random things to a collection and to the plain model alike.
type randomCurator struct {
	*testing.T
	*rand.Rand
	c            *Collection
	dir          string
	run          int // an index in runScales
	now          work
	undos, redos []work
	log          []string
	store        string // instead of the collection's own
	oldCopy      string // of the store, from some earlier moment
	exchanged    bool   // the history goes further back than undos
}

var (
	randomPages = []string{"1", "2"}
	runScales   = []int{1, 2} // the second run is of larger scans, and misreads a word in each line
)

const (
	wordsInLine = 7
	drawnLines  = 2 // places below the OCR's lines
)

func TestRandomCuratorLosesNothing(t *testing.T) {
	seeds, steps := 12, 120
	if testing.Short() {
		seeds = 2
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			r := &randomCurator{T: t, Rand: rand.New(rand.NewPCG(uint64(seed), 11)), dir: t.TempDir(), now: work{}}
			for _, name := range randomPages {
				put(t, filepath.Join(r.dir, "ocr0", name+".hocr"), hocr(runScales[0], verse...))
				put(t, filepath.Join(r.dir, "ocr1", name+".hocr"), strings.ReplaceAll(hocr(runScales[1], verse...), ">the", ">tbe"))
			}
			r.c = opened(t, r.dir, Options{Write: true, Run: "ocr0"})
			t.Cleanup(func() { _ = r.c.Close() })
			actions := []func(*Page){
				r.label, r.label, r.correct, r.correct, r.correct, r.transcribe, r.transcribe, r.draw, r.mark,
				r.undo, r.undo, r.redo, r.importRows, r.carryOver, r.retrain, r.switchRun, r.reopen, r.takeOldCopy, r.exchange,
			}
			for range steps {
				actions[r.IntN(len(actions))](pageOf(t, r.c, randomPages[r.IntN(len(randomPages))]))
				r.expect(r.c, r.now)
			}
		})
	}
}

func key(p *Page, kind string, index int) string { return fmt.Sprint(p.Name, " ", kind, " ", index) }

// entered is what a collection shows of the curator's work.
func (r *randomCurator) entered(c *Collection) work {
	w := work{}
	for _, name := range randomPages {
		p := pageOf(r, c, name)
		if shown, written := shownText(p), assess.ResultOf(p).Now().Page().Text(); shown != written {
			r.Fatalf("after\n%s\nthe text pane shows\n%s\nbut exports have\n%s", strings.Join(r.log, "\n"), shown, written)
		}
		for box, v := range p.Verdicts {
			if v.Source == page.Curator {
				w[key(p, "label", box)] = v.Label.String()
			}
			if word, ok := p.Correction(box); ok && word.First == box {
				w[key(p, "word", box)] = fmt.Sprint(word.End, " ", word.Text)
			}
		}
		for _, t := range p.Truths {
			// Each line has a band of the page to itself, so a second record of one shows here.
			w[key(p, "line", (t.Rect.Min.Y/runScales[r.run]-90)/50)] += t.Text
		}
		w[key(p, "status", 0)], w[key(p, "note", 0)] = string(p.Status), p.Note
	}
	maps.DeleteFunc(w, func(_, text string) bool { return text == "" })
	return w
}

func (r *randomCurator) expect(c *Collection, want work) {
	r.Helper()
	if got := r.entered(c); !maps.Equal(got, want) {
		r.Fatalf("after\n%s\nthe collection has\n%v\nwant\n%v", strings.Join(r.log, "\n"), got, want)
	}
}

// did records one action, which set some keys. An empty text removes its key.
func (r *randomCurator) did(changes work) {
	r.log = append(r.log, fmt.Sprint(changes))
	r.undos, r.redos, r.now = append(r.undos, r.now), nil, maps.Clone(r.now)
	maps.Copy(r.now, changes)
	maps.DeleteFunc(r.now, func(_, text string) bool { return text == "" })
}

// fresh returns a text that was never used, so that each action changes something.
func (r *randomCurator) fresh() string { return fmt.Sprint("ſ", r.Uint32()) }

func (r *randomCurator) scaled(rect image.Rectangle) image.Rectangle {
	return image.Rectangle{rect.Min.Mul(runScales[r.run]), rect.Max.Mul(runScales[r.run])}
}

func (r *randomCurator) label(p *Page) {
	box, label := r.IntN(len(p.Verdicts)), page.Label(r.IntN(3))
	if r.now[key(p, "label", box)] != label.String() {
		testkit.Must(r.c.Label(p, []int{box}, label))
		r.did(work{key(p, "label", box): label.String()})
	}
}

// correct changes, splits, joins or deletes a word on a line that is not transcribed.
func (r *randomCurator) correct(p *Page) {
	line := r.IntN(len(verse))
	first := line*wordsInLine + r.IntN(wordsInLine-1)
	end, text := first+1+r.IntN(2), []string{r.fresh(), r.fresh() + " x", ""}[r.IntN(3)]
	changes := r.correction(p, first, end, text)
	if r.now[key(p, "line", line)] != "" || r.now[key(p, "word", first)] == changes[key(p, "word", first)] {
		return
	}
	for box := first; box < end && text != ""; box++ {
		if r.now[key(p, "label", box)] == "noise" {
			changes[key(p, "label", box)] = "text"
		}
	}
	testkit.Must(r.c.Correct(p, first, end, text))
	r.did(changes)
}

// correction returns the changes of one correction, which removes those that share a box with it.
func (r *randomCurator) correction(p *Page, first, end int, text string) work {
	changes := work{}
	for box := first; box < end; box++ {
		changes[key(p, "word", box)] = ""
	}
	if strings.HasPrefix(r.now[key(p, "word", first-1)], fmt.Sprint(first+1, " ")) {
		changes[key(p, "word", first-1)] = ""
	}
	changes[key(p, "word", first)] = fmt.Sprint(end, " ", text)
	return changes
}

// transcribe types a line of the OCR, and now and then resizes its box.
func (r *randomCurator) transcribe(p *Page) {
	line, text, box := r.IntN(len(verse)), r.fresh(), image.Rectangle{}
	if r.IntN(2) == 0 {
		box = r.scaled(lineAt(line, wordsInLine).Inset(-r.IntN(6)))
	}
	testkit.Must(r.c.Transcribe(p, line, box, text))
	r.did(work{key(p, "line", line): text})
}

// draw types a line that the OCR missed, or resizes one that was drawn before.
func (r *randomCurator) draw(p *Page) {
	line, text := len(verse)+r.IntN(drawnLines), r.fresh()
	testkit.Must(r.c.Transcribe(p, -1, r.scaled(lineAt(line, wordsInLine).Inset(-r.IntN(6))), text))
	r.did(work{key(p, "line", line): text})
}

func (r *randomCurator) mark(p *Page) {
	status := []PageStatus{Unmarked, PageDone, ToCheck}[r.IntN(3)]
	if r.now[key(p, "status", 0)] != string(status) {
		check(r, r.c.SetStatus([]string{p.Name}, status))
		r.did(work{key(p, "status", 0): string(status)})
		return
	}
	note := r.fresh()
	check(r, r.c.SetNote(p.Name, note))
	r.did(work{key(p, "note", 0): note})
}

func (r *randomCurator) undo(*Page) { r.travel("undo", r.c.Undo, &r.undos, &r.redos) }

func (r *randomCurator) redo(*Page) { r.travel("redo", r.c.Redo, &r.redos, &r.undos) }

func (r *randomCurator) travel(name string, step func() (Change, error), from, to *[]work) {
	if r.exchanged && len(*from) == 0 && name == "undo" {
		return
	}
	r.log = append(r.log, name)
	_, err := step()
	if len(*from) == 0 && errors.Is(err, ErrNothingToDo) {
		return
	}
	if err != nil || len(*from) == 0 {
		r.Fatalf("after\n%s\nthere were %d steps to take, and the error is %v", strings.Join(r.log, "\n"), len(*from), err)
	}
	*to, r.now, *from = append(*to, r.now), (*from)[len(*from)-1], (*from)[:len(*from)-1]
}

func (r *randomCurator) table(p *Page, rect image.Rectangle, text string) string {
	rows := fmt.Sprintf("page,x0,y0,x1,y1,text\n%s,%d,%d,%d,%d,%s\n", p.Name, rect.Min.X, rect.Min.Y, rect.Max.X, rect.Max.Y, text)
	return put(r, filepath.Join(r.TempDir(), "rows.csv"), rows)
}

// importRows imports a correction, or on a transcribed line a new transcription.
func (r *randomCurator) importRows(p *Page) {
	box, text := r.IntN(len(p.Verdicts)), r.fresh()
	line := box / wordsInLine
	if r.now[key(p, "line", line)] != "" {
		testkit.Must(r.c.ImportTruth(r.Context(), r.table(p, p.OCR.Lines[line].Rect, text), false, nil))
		r.did(work{key(p, "line", line): text})
		return
	}
	testkit.Must(r.c.ImportCorrections(r.Context(), r.table(p, p.OCR.Boxes[box].Rect, text), nil))
	r.did(r.correction(p, box, box+1, text))
}

// carryOver exports the labels and corrections, and imports them and then the store's transcriptions into an empty store.
func (r *randomCurator) carryOver(*Page) {
	r.log = append(r.log, "export and import")
	dir, store := r.TempDir(), r.c.StorePath()
	labelled, corrected := filepath.Join(dir, "labels.csv"), filepath.Join(dir, "corrections.csv")
	check(r, errors.Join(r.c.ExportLabels(labelled), r.c.ExportCorrections(corrected), r.c.Close()))
	other := opened(r, r.dir, Options{Write: true, Run: fmt.Sprint("ocr", r.run), Store: filepath.Join(dir, "other.db")})
	testkit.Must(other.ImportLabels(r.Context(), labelled, nil))
	testkit.Must(other.ImportCorrections(r.Context(), corrected, nil))
	testkit.Must(other.ImportTruth(r.Context(), store, false, nil))
	r.expect(other, r.now)
	check(r, other.Close())
	r.reopen(nil)
}

func (r *randomCurator) retrain(*Page) {
	r.log = append(r.log, "retrain")
	if _, err := r.c.Train(r.Context(), "", nil); !errors.Is(err, ErrNothingToLearn) {
		check(r, err)
	}
}

func (r *randomCurator) switchRun(*Page) {
	r.run = 1 - r.run
	r.log = append(r.log, fmt.Sprint("switch to run ", r.run))
	r.c = testkit.Must(r.c.Reopen(r.Context(), fmt.Sprint("ocr", r.run)))
}

func (r *randomCurator) reopen(*Page) {
	r.log = append(r.log, "close and open")
	check(r, r.c.Close())
	r.c = opened(r, r.dir, Options{Write: true, Run: fmt.Sprint("ocr", r.run), Store: r.store})
}

func (r *randomCurator) copyOfStore() string {
	return put(r, filepath.Join(r.TempDir(), "copy.db"), read(r.c.StorePath()))
}

// takeOldCopy syncs with a copy that nobody has worked on since it was made, and makes the next one.
func (r *randomCurator) takeOldCopy(*Page) {
	r.log = append(r.log, "sync with an old copy")
	if r.oldCopy != "" {
		testkit.Must(r.c.Sync(r.Context(), r.oldCopy))
	}
	r.oldCopy = r.copyOfStore()
}

// exchange lets a colleague work on a copy of the store, in either run, while the curator goes on.
// Then one takes in the other's work and settles the conflicts at random, and the other takes that in.
func (r *randomCurator) exchange(*Page) {
	r.log = append(r.log, "a colleague takes a copy")
	base := r.now
	other := &randomCurator{T: r.T, Rand: r.Rand, dir: r.dir, run: r.IntN(2), now: base, store: r.copyOfStore(), exchanged: true}
	other.c = opened(r, r.dir, Options{Write: true, Run: fmt.Sprint("ocr", other.run), Store: other.store})
	r.undos, r.redos, r.exchanged = nil, nil, true
	for range 2 + r.IntN(10) {
		who := []*randomCurator{r, other}[r.IntN(2)]
		actions := []func(*Page){who.label, who.correct, who.correct, who.transcribe, who.draw, who.mark, who.undo}
		actions[r.IntN(len(actions))](pageOf(r, who.c, randomPages[r.IntN(len(randomPages))]))
	}
	r.log = append(r.log, fmt.Sprint("and does ", other.log))
	first, second := r, other
	if r.IntN(2) == 0 {
		first, second = other, r
	}
	testkit.Must(first.c.Sync(r.Context(), second.copyOfStore()))
	merged, conflicts := first.entered(first.c), testkit.Must(first.c.Conflicts())
	for _, k := range slices.Concat(slices.Collect(maps.Keys(first.now)), slices.Collect(maps.Keys(second.now))) {
		want, mineChanged := second.now[k], first.now[k] != base[k]
		if mineChanged {
			want = first.now[k]
		}
		disputed := slices.ContainsFunc(conflicts, func(c Conflict) bool { return strings.HasPrefix(k, c.Mine.Page+" ") })
		if merged[k] != want && (!disputed || mineChanged && want != "") {
			r.Fatalf("after\n%s\na sync gives %s the text %q, want %q", strings.Join(r.log, "\n"), k, merged[k], want)
		}
	}
	for ; len(conflicts) > 0; conflicts = testkit.Must(first.c.Conflicts()) {
		check(r, first.c.SettleConflicts(conflicts[:1], r.IntN(2) == 0))
	}
	if im := testkit.Must(second.c.Sync(r.Context(), first.copyOfStore())); im.Conflicts > 0 {
		r.Fatalf("after\n%s\nsettled conflicts come back: %v", strings.Join(r.log, "\n"), im.Disagreements)
	}
	r.now, r.undos, r.redos = other.entered(other.c), nil, nil
	check(r, other.c.Close())
	r.did(work{key(pageOf(r, r.c, "1"), "note", 0): "exchanged " + fmt.Sprint(len(r.log))})
	check(r, r.c.SetNote("1", r.now["1 note 0"]))
}

// A rereadingCurator works on a scan that is read again and replaced under their hands. Its boxes
// have no plain model, so it holds each entry to the print: in use there, or listed as lost.
type rereadingCurator struct {
	*testing.T
	*rand.Rand
	c       *Collection
	dir     string
	scale   int                        // of the scan
	entries map[string]image.Rectangle // where each text was typed, at scale 1
	held    *Page                      // a page that was opened some steps ago
	log     []string
}

func TestRandomCuratorLosesNothingToRereading(t *testing.T) {
	seeds, steps := 3, 24
	if testing.Short() {
		seeds, steps = 1, 9
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			r := &rereadingCurator{T: t, Rand: rand.New(rand.NewPCG(uint64(seed), 12)), dir: stripBook(t, "0002"), scale: 1}
			r.entries = map[string]image.Rectangle{}
			whole := pageOf(t, opened(t, book(t, "0002.hocr"), Options{}), "0002").OCR
			part, _ := whole.Without(func(box int) bool { return !whole.Boxes[box].Rect.In(strip(whole.Width)) })
			part = part.Transformed(page.Transform{XX: 1, YY: 1, Y0: -float64(strip(0).Min.Y)}, whole.Width, strip(0).Dy())
			part.Image = ""
			var file strings.Builder
			check(t, format.Write(&file, format.HOCR, part))
			put(t, filepath.Join(r.dir, "1.hocr"), file.String())
			r.c = opened(t, r.dir, Options{Write: true, Resume: true})
			t.Cleanup(func() { _ = r.c.Close() })
			r.held = r.page()
			actions := []func(){r.edit, r.improve, r.edit, r.switchRun, r.edit, r.improveWhileEditing, r.markDone, r.edit, r.rescan}
			for step := range steps {
				if step%len(actions) == 0 {
					r.Shuffle(len(actions), func(i, j int) { actions[i], actions[j] = actions[j], actions[i] })
				}
				actions[step%len(actions)]()
				r.expect()
			}
		})
	}
}

func (r *rereadingCurator) page() *Page { return pageOf(r, r.c, "1") }

// atScale1 takes a rectangle of a page to the first scan's size.
func atScale1(rect image.Rectangle, p *Page) image.Rectangle {
	scale := p.OCR.Height / strip(0).Dy()
	return image.Rectangle{rect.Min.Div(scale), rect.Max.Div(scale)}
}

// edit corrects a word of the page that was opened before, on print that has no entry yet.
func (r *rereadingCurator) edit() {
	p := r.held
	box := r.IntN(len(p.OCR.Boxes))
	at := atScale1(p.OCR.Boxes[box].Rect, p)
	if slices.ContainsFunc(slices.Collect(maps.Values(r.entries)), at.Inset(-4).Overlaps) {
		return
	}
	text := fmt.Sprint("entry", len(r.entries))
	r.entries[text], r.log = at, append(r.log, fmt.Sprint(text, " at ", at, " in ", p.Run))
	r.held = testkit.Must(r.c.Correct(p, box, box+1, text))
}

func (r *rereadingCurator) improve() { r.improveAnd(func() {}) }

func (r *rereadingCurator) improveWhileEditing() { r.improveAnd(sync.OnceFunc(r.edit)) }

// improveAnd improves the page as if with a new model, and does something else once that has begun.
func (r *rereadingCurator) improveAnd(meanwhile func()) {
	r.log = append(r.log, "improve")
	if path := r.c.predictor.Readings.Path("1"); exists(path) {
		put(r, path, strings.Replace(read(path), `"Asked":"`, `"Asked":"earlier `, 1))
	}
	before := r.page()
	var editing sync.WaitGroup
	check(r, r.c.Improve(r.Context(), quickly, func(i Improvement) { check(r, i.Err) }, func(string, int, int) { editing.Go(meanwhile) }))
	editing.Wait()
	if after := r.page(); before.Status == PageDone && after.OCR.Text() != before.OCR.Text() {
		r.Fatalf("after\n%s\na page that is done reads\n%s\nand not\n%s", strings.Join(r.log, "\n"), after.OCR.Text(), before.OCR.Text())
	}
}

func (r *rereadingCurator) switchRun() {
	run := ImprovedRun
	if r.c.ShowsImproved() {
		run = "."
	}
	r.log = append(r.log, "switch to "+run)
	r.c = testkit.Must(r.c.Reopen(r.Context(), run))
}

func (r *rereadingCurator) markDone() {
	status := map[PageStatus]PageStatus{Unmarked: PageDone}[r.page().Status]
	r.log = append(r.log, "status "+string(status))
	check(r, r.c.SetStatus([]string{"1"}, status))
}

// rescan replaces the scan by one of twice or half its resolution.
func (r *rereadingCurator) rescan() {
	r.scale = 3 - r.scale
	r.log = append(r.log, fmt.Sprint("rescan at ", r.scale))
	first := testkit.Must(raster.DecodeGray(filepath.Join(stripBook(r, "0002"), "1.png"), 0))
	scan := image.NewGray(image.Rectangle{Max: first.Rect.Size().Mul(r.scale)})
	draw.BiLinear.Scale(scan, scan.Rect, first, first.Rect, draw.Src, nil)
	var file strings.Builder
	check(r, png.Encode(&file, scan))
	put(r, filepath.Join(r.dir, "1.png"), file.String())
	r.c = testkit.Must(r.c.Reopen(r.Context(), ""))
}

func (r *rereadingCurator) expect() {
	p := r.page()
	found := map[string]image.Rectangle{}
	for box := range p.OCR.Boxes {
		if w, ok := p.Correction(box); ok {
			found[w.Text] = w.Rect
		}
	}
	for _, e := range LostOn(p) {
		found[e.Text], _, _ = e.On(p)
	}
	for text, at := range r.entries {
		if got := atScale1(found[text], p); page.Overlap(got, at) < 0.2 {
			r.Fatalf("after\n%s\n%s stands at %v, and was typed at %v", strings.Join(r.log, "\n"), text, got, at)
		}
	}
}
