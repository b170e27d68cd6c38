package folder

import (
	"cmp"
	"fmt"
	"image"
	"path/filepath"
	"slices"

	"catchword/engine/format"
	"catchword/engine/raster"
)

// fit finds the view of the image that the OCR was made on, and puts the boxes
// into its pixels. Where there is none, it takes the image away and sets Misfit.
func (s *Sheet) fit() {
	if !s.HasOCR {
		s.Err = cmp.Or(s.Err, s.ImageErr)
	}
	if s.found.path == "" {
		return
	}
	view, ok := s.viewOfOCR()
	if !ok {
		s.setMisfit()
		return
	}
	size := s.found.info.Size(view)
	s.View, s.Page = view, format.Fit(s.Page, size.X, size.Y, s.DPI)
}

func (s *Sheet) setMisfit() {
	size := s.found.info.Size(s.found.info.Orientation)
	note := fmt.Sprintf("the OCR (%d x %d) was made on an image of other proportions than the scan (%d x %d), "+
		"so the scan is not used and no lines are cut from it", s.Page.Width, s.Page.Height, size.X, size.Y)
	s.Misfit = fmt.Errorf("%s and %s: %s", s.OCR, filepath.Base(s.Image), note)
	s.Page.Notes = append(s.Page.Notes, note)
	s.Image, s.Frame = "", 0
}

// viewOfOCR tells by the page's size whether the OCR was made on the stored
// pixels or on what viewers show. Where both have its proportions, as after a
// half turn, the image is decoded and the view with more ink in the boxes wins.
func (s *Sheet) viewOfOCR() (raster.Orientation, bool) {
	info := s.found.info
	if !s.HasOCR {
		return info.Orientation, true
	}
	views := s.fitting(slices.Compact([]raster.Orientation{info.Orientation, raster.AsStored}))
	switch {
	case len(views) == 0:
		return s.unmarkedTurn()
	case len(views) == 1 || !s.Page.Placed():
		return views[0], true
	}
	ink := s.inkInBoxes(views)
	if ink[1] > ink[0] {
		return views[1], true
	}
	return views[0], true
}

// fitting returns those of some views that have the proportions of the OCR's page.
func (s *Sheet) fitting(views []raster.Orientation) []raster.Orientation {
	return slices.DeleteFunc(views, func(v raster.Orientation) bool { return !format.Fits(s.Page, s.found.info.Size(v)) })
}

// An image that lies on its side without saying so is turned only on clear
// evidence, since an opened book also has the proportions of its page turned.
// Word boxes hold nearly all of a clean page's ink, and in the wrong view about
// half; both bounds were set by eye, with room for dark borders.
const (
	leastInkInBoxes = 0.5  // as a share of the image's ink
	leastInkLead    = 1.15 // over the opposite turn
)

// unmarkedTurn finds the quarter turn that an image was given before OCR, of which its file says nothing.
func (s *Sheet) unmarkedTurn() (raster.Orientation, bool) {
	views := s.fitting([]raster.Orientation{raster.TurnedRight, raster.TurnedLeft})
	if len(views) < 2 {
		return 0, false
	}
	ink := s.inkInBoxes(views)
	for i, view := range views {
		if ink[i] >= leastInkInBoxes && ink[i] >= leastInkLead*ink[1-i] {
			return view, true
		}
	}
	return 0, false
}

// inkInBoxes returns, for each view, the share of the image's ink that the boxes
// hold in it. An image that cannot be decoded gives zeros, and fails when it is used.
func (s *Sheet) inkInBoxes(views []raster.Orientation) []float64 {
	shares := make([]float64, len(views))
	scan, err := s.Scan() // in the usual view, since View is not set yet
	if err != nil {
		return shares
	}
	total := float64(max(scan.Ink(image.Rectangle{Max: s.found.usualSize()}), 1))
	for i, view := range views {
		size, back := s.found.info.Size(view), s.found.turnTo(view).Inverse()
		for _, b := range format.Fit(s.Page, size.X, size.Y, s.DPI).Boxes {
			shares[i] += float64(scan.Ink(back.Rect(b.Rect, size))) / total
		}
	}
	return shares
}
