//go:build !headless

package improving

import (
	"cmp"
	"image"
	"math"
	"time"

	"fyne.io/fyne/v2/widget"

	"catchword/app"
	"catchword/overlay"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/widgets"
)

const (
	controlsWidth     = 280
	liveSide          = 1000 // pixels: quick enough to follow a slider
	levelStep         = 0.1  // degrees
	levelReach        = 10   // of the slider; the keys go further
	mostLevel         = 45
	inkStep           = 0.02
	leastInk, mostInk = 0.3, 0.94 // beyond these a page is all white or all black
	usualInk          = 0.62      // where the slider stands while the threshold is automatic
	leastCrop         = 32        // pixels; a smaller drag is a slip of the hand
)

// Repair is the view in which the crop, the turn and the threshold are set by hand,
// on the open page and for all that are picked.
type Repair struct {
	Frame  *paint.Drawing
	Scan   *widgets.ScanView
	Recipe app.Recipe
	Busy   bool // the scan is being read, or a preview made

	preview          *widgets.ScanView
	level, threshold *widget.Slider
	names            []string    // the pages that it is for
	repair           *app.Repair // nil while the scan is read
	previewed        app.Recipe
	err              error
	sitting          int // counts openings, so that an overtaken answer is dropped

	improver   *Improver
	win        *shell.Window
	collection *app.Collection
	screen     session.Screen
	tasks      *session.Tasks
	notices    *session.Notices
	edits      *session.Edits
	list       *session.List
	open       *session.OpenPage
}

// NewRepair makes the view.
func NewRepair(s *session.Session, improver *Improver) *Repair {
	v := &Repair{
		win: s.Win, collection: s.Collection, screen: s.Screen, tasks: s.Tasks, notices: s.Notices, edits: s.Edits, list: s.List,
		open:     s.Open,
		improver: improver, Scan: widgets.NewScanView(s.Win), preview: widgets.NewScanView(s.Win),
	}
	v.Frame = s.Win.NewDrawing(0, 0, v.paint)
	v.Scan.OnResize = v.crop
	v.Scan.OnArea = func(r image.Rectangle, _ bool) { v.crop(r) }
	v.level = v.newSlider(-levelReach, levelReach, levelStep, &v.Recipe.Level)
	v.threshold = v.newSlider(leastInk, mostInk, inkStep, &v.Recipe.Threshold)
	return v
}

func (v *Repair) newSlider(from, to, step float64, value *float64) *widget.Slider {
	s := widget.NewSlider(from, to)
	s.Step = step
	s.OnChanged = func(now float64) {
		*value = rounded(now)
		v.changed()
	}
	s.OnChangeEnded = func(float64) { v.tasks.After(0, v.win.RestoreFocus) }
	return s
}

// rounded drops the error that adding up steps leaves.
func rounded(v float64) float64 { return math.Round(100*v) / 100 }

// Possible reports whether the open page has a scan.
func (v *Repair) Possible() bool { return v.open.HasPage() && v.open.Page().HasImage }

// Ready reports whether the scan has been read.
func (v *Repair) Ready() bool { return v.repair != nil }

// Open shows the view, starting from the open page's recipe.
func (v *Repair) Open() {
	v.sitting++
	sitting, p := v.sitting, v.open.Page().Page
	v.names, v.repair, v.err, v.Busy = v.list.Targets(), nil, nil, true
	v.screen.Show(session.InRepair)
	v.tasks.Go(func() func() {
		repair, err := v.collection.RepairOf(p)
		var scan *overlay.Picture
		if err == nil {
			scan = overlay.NewPicture(nil, repair.Scan)
		}
		return func() {
			if sitting != v.sitting {
				return
			}
			v.Busy, v.err = false, err
			if err != nil {
				v.screen.Refresh()
				return
			}
			v.repair, v.Recipe = repair, repair.Recipe
			v.preview.SetScene(overlay.Scene{})
			v.Scan.SetScene(overlay.Scene{Picture: scan})
			v.Scan.FitPage()
			v.changed()
		}
	})
}

// changed shows the recipe, and asks for its preview.
func (v *Repair) changed() {
	scene := v.Scan.Scene
	v.Scan.Resizable = cmp.Or(v.Recipe.Crop, scene.Picture.Bounds())
	scene.Selected = []image.Rectangle{v.Scan.Resizable}
	v.Scan.SetScene(scene)
	v.level.Value, v.threshold.Value = min(max(v.Recipe.Level, -levelReach), levelReach), cmp.Or(v.Recipe.Threshold, usualInk)
	v.level.Refresh()
	v.threshold.Refresh()
	v.makePreview()
	v.screen.Refresh()
}

// makePreview makes one preview at a time, always of the latest recipe.
func (v *Repair) makePreview() {
	if v.Busy || v.previewed == v.Recipe && v.preview.Scene.Picture != nil {
		return
	}
	sitting, repair, recipe, began := v.sitting, v.repair, v.Recipe, time.Now()
	v.Busy = true
	v.tasks.Go(func() func() {
		gray, err := repair.Preview(recipe, liveSide)
		var picture *overlay.Picture
		if err == nil {
			picture = overlay.NewPicture(nil, gray)
		}
		return func() {
			if sitting != v.sitting {
				return
			}
			v.Busy, v.err, v.previewed = false, err, recipe
			if err == nil {
				v.showPreview(picture)
				v.win.Stopwatch.Ready("preview", began)
			}
			if recipe != v.Recipe {
				v.makePreview()
			}
			v.screen.Refresh()
		}
	})
}

// showPreview keeps the curator's zoom unless the picture has changed its shape.
func (v *Repair) showPreview(picture *overlay.Picture) {
	old := v.preview.Scene.Picture
	v.preview.SetScene(overlay.Scene{Picture: picture})
	if old == nil || old.Bounds() != picture.Bounds() {
		v.preview.FitPage()
	}
}

func (v *Repair) crop(r image.Rectangle) {
	if v.repair == nil {
		return
	}
	r = r.Intersect(v.repair.Scan.Rect)
	if min(r.Dx(), r.Dy()) >= leastCrop {
		v.Recipe.Crop = r
		v.changed()
	}
}

// Uncrop keeps all of the scan.
func (v *Repair) Uncrop() {
	v.Recipe.Crop = image.Rectangle{}
	v.changed()
}

// Turn turns the page by a quarter, clockwise (1) or back (-1).
func (v *Repair) Turn(direction int) {
	v.Recipe.Turn = (v.Recipe.Turn + 90*direction + 360) % 360
	v.changed()
}

// Level turns the page by a small step, clockwise (1) or back (-1).
func (v *Repair) Level(direction int) {
	v.Recipe.Level = min(max(rounded(v.Recipe.Level+levelStep*float64(direction)), -mostLevel), mostLevel)
	v.changed()
}

// Darken takes more (1) or less (-1) for ink.
func (v *Repair) Darken(direction int) {
	v.Recipe.Threshold = min(max(rounded(cmp.Or(v.Recipe.Threshold, usualInk)+inkStep*float64(direction)), leastInk), mostInk)
	v.changed()
}

// Invert swaps black and white.
func (v *Repair) Invert() {
	v.Recipe.Invert = !v.Recipe.Invert
	v.changed()
}

// Apply stores the recipe for the pages, and reads them again.
func (v *Repair) Apply() {
	recipe := v.Recipe
	v.store(&recipe)
}

// Reset leaves the pages' repair to Catchword again, and reads them again.
func (v *Repair) Reset() { v.store(nil) }

func (v *Repair) store(recipe *app.Recipe) {
	names := v.names
	v.screen.Show(session.InPages)
	v.edits.Write(func() error {
		return v.collection.SetRecipe(names, recipe)
	}, func(err error) {
		if err == nil {
			v.open.Reread()
			v.improver.ask(names, app.ImproveOptions{Finished: true})
		}
	})
}
