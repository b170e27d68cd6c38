//go:build linux

package main

import (
	"bytes"
	"cmp"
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

// masters enlarges two of the corpus's JPEG scans, adds grain, and saves them as libraries
// do. Each is assessed beside Tesseract's reading of it, and against the lossless TIFF.
func (t trial) masters() error {
	var chosen []corpus.Entry
	for _, p := range t.corpus {
		isNewBook := !slices.ContainsFunc(chosen, func(other corpus.Entry) bool { return other.Book == p.Book })
		if filepath.Ext(p.Image) == ".jpg" && isNewBook && len(chosen) < 2 {
			chosen = append(chosen, p)
		}
	}
	var yardstick time.Duration
	for i, p := range chosen {
		u, err := t.makeMaster(fmt.Sprint(i), p)
		if err != nil {
			return err
		}
		yardstick += u.cpu
	}
	fmt.Printf("Masters of 25 megapixels, CPU a page\n  Tesseract  %7.1f ms\n", perPage(yardstick, len(chosen)))
	exact, err := t.accuracies("tif")
	if err != nil {
		return err
	}
	for _, kind := range masterKinds {
		u, err := t.median(kind, "all", 1)
		if err != nil {
			return err
		}
		estimates, err := t.accuracies(kind)
		if err != nil {
			return err
		}
		apart := 0.0
		for i := range exact {
			apart = max(apart, 100*math.Abs(estimates[i]-exact[i]))
		}
		fmt.Printf("  %-9s  %7.1f ms  %5.2f%% of Tesseract's  %4d MB  %.2f points from the TIFF's estimate\n",
			kind, perPage(u.cpu, len(chosen)), 100*u.cpu.Seconds()/yardstick.Seconds(), u.megabytes, apart)
	}
	return nil
}

// makeMaster puts a page into a folder for each kind, with Tesseract's hOCR, and returns what reading it took.
func (t trial) makeMaster(name string, p corpus.Entry) (usage, error) {
	in := func(kind string) string { return filepath.Join(t.scratch, kind, name) }
	for _, kind := range masterKinds {
		if err := os.MkdirAll(filepath.Dir(in(kind)), 0o777); err != nil {
			return usage{}, err
		}
	}
	ppm, tif := filepath.Join(t.scratch, "master.ppm"), in("tif")+".tif"
	_, err := measure(nil, "convert", p.Image, "-type", "TrueColor", "-resize", fmt.Sprint(masterPixels, "@"), "-depth", "8", ppm)
	if err := cmp.Or(err, addGrain(ppm)); err != nil {
		return usage{}, err
	}
	for _, step := range [][]string{
		{"ppm2tiff", "-c", "lzw:2", "-r", "64", "-R", "600", ppm, tif},
		{"opj_compress", "-i", ppm, "-o", in("jp2") + ".jp2", "-r", "10", "-I"},
		{"tiff2pdf", "-j", "-q", "85", "-o", in("pdf") + ".pdf", tif},
	} {
		if _, err := measure(nil, step[0], step[1:]...); err != nil {
			return usage{}, err
		}
	}
	u, err := measure([]string{"OMP_THREAD_LIMIT=1"}, "tesseract", tif, in("tif"), "-l", p.Model, "hocr")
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
	cmd.Env = append(os.Environ(), "XDG_CACHE_HOME="+filepath.Join(t.scratch, "cache"))
	out, err := cmd.Output()
	var all []float64
	for line := range bytes.Lines(out) {
		var row struct{ Accuracy float64 }
		err = errors.Join(err, json.Unmarshal(line, &row))
		all = append(all, row.Accuracy)
	}
	return all, err
}
