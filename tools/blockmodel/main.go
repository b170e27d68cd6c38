// Blockmodel trains the shipped classifier of blocks on the corpus. With
// -evaluate it prints the figures of docs/methods/rerun.md instead.
package main

import (
	"context"
	"flag"
	"log"
	"os"

	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/engine/rerun"
	"catchword/tools/internal/ship"
)

func main() {
	log.SetFlags(0)
	evaluating := flag.Bool("evaluate", false, "print the accuracy and write no model")
	flag.Parse()
	if err := run(context.Background(), *evaluating); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, evaluating bool) error {
	shared, err := corpus.Find()
	if err != nil {
		return err
	}
	words, err := lexicon.Load(lexicon.Options{Models: lexicon.CorpusModels()})
	if err != nil {
		return err
	}
	if evaluating {
		return evaluate(ctx, os.Stdout, shared, words)
	}
	examples, err := corpusBlocks(shared, words)
	if err != nil {
		return err
	}
	classifier, err := rerun.Train(ctx, examples)
	if err != nil {
		return err
	}
	return ship.Model("blocks", classifier)
}
