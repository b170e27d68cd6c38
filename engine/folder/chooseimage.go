package folder

import (
	"image"
	"path/filepath"
	"slices"

	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/peek"
	"catchword/engine/format"
	"catchword/engine/internal/pdfium"
	"catchword/engine/page"
	"catchword/engine/raster"
)

// chooseImage sets a sheet's Image and Frame. It trusts the pairing by names,
// unless another image is there and suits the OCR better. The image that an OCR
// file names is not trusted alone, because files are often renamed after OCR.
func (r *entryReader) chooseImage(s *Sheet, firstMention string) {
	p := s.Page
	if s.Index < len(r.images) && r.images[s.Index] != "" {
		s.Image, s.Frame = r.images[s.Index], 0
		if pdfium.IsPDF(s.Image) && s.Image == r.images[0] {
			s.Frame = s.Index
		}
		return
	}
	s.Image, s.Frame = r.Image, p.Frame
	if s.Index > 0 && s.Within > 0 && p.Image != firstMention {
		s.Image = ""
	}
	if s.Image == "" {
		s.Image = r.findMentioned(s)
		return
	}
	best := r.suitability(s.Image, p)
	if best == sameSize {
		return
	}
	if mentioned := r.findMentioned(s); mentioned != "" && r.suitability(mentioned, p) == sameSize {
		s.Image = mentioned
		return
	}
	for _, other := range r.otherImages {
		if suits := r.suitability(other, p); suits > best {
			s.Image, best = other, suits
		}
	}
}

// How well an image suits a page of OCR, from the worst.
const (
	unreadable = iota
	otherProportions
	sameProportions
	sameSize
)

func (r *entryReader) suitability(path string, p *page.Page) int {
	frames := r.header(path).frames
	if len(frames) == 0 {
		return unreadable
	}
	sizes := []image.Point{frames[0].Size(frames[0].Orientation), frames[0].Size(raster.AsStored)}
	switch {
	case slices.Contains(sizes, image.Pt(p.Width, p.Height)):
		return sameSize
	case slices.ContainsFunc(sizes, func(size image.Point) bool { return format.Fits(p, size) }):
		return sameProportions
	}
	return otherProportions
}

// findMentioned returns the image that a sheet's OCR file names. It returns ""
// if that is not there, or is the one that the sheet has already.
func (r *entryReader) findMentioned(s *Sheet) string {
	mention := s.Page.Image
	if mention == "" || s.Image != "" && names.Base(mention) == names.Base(s.Image) {
		return ""
	}
	for _, path := range r.placesOf(filepath.FromSlash(names.LocalPath(mention)), filepath.Dir(s.OCR)) {
		allowed := !r.scope.onlyRoot || names.Within(path, r.scope.root)
		if raster.IsImage(path) && allowed && peek.CheckRegular(path) == nil {
			return path
		}
	}
	return ""
}

// placesOf returns what a path that is written in an OCR file in dir may stand for, from the likeliest.
func (r *entryReader) placesOf(written, dir string) []string {
	base := filepath.Base(written)
	paths := []string{filepath.Join(dir, written)}
	if base != written { // a bare name in the folder above may be another book's
		paths = append(paths, filepath.Join(filepath.Dir(dir), written), filepath.Join(dir, base))
	}
	if r.Image != "" {
		paths = append(paths, filepath.Join(filepath.Dir(r.Image), base))
	}
	switch {
	case filepath.IsAbs(written):
		paths = append(paths, written)
	case r.scope.root != "" && (r.scope.onlyRoot || base != written):
		paths = append(paths, filepath.Join(r.scope.root, written))
	}
	return paths
}

// findFrame reads the header of a sheet's image. If the file lacks the sheet's frame, the sheet has no image.
func (r *entryReader) findFrame(s *Sheet) {
	if s.Image == "" {
		s.Frame = 0
		return
	}
	h := r.header(s.Image)
	s.ImageErr = h.err
	if s.Index == 0 && s.Frame >= len(h.frames) {
		s.Frame = 0 // its page was cut from a longer file
	}
	switch {
	case s.Frame < len(h.frames):
		s.found = foundImage{path: s.Image, frame: s.Frame, info: h.frames[s.Frame]}
		s.DPI = s.found.info.DPI
		if h.pdf != nil {
			s.found.pdf = &h.pdf[s.Frame]
			s.ImageErr = problemOf(s.found.pdf, s.Image)
		}
	case h.err == nil:
		s.Image, s.Frame = "", 0
	}
}
