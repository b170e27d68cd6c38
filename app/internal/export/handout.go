package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"catchword/app/internal/assess"
	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/app/internal/storage"
	"catchword/engine/files"
	"catchword/engine/folder"
	"catchword/engine/format"
	"catchword/engine/raster"
	"catchword/internal/paths"
)

// CuratorSetting holds the name of the curator to whom a collection was handed out.
const CuratorSetting = "curator"

// HandOut makes a collection of some pages, under the same names and in the readings that they have here.
// A book in one file goes along whole.
func (x *Exporter) HandOut(ctx context.Context, names []string, to, dir string, progress job.Progress) (e Export, err error) {
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return e, job.WrongCall("%s is not empty, and may hold someone's work; choose a new folder", dir)
	}
	if err := x.Guard.PrepareFolder(dir); err != nil {
		return e, err
	}
	handed, copied := map[string]bool{}, map[string]bool{}
	for p := range x.Files.ReadNamed(ctx, x.Files.Workers(), names) {
		if err := x.handOutPage(ctx, p, dir, copied); err != nil {
			e.Failed = append(e.Failed, job.Failure{Page: p.Name, Err: err})
		} else {
			handed[p.Name] = true
		}
		job.Report(progress, "Handing out", len(handed)+len(e.Failed), len(names))
	}
	if err := ctx.Err(); err != nil {
		return e, err
	}
	e.Pages = len(handed)
	settings := map[string]string{CuratorSetting: to, assess.PreferSetting: x.Store.Setting(assess.PreferSetting)}
	return e, x.Store.CopyTo(filepath.Join(dir, storage.FileName), handed, settings)
}

// handOutPage copies a page's files. copied has the entries whose files are there already.
func (x *Exporter) handOutPage(ctx context.Context, p input.ParsedPage, dir string, copied map[string]bool) error {
	listed := p.AsListed()
	var errs []error
	if !copied[p.Entry.Name] {
		for from, to := range x.filesOf(ctx, listed) {
			if to == "" {
				return fmt.Errorf("%s lies outside the collection's folder, so page %s cannot be handed out", from, p.Name)
			}
			errs = append(errs, copyTo(from, filepath.Join(dir, to)))
		}
		copied[p.Entry.Name] = errors.Join(errs...) == nil
	}
	if improved := x.Predictor.Readings.Path(p.Name); p.Run == assess.ImprovedRun && p.OCR == improved && p.OCR != listed.OCR {
		errs = append(errs, copyTo(improved, paths.FileIn(filepath.Join(dir, assess.ImprovedRun), p.Name, format.HOCR.Ending())))
	} else if p.OCR != listed.OCR {
		errs = append(errs, copyTo(p.OCR, paths.FileIn(filepath.Join(dir, p.Run), p.Name, endingOf(p.OCR))))
	}
	return errors.Join(errs...)
}

// filesOf returns the files of a page, each with its path in the new collection, or "" if it can have none.
func (x *Exporter) filesOf(ctx context.Context, p input.ParsedPage) map[string]string {
	onDisk := func(page input.ParsedPage) string {
		if archive, _, ok := raster.SplitZip(page.Shown().Image); ok {
			return archive
		}
		return page.Shown().Image
	}
	all := map[string]string{}
	// A page in files of its own needs nothing of the folders around it.
	if scan := onDisk(p); p.Of == 1 && scan == p.Shown().Image && p.Frame == 0 {
		for _, file := range []string{scan, p.OCR} {
			if file != "" {
				all[file] = paths.FileIn(".", p.Name, endingOf(file))
			}
		}
		return all
	}
	// The pages of one OCR file pair with their scans only if all are there.
	needed := companions(p.OCR)
	for _, page := range p.Read(ctx) {
		needed = append(needed, onDisk(page), page.OCR)
	}
	for _, file := range needed {
		if file == "" {
			continue
		}
		all[file] = ""
		if rel, err := filepath.Rel(x.Files.Folder.Root, file); err == nil && filepath.IsLocal(rel) {
			all[file] = rel
		}
	}
	return all
}

// companions returns the file that tells which leaves of an Internet Archive item are its pages, if there is one.
func companions(ocr string) (found []string) {
	entries, _ := os.ReadDir(filepath.Dir(ocr)) // copying the OCR file reports it
	for _, e := range entries {
		if item, ok := strings.CutSuffix(e.Name(), "_scandata.xml"); ok && strings.HasPrefix(filepath.Base(ocr), item) {
			found = append(found, filepath.Join(filepath.Dir(ocr), e.Name()))
		}
	}
	return found
}

func endingOf(path string) string { return filepath.Base(path)[len(folder.Name(filepath.Base(path))):] }

func copyTo(from, to string) error {
	return files.WriteAtomic(to, func(w io.Writer) error { return copyFile(w, from) })
}
