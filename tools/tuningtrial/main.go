// Tuningtrial measures tuning on the corpus. Run it from the repository's root,
// with no flag for all the trials of docs/methods/tuning.md, or else for one:
//
//	go run ./tools/tuningtrial -book glauanno -lines 85 -strategy mixed -seed 1
//	go run ./tools/tuningtrial -book glauanno -auto
//
// It plays a curator who works through the queue on a book's odd pages, typing
// what the corpus's transcription says for each line and passing over lines
// that have none. The tuned model is tested on the even pages.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"

	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/engine/tesseract"
)

type trial struct {
	book, strategy       string
	lines, tested, whole int
	seed                 uint64
	spare                bool
	start, again         bool
	tesseract.TuneOptions
}

// documented are the trials of docs/methods/tuning.md.
var documented = []string{
	"-book glauanno",
	"-book bpt6k15201149",
	"-book glauanno -lines 42",
	"-book bpt6k15201149 -lines 42",
	"-book glauanno -auto",
	"-book bpt6k15201149 -auto",
}

func main() {
	log.SetFlags(0)
	if len(os.Args) > 1 {
		if err := parse(os.Args[1:]).run(); err != nil {
			log.Fatal(err)
		}
		return
	}
	for _, args := range documented {
		fmt.Println("tuningtrial", args)
		if err := parse(strings.Fields(args)).run(); err != nil {
			log.Fatal(err)
		}
	}
}

func parse(args []string) *trial {
	t, flags := &trial{}, flag.NewFlagSet("tuningtrial", flag.ExitOnError)
	flags.StringVar(&t.book, "book", "glauanno", "a folder of the corpus")
	flags.IntVar(&t.lines, "lines", 85, "lines to transcribe")
	flags.StringVar(&t.strategy, "strategy", "mixed", "how the queue chooses them")
	flags.Uint64Var(&t.seed, "seed", 1, "of the queue")
	flags.BoolVar(&t.Auto, "auto", false, "transcribe nothing")
	flags.IntVar(&t.tested, "test", 240, "lines to test on")
	flags.IntVar(&t.whole, "pages", 0, "whole pages to test on")
	flags.BoolVar(&t.spare, "spare", false, "test on the odd pages' unused lines, as when choosing settings")
	flags.BoolVar(&t.start, "start", true, "test the start model too")
	flags.IntVar(&t.Steps, "steps", 0, "steps of training, or 0 for the usual number")
	flags.StringVar(&t.Output, "o", "", "keep the tuned model in this file")
	flags.BoolVar(&t.again, "again", false, "do not tune, but test the model that -o names")
	_ = flags.Parse(args) // it exits on an error
	return t
}

func (t *trial) run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	shared, err := corpus.Find()
	if err != nil {
		return err
	}
	entries, err := corpus.Pages(shared)
	if err != nil {
		return err
	}
	t.Lexicon, err = lexicon.Load(lexicon.Options{Models: lexicon.CorpusModels()})
	if err != nil {
		return err
	}
	if t.Output == "" {
		dir, err := os.MkdirTemp("", "tuningtrial-")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(dir) }() // nothing more can be done about it
		t.Output = filepath.Join(dir, "tuned.traineddata")
	}
	return t.onOneBook(ctx, entries)
}

func (t *trial) onOneBook(ctx context.Context, entries []corpus.Entry) error {
	pages, err := load(entries, t.book)
	if err != nil {
		return err
	}
	odd, even := alternate(pages)
	t.From = pages[0].Model
	wanted, judging := t.lines, 40
	if t.Auto {
		wanted, judging = 0, 400
	}
	t.Lines, t.Unlabelled, err = t.transcribe(odd, wanted)
	if err != nil {
		return err
	}
	t.Unlabelled = evenly(t.Unlabelled, judging)
	test := testLines(even)
	if t.spare {
		even, test = odd, slices.DeleteFunc(testLines(odd), func(l tesseract.Line) bool {
			return slices.ContainsFunc(t.Lines, func(used tesseract.Line) bool { return used.Page == l.Page && used.Text == l.Text })
		})
	}
	if err := t.tune(ctx); err != nil {
		return err
	}
	if err := t.report("lines of "+t.book, func(model string) (float64, error) {
		return lineError(ctx, evenly(test, t.tested),
			model)
	}); err != nil || t.whole == 0 {
		return err
	}
	return t.report("pages of "+t.book, func(model string) (float64, error) { return pageError(ctx, evenly(even, t.whole), model) })
}

func (t *trial) tune(ctx context.Context) error {
	if t.again {
		return nil
	}
	t.Jobs = 1
	tuning, err := tesseract.Tune(ctx, t.TuneOptions)
	if err != nil {
		return err
	}
	fmt.Printf("%s: %d lines, %d held out, %d skipped, %d corrected; learned %s\n",
		t.From, tuning.Trained, tuning.HeldOut, tuning.Skipped, tuning.Corrected, strings.Join(tuning.Learned, " "))
	for i, c := range tuning.Checkpoints {
		fmt.Printf("  %-18s step %4d  error %.4f  confidence %.4f  lexicality %.4f", c.Series, c.Step, c.Error, c.Confidence, c.Lexicality)
		if i == tuning.Best {
			fmt.Printf("  kept, and %d more steps", tuning.Finishing)
		}
		fmt.Println()
	}
	return nil
}

func (t *trial) report(what string, measure func(model string) (float64, error)) error {
	tuned, err := measure(t.Output)
	if err != nil {
		return err
	}
	if !t.start {
		fmt.Printf("character error on %s: %.2f%%\n", what, 100*tuned)
		return nil
	}
	start, err := measure(t.From)
	if err == nil {
		fmt.Printf("character error on %s: %.2f%% to %.2f%%\n", what, 100*start, 100*tuned)
	}
	return err
}

// alternate returns the first, third and so on, and the others.
func alternate[T any](all []T) (odd, even []T) {
	for pair := range slices.Chunk(all, 2) {
		odd, even = append(odd, pair[0]), append(even, pair[1:]...)
	}
	return odd, even
}

// evenly picks at most n at even intervals.
func evenly[T any](all []T, n int) []T {
	picked := make([]T, min(n, len(all)))
	for i := range picked {
		picked[i] = all[(2*i+1)*len(all)/(2*len(picked))]
	}
	return picked
}
