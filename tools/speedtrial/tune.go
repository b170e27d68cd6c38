//go:build linux

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// tune shows how memory grows with the transcribed lines. It takes few steps, since each lesson's lines are dropped after it.
func (t trial) tune() error {
	fmt.Println("Tuning on more and more pages")
	for _, every := range []int{20, 2} {
		dir := filepath.Join(t.scratch, fmt.Sprint("tune", every))
		book, truth := filepath.Join(dir, "book"), filepath.Join(dir, "truth")
		errs := []error{os.MkdirAll(book, 0o777), os.MkdirAll(truth, 0o777)}
		lines := 0
		for i := 0; i < len(t.corpus); i += every {
			p := t.corpus[i]
			for file, to := range map[string]string{p.Image: book, p.OCR: book, p.Truth: truth} {
				errs = append(errs, os.Symlink(file, filepath.Join(to, fmt.Sprint("p", i, filepath.Ext(file)))))
			}
			transcribed, err := p.Transcriptions()
			errs = append(errs, err)
			lines += len(transcribed)
		}
		_, err := measure(t.environment(), t.binary, "truth", "import", book, truth)
		if err := errors.Join(append(errs, err)...); err != nil {
			return err
		}
		u, err := measure(t.environment(), t.binary, "tune", book, "--from", "deu", "--steps", "2000", "-o", filepath.Join(dir, "m.traineddata"))
		if err != nil {
			return err
		}
		fmt.Printf("  %6d lines  %5.0f s of CPU  %4d MB\n", lines, u.cpu.Seconds(), u.megabytes)
	}
	return nil
}
