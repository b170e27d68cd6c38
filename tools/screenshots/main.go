// Screenshots takes the pictures of the guide and the README, by working the
// real program on a screen of its own. Run it with make screenshots.
// They show the sample book.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"catchword/assets/xvfb"
)

func main() {
	log.SetFlags(0)
	binary := flag.String("binary", "build/catchword", "the program")
	out := flag.String("o", "docs/images", "the folder for the pictures")

	flag.Parse()
	if err := run(*binary, *out); err != nil {
		log.Fatal(err)
	}
}

func run(binary, out string) (err error) {
	if name := xvfb.Missing(); name != "" {
		return fmt.Errorf("%s is not installed", name)
	}
	home, err := os.MkdirTemp("", "catchword-")
	if err != nil {
		return err
	}
	s := studio{xvfb.Start(1280, 720, home), binary, out}
	defer func() { err = errors.Join(err, s.Close(), os.RemoveAll(home)) }()
	s.sample()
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
	s.Press("Tab", "Tab", "Tab")
	s.take("pages")

	s.Press("Escape", "ctrl+2")
	s.Await("line")
	s.Press("Down")
	s.take("lines")

	s.Press("ctrl+1", "Escape", "Home")
	s.take("compare") // so that the page has arrived
	s.Press("i")
	s.Await("improve")
	s.Press("F2")
	s.Await("compare")
	s.Press("Down", "Down", "Down", "Down", "Down")
	s.take("compare")

	s.Press("a")
	s.Await("preview")
	s.Do("mousemove", "86", "130", "mousedown", "1", "mousemove", "250", "300", "sleep", "0.3", "mousemove", "376", "650", "sleep",
		"0.3", "mouseup", "1")
	s.Await("preview")
	s.Do("mousemove", "600", "40")
	s.take("repair")

	s.Press("Escape", "ctrl+3")
	s.take("overview")
}
