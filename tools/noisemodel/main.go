// Noisemodel trains the shipped models of text and noise on the shared corpus.
// Run it from the top of the repository. With -evaluate it writes nothing, and
// prints the figures of docs/methods/noise.md.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"time"

	"catchword/assets/corpus"
	"catchword/engine/noise"
	"catchword/tools/internal/ship"
)

func main() {
	evaluate := flag.Bool("evaluate", false, "print the cross-validated figures instead of writing the models")
	flag.Parse()
	log.SetFlags(0)
	if err := run(context.Background(), *evaluate); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, evaluate bool) error {
	shared, err := corpus.Find()
	if err != nil {
		return err
	}
	pages, err := readCorpus(shared, evaluate)
	if err != nil {
		return err
	}
	if evaluate {
		return (&report{out: os.Stdout, shared: shared, pages: pages}).print(ctx)
	}
	for _, m := range []struct{ method, file string }{{noise.Full, "noise"}, {noise.Paper, "noise-paper"}} {
		start := time.Now()
		model, err := noise.Train(ctx, m.method, examples(pages), nil)
		if err != nil {
			return err
		}
		if err := ship.Model(m.file, model); err != nil {
			return err
		}
		fmt.Printf("%s: trained on %d pages in %.0f s\n", m.file, len(pages), time.Since(start).Seconds())
	}
	return nil
}
