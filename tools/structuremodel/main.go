// Structuremodel trains the model that gives lines their roles.
//
// It learns from the corpus's transcriptions and OCR, from the sources' pages with regions, and from typeset
// specimens. The corpus's fold 2 and a tenth of the sources' books are kept out, and -evaluate measures
// the shipped model on them. With -rows it writes their lines as the corpus's tools/score-structure reads them.
package main

import (
	"context"
	"errors"
	"flag"
	"slices"

	"catchword/engine/structure"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/ship"
)

var (
	clones = flag.String("clones", "build/sources", "the `folder` of the sources' clones")
	other  = flag.String("run", "", "a `folder` with another reading of corpus pages as hOCR, such as improve's, to use as well")
	seen   = flag.Bool("seen", false, "measure on the pages that were learned from, to look for faults without spoiling the others")
	rows   = flag.String("rows", "", "write the rows of the held-out corpus pages to this `folder`")
)

func main() { harness.Main(work) }

func work(ctx context.Context, run harness.Run) error {
	pages, err := corpusPages(run.Shared, *other)
	if err != nil {
		return err
	}
	fromSources, err := sourcePages(ctx, run.Shared, *clones)
	if err != nil {
		return err
	}
	typeset, err := specimens()
	if err != nil {
		return err
	}
	pages = slices.Concat(pages, fromSources, typeset)
	var model *structure.Model
	if run.Evaluate {
		model = structure.Shipped()
	} else {
		if model, err = structure.Train(ctx, examples(pages)); err != nil {
			return err
		}
		if err := ship.File("engine/structure/roles.json.gz", model); err != nil {
			return err
		}
	}
	pages = slices.DeleteFunc(pages, func(p *known) bool { return p.heldOut == *seen })
	if *rows != "" {
		if err := writeRows(*rows, model, pages); err != nil {
			return err
		}
	}
	return errors.Join(report(model, pages).Print(run.Out), reportOrder(model, pages).Print(run.Out))
}
