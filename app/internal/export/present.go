package export

import (
	"context"

	"catchword/app/internal/place"
	"catchword/engine/page"
	"catchword/labels"
)

// eachAsNow visits what the store holds, with its labels and corrections scaled to the present
// size of their pages. A table has no column for the size that they were made on.
func (x *Exporter) eachAsNow(visit func(name string, e labels.Entered) error) error {
	names, err := x.Store.Pages()
	if err != nil {
		return err
	}
	sizes := map[string]*page.Page{}
	for l := range x.Files.ReadNamed(context.Background(), x.Files.Workers(), names) {
		sizes[l.Name] = &page.Page{Width: l.Page.Width, Height: l.Page.Height}
	}
	return x.Store.Each(func(name string, e labels.Entered) error {
		if now := sizes[name]; now != nil {
			for i, l := range e.Labels {
				e.Labels[i].Rect = place.Scaled(l.Rect, l.Size, now)
			}
			for i, c := range e.Corrections {
				e.Corrections[i].Rect = place.Scaled(c.Rect, c.Size, now)
			}
		}
		return visit(name, e)
	})
}
