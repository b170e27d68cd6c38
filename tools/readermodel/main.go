// Readermodel makes the shipped reader from a trained network and the texts of the training lines.
//
//	go run ./tools/readermodel -lines DIR -network FILE -o FILE.reader
//
// With -evaluate it writes nothing, and prints the figures of docs/methods/reader.md for the
// lines that were held out; with -tuning, those of tuning.
package main

import (
	"context"
	"flag"
	"os"

	"catchword/engine/files"
	"catchword/engine/reader"
	"catchword/tools/internal/harness"
	"catchword/tools/internal/lineset"
)

var (
	linesDir    = flag.String("lines", "build/reader/lines", "the `folder` that tools/readerlines filled")
	networkFile = flag.String("network", "build/reader/network.json", "the `file` that tools/reader/export.py wrote")
	output      = flag.String("o", "assets/builtin/builtin.reader", "the `file` to write")
	model       = flag.String("model", reader.Builtin, "the reader to measure")
	tuning      = flag.Bool("tuning", false, "measure tuning")
)

func main() { harness.Main(run) }

func run(ctx context.Context, r harness.Run) error {
	lines, err := lineset.Read(*linesDir)
	if err != nil {
		return err
	}
	if r.Evaluate || *tuning {
		return measure(ctx, r, lines)
	}
	exported, err := os.Open(*networkFile)
	if err != nil {
		return err
	}
	defer exported.Close()
	made, err := reader.Assemble(exported, languageTexts(lines))
	if err != nil {
		return err
	}
	return files.WriteAtomic(*output, made.Write)
}

// languageTexts are the training lines' texts, each once. The typeset ones bring words of the scarce languages.
func languageTexts(lines []lineset.Line) (texts []string) {
	for _, l := range lines {
		if !l.HeldOut && (l.Kind == lineset.Scan || l.Kind == lineset.Typeset) {
			texts = append(texts, l.Text)
		}
	}
	return texts
}
