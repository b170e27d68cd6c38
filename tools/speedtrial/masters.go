//go:build linux

package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"catchword/assets/corpus"
)

const masterPixels = 25_000_000

var masterKinds = []string{"tif", "jp2", "pdf"}

// masters makes scans of 25 megapixels in two ways: by enlarging two of the corpus's, and by putting copies of one side by side.
func (t trial) masters() error {
	repeat := func(p corpus.Entry, ppm string) error {
		img, _, err := tiled(p, masterPixels, false)
		if err != nil {
			return err
		}
		return writePPM(ppm, img)
	}
	if err := t.mastersOf("large", t.firstJPEGs(2), enlarge); err != nil {
		return err
	}
	return t.mastersOf("small", t.firstJPEGs(1), repeat)
}

func enlarge(p corpus.Entry, ppm string) error {
	return runAll([]string{"convert", p.Image, "-type", "TrueColor", "-resize", fmt.Sprint(masterPixels, "@"), "-depth", "8", ppm})
}

// firstJPEGs returns a page each of the first n books that have JPEG scans.
func (t trial) firstJPEGs(n int) (chosen []corpus.Entry) {
	for _, p := range t.corpus {
		isNewBook := !slices.ContainsFunc(chosen, func(other corpus.Entry) bool { return other.Book == p.Book })
		if filepath.Ext(p.Image) == ".jpg" && isNewBook && len(chosen) < n {
			chosen = append(chosen, p)
		}
	}
	return chosen
}

// mastersOf adds grain to the pixels that are made of each page, and saves them as libraries
// do. Each is assessed beside Tesseract's reading of it, and against the lossless TIFF.
func (t trial) mastersOf(size string, pages []corpus.Entry, makePPM func(corpus.Entry, string) error) error {
	ppm := filepath.Join(t.scratch, "master.ppm")
	var yardstick time.Duration
	for i, p := range pages {
		if err := makePPM(p, ppm); err != nil {
			return err
		}
		u, err := saveMaster(ppm, filepath.Join(t.scratch, size), fmt.Sprint(i), p.Model)
		if err != nil {
			return err
		}
		yardstick += u.cpu
	}
	fmt.Printf("Masters of 25 megapixels with %s print, CPU a page\n  Tesseract  %7.1f ms\n", size, perPage(yardstick, len(pages)))
	exact, err := t.accuracies(filepath.Join(size, "tif"))
	if err != nil {
		return err
	}
	for _, kind := range masterKinds {
		u, err := t.median(filepath.Join(size, kind), "all", 1)
		if err != nil {
			return err
		}
		estimates, err := t.accuracies(filepath.Join(size, kind))
		if err != nil {
			return err
		}
		apart := 0.0
		for i := range exact {
			apart = max(apart, 100*math.Abs(estimates[i]-exact[i]))
		}
		fmt.Printf("  %-9s  %7.1f ms  %5.2f%% of Tesseract's  %4d MB  %.2f points from the TIFF's estimate\n",
			kind, perPage(u.cpu, len(pages)), 100*u.cpu.Seconds()/yardstick.Seconds(), u.megabytes, apart)
	}
	return nil
}

// saveMaster puts a page into a folder for each kind, with Tesseract's hOCR, and returns what reading it took.
func saveMaster(ppm, dir, name, model string) (usage, error) {
	in := func(kind string) string { return filepath.Join(dir, kind, name) }
	for _, kind := range masterKinds {
		if err := os.MkdirAll(filepath.Dir(in(kind)), 0o777); err != nil {
			return usage{}, err
		}
	}
	if err := addGrain(ppm); err != nil {
		return usage{}, err
	}
	tif := in("tif") + ".tif"
	err := runAll(
		[]string{"ppm2tiff", "-c", "lzw:2", "-r", "64", "-R", "600", ppm, tif},
		[]string{"opj_compress", "-i", ppm, "-o", in("jp2") + ".jp2", "-r", "10", "-I"},
		[]string{"tiff2pdf", "-j", "-q", "85", "-o", in("pdf") + ".pdf", tif})
	if err != nil {
		return usage{}, err
	}
	u, err := measure([]string{"OMP_THREAD_LIMIT=1"}, "tesseract", tif, in("tif"), "-l", model, "hocr")
	return u, errors.Join(err, os.Link(in("tif")+".hocr", in("jp2")+".hocr"), os.Link(in("tif")+".hocr", in("pdf")+".hocr"))
}

// addGrain moves each sample of a PPM file by up to four levels.
func addGrain(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	_, samples, _ := bytes.Cut(data, []byte("\n255\n"))
	r := rand.New(rand.NewPCG(1, 1))
	for i, v := range samples {
		samples[i] = byte(min(max(int(v)+r.IntN(9)-4, 0), 255))
	}
	return os.WriteFile(path, data, 0o600)
}

func (t trial) accuracies(name string) ([]float64, error) {
	cmd := exec.Command(t.binary, "assess", filepath.Join(t.scratch, name), "--format", "json")
	cmd.Env = append(os.Environ(), t.environment()...)
	out, err := cmd.Output()
	new(usage).addOrphans() // lest they count for the next run
	var all []float64
	for line := range bytes.Lines(out) {
		var row struct{ Accuracy float64 }
		err = errors.Join(err, json.Unmarshal(line, &row))
		all = append(all, row.Accuracy)
	}
	return all, err
}
