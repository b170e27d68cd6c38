// Package harness holds what the programs in tools share: their command line,
// cross-validation by book, a cache for slow inputs, and tables.
//
// A program hands its work to [Main], reads its pages with [Map] and [Cached],
// tests its method with [CrossValidate], and prints each result as a [Table],
// in the Markdown that docs/methods uses.
package harness

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"

	"catchword/assets/corpus"
)

// A Run holds what a program's command line and surroundings give it.
type Run struct {
	Shared   string    // the folder of real pages
	Evaluate bool      // print figures, and write no model
	Cache    Cache     // for inputs that are slow to make
	Out      io.Writer // for tables
}

// Main parses the command line, finds the shared folder and calls work, whose
// context ends at an interrupt. It exits with status 1 if anything fails. A
// program declares its own flags with package flag before it calls Main.
func Main(work func(context.Context, Run) error) {
	evaluate := flag.Bool("evaluate", false, "print the cross-validated figures, and write no model")
	cache := flag.String("cache", "", "keep inputs that are slow to make in this `folder`; empty it when a model or measure changes")
	flag.Parse()
	err := start(work, Run{Evaluate: *evaluate, Cache: Cache(*cache), Out: os.Stdout})
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", filepath.Base(os.Args[0]), err)
		os.Exit(1)
	}
}

func start(work func(context.Context, Run) error, run Run) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	context.AfterFunc(ctx, stop) // a second interrupt ends work that does not watch its context
	run.Shared, err = corpus.Find()
	if err != nil {
		return err
	}
	return work(ctx, run)
}
