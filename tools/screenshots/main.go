// Screenshots takes the pictures of the guide and the README, by working the
// real program on a screen of its own. Run it with make screenshots.
//
// They show the sample book, but for the Model view. That needs transcriptions
// and a tuned model, so it is made from three pages of ../shared/corpus, takes
// some minutes, and shows none of their print.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"

	"catchword/app"
	"catchword/assets/corpus"
	"catchword/assets/xvfb"
)

func main() {
	log.SetFlags(0)
	binary := flag.String("binary", "build/catchword", "the program")
	out := flag.String("o", "docs/images", "the folder for the pictures")
	flag.Usage = func() {
		log.Println("usage: screenshots [flags] [sample] [model]")
		flag.PrintDefaults()
	}
	flag.Parse()
	if err := run(*binary, *out, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

// run takes the named sets of pictures, or all.
func run(binary, out string, sets []string) (err error) {
	if name := xvfb.Missing(); name != "" {
		return fmt.Errorf("%s is not installed", name)
	}
	home, err := os.MkdirTemp("", "catchword-")
	if err != nil {
		return err
	}
	s := studio{xvfb.Start(1280, 720, home), binary, out}
	defer func() { err = errors.Join(err, s.Close(), os.RemoveAll(home)) }()
	if len(sets) == 0 || slices.Contains(sets, "sample") {
		s.sample()
	}
	if len(sets) == 0 || slices.Contains(sets, "model") {
		book := filepath.Join(home, "Glauber")
		if err := tunedBook(book); err != nil {
			return err
		}
		s.model(book)
	}
	return nil
}

type studio struct {
	*xvfb.Screen
	binary, out string
}

func (s studio) open(theme, path string) {
	s.Kill()
	s.Setenv("FYNE_THEME", theme)
	s.Launch(s.binary, path)
	s.Await("survey")
}

func (s studio) take(name string) { s.Photograph(filepath.Join(s.out, name+".png")) }

func (s studio) sample() {
	s.open("light", "--sample")
	s.take("pages") // so that the worst page has arrived
	s.Press("Tab")
	s.take("pages")

	s.Press("r")
	s.Await("review")
	s.take("review")

	s.Press("Escape", "ctrl+2")
	s.Await("line")
	s.Press("Down")
	s.take("lines")

	s.Press("ctrl+3")
	s.take("overview")

	s.open("dark", "--sample")
	s.Press("1", "2", "4", "Home", "Next")
	s.take("heatmap")
	s.Press("1", "2", "4")
}

func (s studio) model(book string) {
	s.open("light", book)
	s.Press("ctrl+4")
	s.take("model")
	s.Do("mousemove", "8", "400", "click", "--repeat", "40", "--delay", "20", "5")
	s.take("tuning")
}

// tunedBook makes a collection of three pages, as scans and as film. It tunes on
// the scans' transcriptions, and retrains on the film's too, which has more noise.
func tunedBook(book string) (err error) {
	shared, err := corpus.Find()
	if err != nil {
		return err
	}
	for _, kind := range []string{"glauanno", "glauanno-film"} {
		pages := filepath.Join(kind, "000[2-4].*")
		if err := errors.Join(
			copyInto(filepath.Join(book, kind), filepath.Join(shared, "corpus", "pages", pages)),
			copyInto(filepath.Join(book+"-truth", kind, kind), filepath.Join(shared, "corpus", "truth", pages))); err != nil {
			return err
		}
	}
	ctx := context.Background()
	c, err := app.Open(ctx, book, app.Options{Write: true})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, c.Close()) }()
	if _, err := c.ImportTruth(ctx, filepath.Join(book+"-truth", "glauanno"), true, nil); err != nil {
		return err
	}
	if _, err := c.Tune(ctx, app.TuneOptions{From: "frk"}, nil); err != nil {
		return err
	}
	if _, err := c.ImportTruth(ctx, filepath.Join(book+"-truth", "glauanno-film"), true, nil); err != nil {
		return err
	}
	_, err = c.Train(ctx, "", nil)
	return err
}

func copyInto(dir, pattern string) error {
	files, err := filepath.Glob(pattern)
	err = errors.Join(err, os.MkdirAll(dir, 0o755))
	for _, file := range files {
		data, readErr := os.ReadFile(file)
		err = errors.Join(err, readErr, os.WriteFile(filepath.Join(dir, filepath.Base(file)), data, 0o644))
	}
	return err
}
