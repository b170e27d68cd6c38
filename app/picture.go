package app

import (
	"image/png"
	"io"

	"catchword/engine/files"
	"catchword/overlay"
)

// ExportPicture writes a page with some layers and their legend, as a PNG at
// the size of its scan.
func (c *Collection) ExportPicture(p *Page, layers overlay.Layers, heat Heat, path string) error {
	if err := c.CheckOutput(path); err != nil {
		return err
	}
	frame, err := c.Render(p, layers, heat, 0)
	if err != nil {
		return err
	}
	return files.WriteAtomic(path, func(w io.Writer) error { return png.Encode(w, overlay.WithLegend(frame, layers)) })
}
