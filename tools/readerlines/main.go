// Readerlines makes the lines on which the built-in reader is trained and
// measured: those of the corpus, those of the repositories in sources.tsv, and
// typeset ones. Each is repaired, cut and scaled as improve would do it.
//
// A part of the set that is already there is not made again, so a run can be resumed.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"

	"catchword/assets/corpus"
	"catchword/tools/internal/lineset"
	"catchword/tools/internal/sources"
)

func main() {
	log.SetFlags(0)
	clones := flag.String("clones", "build/sources", "the folder of the repositories, which are cloned where missing")
	out := flag.String("o", "build/reader/lines", "the folder for the lines")
	flag.Parse()
	if err := run(context.Background(), *clones, *out); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, clones, out string) error {
	shared, err := corpus.Find()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o750); err != nil {
		return err
	}
	repositories, err := sources.List(shared, clones)
	if err != nil {
		return err
	}
	err = makePart(out, "corpus", func() ([]lineset.Line, error) { return corpusLines(ctx, shared) })
	if err != nil {
		return err
	}
	for _, r := range repositories {
		err := makePart(out, r.Folder(), func() ([]lineset.Line, error) { return sourceLines(ctx, r) })
		if err != nil {
			return err
		}
	}
	return makePart(out, lineset.Typeset, func() ([]lineset.Line, error) { return typesetLines(ctx, out) })
}

func makePart(dir, part string, produce func() ([]lineset.Line, error)) error {
	if lineset.Has(dir, part) {
		return nil
	}
	lines, err := produce()
	if err != nil {
		return fmt.Errorf("%s: %w", part, err)
	}
	log.Printf("%s: %d lines", part, len(lines))
	return lineset.Write(dir, part, lines)
}
