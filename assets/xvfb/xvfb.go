// Package xvfb runs the real program on a screen of its own and works it as a
// curator would, for the window's slow test and for the guide's pictures. It
// needs Xvfb and xdotool, and for pictures ImageMagick.
//
// It knows what the window has done from the timings that the window logs, so
// it waits no longer than it must.
package xvfb

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

// patience is how long a step may take, even on a machine that is very busy.
const patience = 2 * time.Minute

// Missing names a program that is needed and not installed, or is "".
func Missing() string {
	for _, name := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(name); err != nil {
			return name
		}
	}
	return ""
}

// A Screen is an X server with at most one running program on it. After its
// first error it does nothing more, and [Screen.Close] returns that error.
type Screen struct {
	env             []string
	server, program *exec.Cmd
	log             chan string
	unclaimed       []string // lines of the log that no Await has asked for yet
	err             error
}

// Start starts a screen. The program keeps its settings and data under home.
func Start(width, height int, home string) *Screen {
	s := &Screen{server: exec.Command("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", fmt.Sprintf("%dx%dx24", width, height))}
	out, err := s.server.StdoutPipe()
	s.err = errors.Join(err, s.server.Start())
	if s.err != nil {
		return s
	}
	display, err := bufio.NewReader(out).ReadString('\n')
	s.err = err
	s.env = append(os.Environ(), "DISPLAY=:"+strings.TrimSpace(display), "WAYLAND_DISPLAY=", "LANG=en_US.UTF-8", "LC_ALL=",
		"LC_CTYPE=C.UTF-8", "FYNE_SCALE=1", "FYNE_DISABLE_DPI_DETECTION=1",
		"CATCHWORD_TIMINGS=1", "XDG_CONFIG_HOME="+filepath.Join(home, "config"), "XDG_DATA_HOME="+filepath.Join(home, "data"))
	s.Do("mousemove", "600", "40") // without a window manager, keys go to the window under the pointer
	return s
}

// Setenv sets a variable for the programs that are launched from now on.
func (s *Screen) Setenv(name, value string) { s.env = append(s.env, name+"="+value) }

// Launch starts the program.
func (s *Screen) Launch(binary string, args ...string) {
	if s.err != nil {
		return
	}
	s.program = exec.Command(binary, args...)
	s.program.Env = s.env
	out, err := s.program.StderrPipe()
	s.err = errors.Join(err, s.program.Start())
	if s.err != nil {
		return
	}
	log := make(chan string, 10000)
	s.log, s.unclaimed = log, nil
	go func() {
		defer close(log)
		for lines := bufio.NewScanner(out); lines.Scan(); {
			log <- lines.Text()
		}
	}()
}

// Await waits until the window has shown the result of an event, such as
// "label", and returns how long that took it. Events of different kinds may come
// in any order, and each answers one call.
func (s *Screen) Await(event string) time.Duration {
	prefix := "timing: " + event + ": "
	for limit := time.After(patience); s.err == nil; {
		if i := slices.IndexFunc(s.unclaimed, func(line string) bool { return strings.HasPrefix(line, prefix) }); i >= 0 {
			var took time.Duration
			took, s.err = time.ParseDuration(strings.ReplaceAll(s.unclaimed[i][len(prefix):], " ", ""))
			s.unclaimed = slices.Delete(s.unclaimed, i, i+1)
			return took
		}
		select {
		case line, open := <-s.log:
			s.unclaimed = append(s.unclaimed, line)
			if !open {
				s.err = fmt.Errorf("the program ended before %q:\n%s", event, strings.Join(s.unclaimed, "\n"))
			}
		case <-limit:
			s.err = fmt.Errorf("no %q within %v:\n%s", event, patience, strings.Join(s.unclaimed, "\n"))
		}
	}
	return 0
}

func (s *Screen) run(name string, args ...string) {
	if s.err != nil {
		return
	}
	cmd := exec.Command(name, args...)
	cmd.Env = s.env
	if out, err := cmd.CombinedOutput(); err != nil {
		s.err = fmt.Errorf("%s %s: %w: %s", name, strings.Join(args, " "), err, out)
	}
}

// Do runs xdotool. It types a character that the keyboard layout lacks, such as an em dash, by lending it
// a key for a moment, and a program that is busy just then never gets it. Type those through the palette.
func (s *Screen) Do(args ...string) { s.run("xdotool", args...) }

// Press presses keys, named as xdotool names them.
func (s *Screen) Press(keys ...string) { s.Do(append([]string{"key"}, keys...)...) }

// Photograph saves the screen as a PNG, once it has stopped changing.
func (s *Screen) Photograph(path string) {
	var last []byte
	for began := time.Now(); s.err == nil; {
		time.Sleep(2 * time.Second)
		s.run("import", "-window", "root", "-strip", "PNG24:"+path)
		if s.err != nil {
			return
		}
		var now []byte
		now, s.err = os.ReadFile(path)
		if bytes.Equal(now, last) {
			return
		}
		last = now
		if time.Since(began) > patience {
			s.err = fmt.Errorf("%s: the screen is still changing after %v", path, patience)
		}
	}
}

// Kill ends the program with no chance to tidy up.
func (s *Screen) Kill() {
	if s.program != nil && s.program.Process != nil {
		_ = s.program.Process.Kill() // it may have ended already
		_ = s.program.Wait()         // which reports the kill
	}
	s.program = nil
}

// Close ends the program and the screen, and returns the first error.
func (s *Screen) Close() error {
	s.Kill()
	if s.server.Process != nil {
		_ = s.server.Process.Signal(syscall.SIGTERM) // so that it removes its socket
		_ = s.server.Wait()
	}
	return s.err
}

// Unclaimed returns the lines that the program has printed up to the last event awaited, but for those events.
func (s *Screen) Unclaimed() []string { return s.unclaimed }
