package assess

import (
	"context"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"sync/atomic"

	"catchword/app/internal/input"
	"catchword/app/internal/storage"
	"catchword/engine/folder"
	"catchword/engine/format"
	"catchword/internal/paths"
)

const (
	// ImprovedRun is the name of the run that improve writes unless told otherwise.
	ImprovedRun = "improved"
	// RunMark is the key of the page's mark that names the run that the curator keeps.
	RunMark = "reading"

	// PreferSetting is set in a store whose pages show their improved readings.
	PreferSetting = "prefer improved"
)

// A RunChooser decides which run a page is read from. The nil RunChooser leaves every page as it was listed.
//
// A collection is opened on one run. Once the window has improved pages, each
// page that has an improved reading shows that instead, and a curator may keep
// any other run's reading for a page. Both choices are in the store, so the
// window and the commands see the same text.
type RunChooser struct {
	store  *storage.Store
	dir    string
	fixed  bool
	prefer atomic.Bool
	writes atomic.Uint64
}

// NewRunChooser returns a chooser for the collection in root. With fixed set, the user has asked
// for one run by name, and no page is taken from another.
func NewRunChooser(store *storage.Store, root string, fixed bool) *RunChooser {
	c := &RunChooser{store: store, dir: filepath.Join(root, ImprovedRun), fixed: fixed}
	// A collection that cannot be written has its store in the user's data folder, and this run beside it.
	if store.Path() != "" && paths.Within(store.Path(), paths.DataDir("stores")) {
		c.dir = filepath.Join(filepath.Dir(store.Path()), ImprovedRun)
	}
	c.prefer.Store(store.Setting(PreferSetting) != "")
	return c
}

// Dir is the folder of the run [ImprovedRun].
func (c *RunChooser) Dir() string { return c.dir }

// Path is a page's file in the run [ImprovedRun].
func (c *RunChooser) Path(name string) string { return paths.FileIn(c.dir, name, format.HOCR.Ending()) }

// Prefers reports whether improved readings take the place of the run's own.
func (c *RunChooser) Prefers() bool { return c != nil && !c.fixed && c.prefer.Load() }

// Prefer stores whether improved readings take the place of the run's own.
func (c *RunChooser) Prefer(on bool) error {
	if on == c.prefer.Load() {
		return nil
	}
	value := ""
	if on {
		value = "yes"
	}
	if err := c.store.SetSetting(PreferSetting, value); err != nil {
		return err
	}
	c.prefer.Store(on)
	c.Changed()
	return nil
}

// Changed records that an improved reading was written.
func (c *RunChooser) Changed() { c.writes.Add(1) }

// Version grows whenever a page may have got another reading, except by a mark.
func (c *RunChooser) Version() uint64 {
	if c == nil {
		return 0
	}
	return c.writes.Load()
}

// Stamp tells one state of a page's improved reading from another, where those are preferred.
func (c *RunChooser) Stamp(name string) string {
	if !c.Prefers() {
		return ""
	}
	return c.stamp(name)
}

func (c *RunChooser) stamp(name string) string {
	info, err := os.Stat(c.Path(name))
	if err != nil {
		return ""
	}
	return fmt.Sprint(ImprovedRun, info.Size(), info.ModTime().UnixNano())
}

// Chosen returns a page in the reading that its marks and the store's setting choose.
// It has the same Stamp as p if that is the reading that p has.
func (c *RunChooser) Chosen(p input.ParsedPage, marks map[string]string) input.ParsedPage {
	if c == nil || c.fixed {
		return p
	}
	return c.Shown(p, marks)
}

// Shown is [RunChooser.Chosen] as the window has it, even if one run was asked for by name.
func (c *RunChooser) Shown(p input.ParsedPage, marks map[string]string) input.ParsedPage {
	run := marks[RunMark]
	if run == "" && c.prefer.Load() {
		run = ImprovedRun
	}
	if run == "" {
		return p.AsListed()
	}
	other, _ := c.In(p, run)
	return other
}

// In returns a page as a run reads it. If the run lacks it, In returns the page as it was listed, and false.
func (c *RunChooser) In(p input.ParsedPage, run string) (input.ParsedPage, bool) {
	listed := p.AsListed()
	if stamp := c.stamp(p.Name); run == ImprovedRun && stamp != "" {
		if stamp == p.Stamp {
			return p, true
		}
		if sheet, fits := c.improved(listed.Sheet); fits {
			return listed.With(sheet, stamp), true
		}
		return listed, false
	}
	if listed.HasOCR && run == listed.Run {
		return listed, true
	}
	if p.Stamp == "run "+run {
		return p, true
	}
	if entry, ok := p.Entry.In(run); ok {
		for _, sheet := range entry.Read(context.Background()) {
			if sheet.Name == p.Name && sheet.HasOCR && sheet.Run == run {
				return listed.With(sheet, "run "+run), true
			}
		}
	}
	return listed, false
}

// improved returns a sheet with the OCR of the run [ImprovedRun], which lies on the image as viewers show it.
// It does not fit if the scan has since been replaced by one of other proportions.
func (c *RunChooser) improved(listed folder.Sheet) (sheet folder.Sheet, fits bool) {
	sheet = listed.Shown()
	sheet.HasOCR, sheet.Kind, sheet.Run, sheet.OCR, sheet.Within = true, format.HOCR, ImprovedRun, c.Path(sheet.Name), 0
	pages, _, err := format.ReadFile(sheet.OCR)
	sheet.Err = err
	if err != nil {
		return sheet, true
	}
	read, size := pages[0], image.Pt(sheet.Page.Width, sheet.Page.Height)
	if sheet.Image != "" && sheet.ImageErr == nil {
		if !format.Fits(read, size) {
			return sheet, false
		}
		read = format.Fit(read, size.X, size.Y, sheet.DPI)
	}
	read.Year = sheet.Page.Year
	sheet.Page = read
	return sheet, true
}

// Runs names the runs that have a file for a page.
func (c *RunChooser) Runs(p input.ParsedPage) []string {
	var runs []string
	for _, r := range p.Entry.Readings {
		if r.Run != ImprovedRun {
			runs = append(runs, r.Run)
		}
	}
	if c.stamp(p.Name) != "" {
		runs = append(runs, ImprovedRun)
	}
	return runs
}
