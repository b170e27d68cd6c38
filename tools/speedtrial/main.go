//go:build linux

// Speedtrial measures the built program's time and memory on the corpus, with
// Tesseract on the same pages as the yardstick. It needs an idle machine.
//
//	go run ./tools/speedtrial [-parts cost,cores,size,masters,maps,improve,tune] BINARY
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sys/unix"

	"catchword/assets/corpus"
)

const (
	costPages = 250
	repeats   = 3 // of a short run, whose median counts
)

type trial struct {
	binary, scratch string
	corpus          []corpus.Entry
}

func main() {
	parts := flag.String("parts", "cost,cores,size,masters,maps,improve,tune", "what to measure")
	shown := flag.String("show", "", "only open the map in this folder, as the part maps has a process of its own do")
	flag.Parse()
	var err error
	if *shown != "" {
		err = show(*shown)
	} else {
		err = run(flag.Arg(0), strings.Split(*parts, ","))
	}
	if err != nil {
		log.Fatal(err)
	}
}

func run(binary string, parts []string) (err error) {
	if err := unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0); err != nil { // for addOrphans
		return err
	}
	t := trial{binary: binary}
	shared, err := corpus.Find()
	if err != nil {
		return err
	}
	t.corpus, err = corpus.Pages(shared)
	if err != nil {
		return err
	}
	t.scratch, err = os.MkdirTemp("", "speedtrial-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(t.scratch)) }()
	sample := make([]corpus.Entry, costPages)
	for i := range sample {
		sample[i] = t.corpus[i*len(t.corpus)/costPages]
	}
	if err := t.link("sample", sample, costPages, true); err != nil {
		return err
	}
	if _, err := t.assess("sample", "ocr", 2); err != nil { // caches the lexicons
		return err
	}
	measures := map[string]func() error{
		"cost": func() error { return t.cost(sample) }, "cores": t.cores, "size": t.size, "masters": t.masters, "maps": t.maps,
		"improve": t.improve, "tune": t.tune,
	}
	for _, part := range parts {
		if measures[part] == nil {
			return fmt.Errorf("there is no part %q", part)
		}
		if err := measures[part](); err != nil {
			return err
		}
	}
	return nil
}

// link makes a collection of n pages from some that repeat, in books of 500.
func (t trial) link(name string, pages []corpus.Entry, n int, images bool) error {
	for i := range n {
		p, stem := pages[i%len(pages)], filepath.Join(t.scratch, name, fmt.Sprint(i/500), fmt.Sprint(i))
		err := errors.Join(os.MkdirAll(filepath.Dir(stem), 0o777), os.Symlink(p.OCR, stem+".hocr"))
		if images && err == nil {
			err = os.Symlink(p.Image, stem+filepath.Ext(p.Image))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

type usage struct {
	cpu, wall time.Duration
	megabytes int64
}

// forgetPeak resets this process's peak memory, which Linux counts towards that of the programs it starts.
func forgetPeak() error {
	debug.FreeOSMemory()
	return os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}

func measure(env []string, program string, args ...string) (usage, error) {
	if err := forgetPeak(); err != nil {
		return usage{}, err
	}
	cmd := exec.Command(program, args...)
	var messages strings.Builder
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &messages
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return usage{}, fmt.Errorf("%s: %w\n%s", cmd, err, messages.String())
	}
	p := cmd.ProcessState
	return usage{p.UserTime() + p.SystemTime(), time.Since(start), p.SysUsage().(*syscall.Rusage).Maxrss >> 10}, nil
}

// addOrphans adds the processes that outlived a program, as PDFium's workers do by a moment. Nothing else may be running.
func (u *usage) addOrphans() {
	for {
		var r syscall.Rusage
		if _, err := syscall.Wait4(-1, nil, 0, &r); err != nil {
			return
		}
		u.cpu += time.Duration(r.Utime.Nano() + r.Stime.Nano())
		u.megabytes += r.Maxrss >> 10
	}
}

func (t trial) environment() []string {
	return []string{"XDG_CACHE_HOME=" + filepath.Join(t.scratch, "cache")}
}

// assess runs on the first few cores, with no page cached.
func (t trial) assess(name, evidence string, cores int) (usage, error) {
	cache := filepath.Join(t.scratch, "cache")
	if err := os.RemoveAll(filepath.Join(cache, "catchword", "pages")); err != nil {
		return usage{}, err
	}
	u, err := measure(t.environment(), "taskset", "-c", fmt.Sprintf("0-%d", cores-1),
		t.binary, "assess", filepath.Join(t.scratch, name), "--evidence", evidence, "--format", "csv")
	u.addOrphans()
	return u, err
}

func (t trial) median(name, evidence string, cores int) (usage, error) {
	runs := make([]usage, repeats)
	for i := range runs {
		var err error
		runs[i], err = t.assess(name, evidence, cores)
		if err != nil {
			return usage{}, err
		}
	}
	slices.SortFunc(runs, func(a, b usage) int { return cmp.Compare(a.wall, b.wall) })
	return runs[repeats/2], nil
}

func perPage(d time.Duration, pages int) float64 { return 1000 * d.Seconds() / float64(pages) }

// readPlainly returns the CPU that Tesseract takes for some pages.
func readPlainly(pages []corpus.Entry) (cpu time.Duration, err error) {
	spent := make([]usage, len(pages))
	var readers errgroup.Group
	readers.SetLimit(runtime.NumCPU())
	for i, p := range pages {
		readers.Go(func() (err error) {
			spent[i], err = measure([]string{"OMP_THREAD_LIMIT=1"}, "tesseract", p.Image, "stdout", "-l", p.Model, "hocr")
			return err
		})
	}
	err = readers.Wait()
	for _, u := range spent {
		cpu += u.cpu
	}
	return cpu, err
}

func (t trial) cost(pages []corpus.Entry) error {
	yardstick, err := readPlainly(pages)
	if err != nil {
		return err
	}
	fmt.Printf("CPU a page, on %d pages, start-up included\n  Tesseract  %7.1f ms\n", len(pages), perPage(yardstick, len(pages)))
	for _, evidence := range []string{"text", "ocr", "all", "image"} {
		u, err := t.median("sample", evidence, 2)
		if err != nil {
			return err
		}
		percent := 100 * u.cpu.Seconds() / yardstick.Seconds()
		fmt.Printf("  %-9s  %7.1f ms  %5.2f%% of Tesseract's  %4d MB\n", evidence, perPage(u.cpu, len(pages)), percent, u.megabytes)
	}
	return nil
}

func (t trial) cores() error {
	if err := t.link("long", t.corpus, 3000, false); err != nil {
		return err
	}
	fmt.Println("Two cores against one")
	for _, job := range [][2]string{{"long", "ocr"}, {"sample", "all"}} {
		one, errOne := t.median(job[0], job[1], 1)
		two, errTwo := t.median(job[0], job[1], 2)
		if err := errors.Join(errOne, errTwo); err != nil {
			return err
		}
		onOne, onTwo := one.wall.Seconds(), two.wall.Seconds()
		fmt.Printf("  %-9s  %.1f s and %.1f s: %.2f times as fast\n", job[1], onOne, onTwo, onOne/onTwo)
	}
	return nil
}

func (t trial) size() error {
	fmt.Println("Growing collections, with --evidence ocr")
	for _, n := range []int{10_000, 100_000} {
		if err := t.link(fmt.Sprint(n), t.corpus, n, false); err != nil {
			return err
		}
		u, err := t.assess(fmt.Sprint(n), "ocr", 2)
		if err != nil {
			return err
		}
		fmt.Printf("  %7d pages  %5.1f s  %.2f ms of CPU a page  %4d MB\n", n, u.wall.Seconds(), perPage(u.cpu, n), u.megabytes)
	}
	return nil
}
