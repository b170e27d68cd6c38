package folder

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/peek"
	"catchword/engine/format"
	"catchword/engine/internal/pdfium"
	"catchword/engine/page"
	"catchword/engine/raster"
)

// Read reads an entry's OCR and the headers of its images. It returns at least
// one sheet, and tells of failures in them. The pages' notes are added to those
// of the [Folder] that gave the entry.
func (e Entry) Read(ctx context.Context) []Sheet {
	if e.Err != nil {
		return []Sheet{{Name: e.Name, Page: &page.Page{}, DPI: page.Unknown(), Err: e.Err}}
	}
	r := entryReader{Entry: &e, ctx: ctx, headers: map[string]imageHeader{}, sheets: map[int]Sheet{}, pdfs: map[string]parsedPDF{}}
	ownsImage := e.ownsImage()
	pages := len(e.images)
	if ownsImage {
		pages = max(pages, len(r.header(e.Image).frames))
	}
	sheets := r.readRuns(max(pages, 1))
	firstMention := sheets[0].Page.Image
	sheets = slices.DeleteFunc(sheets, func(s Sheet) bool { return e.skips(s.Index) })
	for i := range sheets {
		s := &sheets[i]
		s.Name, s.DPI = names.WithIndex(e.Name, s.Index), page.Unknown()
		s.Page.Year = cmp.Or(e.Year, s.Page.Year)
		r.chooseImage(s, firstMention)
		if !ownsImage && len(sheets) == 1 && s.HasOCR && s.Image != "" && len(r.header(s.Image).frames) > 1 {
			s.Frame = peek.Frame(s.OCR)
		}
		r.findFrame(s)
		s.fit()
		e.reportNotes(s)
		if e.skipped != nil {
			s.Index = i // its name keeps its place in the file
		}
	}
	return sheets
}

// ownsImage reports whether all frames of e.Image are pages of the entry. An
// image that only the OCR file's mention led to may be shared with other entries.
func (e *Entry) ownsImage() bool {
	if e.Image == "" || e.OCR == "" {
		return e.Image != ""
	}
	stem := names.Describe(names.Base(e.Image)).Stem
	return names.BareKey(stem) == names.BareKey(names.Base(e.Name)) || len(e.readings()[0].Later) > 0
}

func (e *Entry) reportNotes(s *Sheet) {
	if e.notes == nil {
		return
	}
	for _, note := range s.Page.Notes {
		e.notes.AddFile(s.OCR, note)
	}
}

// An entryReader holds the state of one call of [Entry.Read].
type entryReader struct {
	*Entry
	ctx     context.Context
	headers map[string]imageHeader // by path
	sheets  map[int]Sheet          // by index
	pdfs    map[string]parsedPDF   // by path
}

// An imageHeader is what an image file says of its frames, or why it cannot be read.
type imageHeader struct {
	frames []raster.Info
	pdf    []pdfium.Page // by frame, if the file is a PDF
	err    error
}

func (r *entryReader) header(path string) imageHeader {
	h, ok := r.headers[path]
	if !ok {
		h = r.readHeader(path)
		r.headers[path] = h
	}
	return h
}

func (r *entryReader) readHeader(path string) imageHeader {
	if pdfium.IsPDF(path) {
		return pdfHeader(r.pdf(path, path == r.OCR))
	}
	if err := peek.CheckRegular(fileOnDisk(path)); err != nil {
		return imageHeader{err: withPath(path, err)}
	}
	frames, err := raster.Stat(path)
	return imageHeader{frames: frames, err: err}
}

// A parsedPDF spares reading a PDF twice, for its frames and for its text.
type parsedPDF struct {
	doc      pdfium.Document
	hasWords bool
	err      error
}

func (r *entryReader) pdf(path string, words bool) (pdfium.Document, error) {
	p, ok := r.pdfs[path]
	if !ok || words && !p.hasWords && p.err == nil {
		p.doc, p.err = readPDF(r.ctx, path, words)
		p.hasWords = words
		r.pdfs[path] = p
	}
	return p.doc, p.err
}

// readRuns returns at least so many sheets in order, each from the first run that has its page.
func (r *entryReader) readRuns(pages int) []Sheet {
	for _, reading := range r.readings() {
		if _, hasFirst := r.sheets[0]; hasFirst && len(r.sheets) >= pages {
			break
		}
		for index, file := range reading.Later {
			r.addFile(reading.Run, file, index)
		}
		if reading.File != "" {
			r.addFile(reading.Run, reading.File, 0)
		}
	}
	for index := range pages {
		r.addIfNew(Sheet{Index: index, Page: &page.Page{Frame: index}})
	}
	return slices.SortedFunc(maps.Values(r.sheets), func(a, b Sheet) int { return a.Index - b.Index })
}

// addFile adds the pages of a file that begins at an index. A file such as NAME#2.hocr gives only one.
func (r *entryReader) addFile(run, file string, first int) {
	pages, kind, err := r.readOCR(file)
	if err != nil {
		pages = []*page.Page{{}}
	}
	if first > 0 {
		pages = pages[:1]
		pages[0].Frame, pages[0].Image = first, ""
	}
	for i, p := range pages {
		lacksTextLayer := err == nil && pdfium.IsPDF(file) && len(p.Boxes) == 0
		if !lacksTextLayer {
			r.addIfNew(Sheet{Index: first + i, Page: p, HasOCR: err == nil, Kind: kind, Run: run, OCR: file, Within: i, Err: err})
		}
	}
}

func (r *entryReader) addIfNew(s Sheet) {
	if _, taken := r.sheets[s.Index]; !taken {
		r.sheets[s.Index] = s
	}
}

func (r *entryReader) readOCR(path string) ([]*page.Page, format.Kind, error) {
	if pdfium.IsPDF(path) {
		doc, err := r.pdf(path, true)
		if err != nil {
			return nil, format.PDFText, err
		}
		pages, err := pdfText(doc, path)
		return pages, format.PDFText, err
	}
	if err := peek.CheckRegular(path); err != nil {
		return nil, format.None, withPath(path, err)
	}
	return format.ReadFile(path)
}
