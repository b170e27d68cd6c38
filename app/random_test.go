package app

import (
	"errors"
	"fmt"
	"image"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"catchword/app/internal/assess"
	"catchword/engine/page"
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
				r.undo, r.undo, r.redo, r.importRows, r.carryOver, r.retrain, r.switchRun, r.reopen,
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
func (r *randomCurator) fresh() string { return fmt.Sprint("ſ", len(r.log)) }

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
	r.c = opened(r, r.dir, Options{Write: true, Run: fmt.Sprint("ocr", r.run)})
}
