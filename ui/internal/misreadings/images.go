//go:build !headless

package misreadings

import (
	"context"
	"image"
	"maps"
	"slices"

	"catchword/app"
	"catchword/overlay"
	"catchword/ui/internal/session"
)

// imageHeight is twice that on the sheet, for dense screens.
const imageHeight = 96

// wordImages cuts the images of the places in view, in the background and one page at a time.
type wordImages struct {
	collection *app.Collection
	tasks      *session.Tasks
	ready      func()

	cut     map[placeKey]*image.RGBA // nil for a place without an image
	cutting bool
}

type placeKey struct {
	page string
	box  int
}

func keyOf(p app.Place) placeKey { return placeKey{p.Page, p.Box} }

func (w *wordImages) of(p app.Place) (picture *image.RGBA, ready bool) {
	picture, ready = w.cut[keyOf(p)]
	return picture, ready
}

// want lets go of all other images, and asks for those of the first page that is missing. Painting again asks for the next.
func (w *wordImages) want(places []app.Place) {
	kept := map[placeKey]*image.RGBA{}
	var missing []app.Place
	for _, p := range places {
		if picture, ready := w.of(p); ready {
			kept[keyOf(p)] = picture
		} else {
			missing = append(missing, p)
		}
	}
	w.cut = kept
	if w.cutting || len(missing) == 0 {
		return
	}
	name := missing[0].Page
	missing = slices.DeleteFunc(missing, func(p app.Place) bool { return p.Page != name })
	w.cutting = true
	w.tasks.Go(func() func() {
		cut := cutWords(w.tasks.Ctx, w.collection, name, missing)
		return func() {
			w.cutting = false
			maps.Copy(w.cut, cut)
			w.ready()
		}
	})
}

func cutWords(ctx context.Context, c *app.Collection, name string, places []app.Place) map[placeKey]*image.RGBA {
	var picture *overlay.Picture
	p, err := c.Page(ctx, name)
	if err == nil && p.HasImage {
		picture, err = c.Picture(p)
	}
	cut := map[placeKey]*image.RGBA{}
	for _, place := range places {
		cut[keyOf(place)] = nil
		if picture == nil || err != nil || place.Rect.Empty() {
			continue
		}
		r := place.Rect.Inset(-place.Rect.Dy()/6 - 1).Intersect(picture.Bounds())
		dst := image.NewRGBA(image.Rect(0, 0, min(max(imageHeight*r.Dx()/max(r.Dy(), 1), 1), 20*imageHeight), imageHeight))
		scene := overlay.Scene{Picture: picture, Density: 1}
		scene.Draw(dst, overlay.Fit(r, dst.Rect.Max, 0))
		cut[keyOf(place)] = dst
	}
	return cut
}
