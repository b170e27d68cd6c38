package folder

import (
	"cmp"
	"context"
	"image"
	"path/filepath"
	"slices"
	"strings"

	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/peek"
	"catchword/engine/folder/internal/poppler"
	"catchword/engine/format"
	"catchword/engine/page"
	"catchword/engine/raster"
)

// A Sheet is one page of an entry, read and fitted to its image.
type Sheet struct {
	Name  string
	Index int        // its place in the entry, from 0
	Page  *page.Page // never nil; without OCR it has only the image's size

	HasOCR bool
	Kind   format.Kind
	Run    string // the run that the page was read from
	OCR    string // the file that it was read from
	Within int    // its place in that file, from 0

	Image string // empty if it has none
	Frame int    // its place in that file, from 0
	DPI   float64

	// Err is why the page failed: its OCR file is unreadable, or it has only
	// an image and that is. ImageErr is why its image is unreadable.
	Err, ImageErr error

	size   image.Point // of the frame
	frames int
}

// Read reads an entry's OCR and the headers of its images. It returns at least
// one sheet, and tells of failures in them.
func (e Entry) Read(ctx context.Context) []Sheet {
	if e.Err != nil {
		return []Sheet{{Name: e.Name, Page: &page.Page{}, DPI: page.Unknown(), Err: e.Err}}
	}
	r := entryReader{Entry: &e, ctx: ctx, stats: map[string]stat{}, sheets: map[int]*Sheet{}}
	readings := e.readings()
	// An image that was found only by its mention may be shared with other entries.
	ownImage := e.Image != "" && (e.OCR == "" || names.BareKey(names.Describe(names.Base(e.Image)).Stem) == names.BareKey(names.Base(e.Name)) || len(readings[0].Later) > 0)
	frames := 0
	if ownImage {
		frames = len(r.stat(e.Image).frames)
	}
	for i, reading := range readings {
		if i > 0 && r.sheets[0] != nil && len(r.sheets) >= max(frames, len(e.images)) {
			break
		}
		r.add(reading)
	}
	for index := range max(frames, len(e.images), 1) {
		if r.sheets[index] == nil {
			r.sheets[index] = &Sheet{Index: index, Page: &page.Page{Frame: index}}
		}
	}
	sheets := make([]Sheet, 0, len(r.sheets))
	for _, s := range r.sheets {
		sheets = append(sheets, *s)
	}
	slices.SortFunc(sheets, func(a, b Sheet) int { return a.Index - b.Index })
	firstMention := sheets[0].Page.Image
	for i := range sheets {
		s := &sheets[i]
		s.Name, s.DPI = names.WithIndex(e.Name, s.Index), page.Unknown()
		s.Page.Year = cmp.Or(e.Year, s.Page.Year)
		r.chooseImage(s, firstMention)
		if !ownImage && len(sheets) == 1 && s.HasOCR && s.Image != "" && len(r.stat(s.Image).frames) > 1 {
			s.Frame = peek.Frame(s.OCR)
		}
		r.fit(s)
	}
	return sheets
}

type entryReader struct {
	*Entry
	ctx    context.Context
	stats  map[string]stat
	sheets map[int]*Sheet
}

type stat struct {
	frames []raster.Info
	err    error
}

func (r *entryReader) stat(path string) stat {
	s, ok := r.stats[path]
	if !ok {
		if s.err = peek.CheckRegular(path); s.err != nil {
			s.err = withPath(path, s.err)
		} else if poppler.IsPDF(path) {
			s.frames, s.err = poppler.Frames(r.ctx, path)
		} else {
			s.frames, s.err = raster.Stat(path)
		}
		r.stats[path] = s
	}
	return s
}

// add reads the pages of a run that no better run has.
func (r *entryReader) add(reading Reading) {
	for index, file := range reading.Later {
		r.addFile(reading.Run, file, index, true)
	}
	if reading.File != "" {
		r.addFile(reading.Run, reading.File, 0, false)
	}
}

func (r *entryReader) addFile(run, file string, first int, onePage bool) {
	pages, kind, err := readOCR(r.ctx, file)
	if err != nil {
		pages = []*page.Page{{}}
	}
	for i, p := range pages {
		if onePage {
			p.Frame, p.Image = first, ""
		}
		// A page of a PDF without a text layer has not been read at all.
		if r.sheets[first+i] == nil && (err != nil || !poppler.IsPDF(file) || len(p.Boxes) > 0) && (i == 0 || !onePage) {
			r.sheets[first+i] = &Sheet{Index: first + i, Page: p, HasOCR: err == nil, Kind: kind, Run: run, OCR: file, Within: i, Err: err}
		}
	}
}

func readOCR(ctx context.Context, path string) ([]*page.Page, format.Kind, error) {
	if err := peek.CheckRegular(path); err != nil {
		return nil, format.None, withPath(path, err)
	}
	if poppler.IsPDF(path) {
		pages, err := pdfText(ctx, path)
		return pages, format.PDFText, err
	}
	return format.ReadFile(path)
}

// chooseImage trusts the pairing by names, unless the OCR file names another
// image that is there and fits it better. Files are often renamed after OCR,
// so that a mention points to some other page.
func (r *entryReader) chooseImage(s *Sheet, firstMention string) {
	p := s.Page
	s.Image, s.Frame = r.Image, p.Frame
	switch {
	case s.Index < len(r.images) && r.images[s.Index] != "":
		s.Image, s.Frame = r.images[s.Index], 0
		return
	case s.Index > 0 && s.Within > 0 && p.Image != firstMention:
		s.Image = ""
	}
	exact := func(path string) bool {
		frames := r.stat(path).frames
		return len(frames) > 0 && frames[0].Width == p.Width && frames[0].Height == p.Height
	}
	if s.Image != "" && exact(s.Image) {
		return
	}
	mentioned := ""
	if p.Image != "" && (s.Image == "" || names.Base(p.Image) != names.Base(s.Image)) {
		mentioned = r.resolve(p.Image, s.OCR)
	}
	if s.Image == "" {
		s.Image = mentioned
		return
	}
	for _, other := range append([]string{mentioned}, r.otherImages...) {
		if other != "" && (exact(other) || r.stat(s.Image).err != nil && other != mentioned && r.stat(other).err == nil) {
			s.Image = other
			return
		}
	}
}

// resolve finds the image that an OCR file names, or returns "".
func (r *entryReader) resolve(mention, ocr string) string {
	written := filepath.FromSlash(names.LocalPath(mention))
	dir := filepath.Dir(ocr)
	paths := []string{filepath.Join(dir, written), filepath.Join(filepath.Dir(dir), written), filepath.Join(dir, filepath.Base(written))}
	if strings.Count(written, string(filepath.Separator)) == 0 {
		paths = paths[:1] // a bare name in the folder above may be another book's
	}
	if r.Image != "" {
		paths = append(paths, filepath.Join(filepath.Dir(r.Image), filepath.Base(written)))
	}
	if filepath.IsAbs(written) {
		paths = append(paths, written)
	} else if r.scope.root != "" && (r.scope.onlyRoot || filepath.Base(written) != written) {
		paths = append(paths, filepath.Join(r.scope.root, written))
	}
	for _, path := range paths {
		if raster.IsImage(path) && (!r.scope.onlyRoot || names.Within(path, r.scope.root)) && peek.CheckRegular(path) == nil {
			return path
		}
	}
	return ""
}

func (r *entryReader) fit(s *Sheet) {
	var info raster.Info
	if s.Image != "" {
		found := r.stat(s.Image)
		s.ImageErr, s.frames = found.err, len(found.frames)
		if s.Index == 0 && s.Frame >= s.frames {
			s.Frame = 0 // its page was cut from a longer file
		}
		if s.Frame < s.frames {
			info = found.frames[s.Frame]
			s.size, s.DPI = image.Pt(info.Width, info.Height), info.DPI
		} else if s.ImageErr == nil {
			s.Image = ""
		}
	}
	if s.Image == "" {
		s.Frame = 0
	}
	if !s.HasOCR {
		s.Page.Width, s.Page.Height = info.Width, info.Height
		s.Err = cmp.Or(s.Err, s.ImageErr)
		return
	}
	s.Page = format.Fit(s.Page, info.Width, info.Height, s.DPI)
}
