// Qualitymodel trains the shipped model of page accuracy on the shared corpus
// and books. Run it from the top of the repository, after the programs that
// make the noise and allograph models. With -evaluate it writes nothing, and
// prints the figures of docs/methods/quality.md.
package main

import (
	"context"
	"flag"
	"log"
	"os"

	"catchword/assets/corpus"
	"catchword/engine/quality"
	"catchword/tools/internal/ship"
)

func main() {
	evaluate := flag.Bool("evaluate", false, "print the cross-validated figures instead of writing the model")
	keep := flag.String("cache", "", "keep what is slow to make in this `folder`; empty it when another model or measure changes")
	flag.Parse()
	log.SetFlags(0)
	if err := run(context.Background(), *evaluate, cache(*keep)); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, evaluate bool, c cache) error {
	shared, err := corpus.Find()
	if err != nil {
		return err
	}
	readings, err := gather(ctx, shared, c, true)
	if err != nil {
		return err
	}
	if evaluate {
		return report(ctx, os.Stdout, readings)
	}
	model, err := train(ctx, readings, func(*reading) bool { return true })
	if err != nil {
		return err
	}
	return ship.Model("quality", model)
}

func train(ctx context.Context, readings []*reading, on func(*reading) bool) (*quality.Model, error) {
	var lessons []quality.Lesson
	var passages []quality.Passage
	for _, r := range readings {
		if on(r) {
			lessons, passages = append(lessons, r.lessons...), append(passages, r.passages...)
		}
	}
	return quality.Train(ctx, lessons, passages)
}
