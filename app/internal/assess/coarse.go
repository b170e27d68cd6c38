package assess

import (
	"bytes"
	"fmt"
	"image/jpeg"

	"catchword/app/internal/input"
	"catchword/overlay"
)

const (
	masterPixels = 8e6                         // from about here, decoding a scan takes longer than a page turn may
	coarseSide   = 1200                        // pixels: a whole page on a usual screen
	coarsePixels = 2 * coarseSide * coarseSide // to ask of a decoder, which may give a quarter
)

func isMaster(p *input.ParsedPage) bool {
	return p.Image != "" && float64(p.Page.Width)*float64(p.Page.Height) >= masterPixels
}

func coarseKey(p *input.ParsedPage) string {
	return fmt.Sprint([]string{"coarse", p.Image, p.Entry.Stamp()}, p.Frame, p.View)
}

// keepCoarse caches a small copy of a master on the disk. Without it the page only shows later.
func (r *Pictures) keepCoarse(p *input.ParsedPage, picture *overlay.Picture) {
	var file []byte
	if !isMaster(p) || !p.Page.Placed() && len(p.Page.Boxes) > 0 || r.disk.Get(coarseKey(p), &file) {
		return
	}
	var encoded bytes.Buffer
	small := (&overlay.Scene{Picture: picture}).Render(coarseSide, coarseSide)
	if err := jpeg.Encode(&encoded, small, nil); err == nil {
		r.disk.Put(coarseKey(p), encoded.Bytes())
	}
}

// Coarse returns a master at the size of a screen, if its whole picture is not at hand and
// it has been decoded before, as for its thumbnail. Otherwise it returns nil.
func (r *Pictures) Coarse(p *Result) *overlay.Picture {
	var file []byte
	if !isMaster(p.Parsed) || r.pictures.Contains(keyOf(p.Parsed)) || !r.disk.Get(coarseKey(p.Parsed), &file) {
		return nil
	}
	small, err := jpeg.Decode(bytes.NewReader(file))
	if err != nil {
		return nil
	}
	return overlay.NewPicture(p.OCR, small)
}
