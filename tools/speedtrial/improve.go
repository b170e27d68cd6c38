//go:build linux

package main

import (
	"fmt"
	"path/filepath"
	"time"

	"catchword/assets/corpus"
	"catchword/tools/internal/harness"
)

// The sample for improve is the first pages of some folders, evenly spread. Each is improved by a
// command of its own, so that starting up and choosing a book's model count too.
const (
	improvedFolders = 9
	improvedPages   = 4
)

func (t trial) improve() error {
	var folders [][]corpus.Entry
	for _, pages := range harness.GroupBy(t.corpus, func(e corpus.Entry) string { return e.Folder }) {
		if len(pages) >= improvedPages {
			folders = append(folders, pages[:improvedPages])
		}
	}
	fmt.Println("Improve, CPU a page")
	var plain, improved time.Duration
	for i := range improvedFolders {
		pages := folders[i*len(folders)/improvedFolders]
		yardstick, err := readPlainly(pages)
		if err != nil {
			return err
		}
		name := filepath.Join("improve", pages[0].Folder)
		if err := t.link(name, pages, len(pages), true); err != nil {
			return err
		}
		u, err := t.improveFolder(name)
		if err != nil {
			return err
		}
		printImprove(pages[0].Folder, u.cpu, yardstick, len(pages))
		plain += yardstick
		improved += u.cpu
	}
	printImprove("all", improved, plain, improvedFolders*improvedPages)
	return t.improveMaster()
}

func (t trial) improveFolder(name string) (usage, error) {
	return measure(t.environment(), t.binary, "improve", filepath.Join(t.scratch, name), "--jobs", "1")
}

func printImprove(name string, cpu, yardstick time.Duration, pages int) {
	ratio := cpu.Seconds() / yardstick.Seconds()
	fmt.Printf("  %-30s  %7.1f ms  %.1f times Tesseract's %.1f ms\n", name, perPage(cpu, pages), ratio, perPage(yardstick, pages))
}

func (t trial) improveMaster() error {
	p, ppm := t.firstJPEGs(1)[0], filepath.Join(t.scratch, "master.ppm")
	if err := enlarge(p, ppm); err != nil {
		return err
	}
	yardstick, err := saveMaster(ppm, filepath.Join(t.scratch, "improve-master"), "0", p.Model)
	if err != nil {
		return err
	}
	u, err := t.improveFolder(filepath.Join("improve-master", "tif"))
	if err != nil {
		return err
	}
	printImprove(fmt.Sprintf("a master, in %d MB", u.megabytes), u.cpu, yardstick.cpu, 1)
	return nil
}
