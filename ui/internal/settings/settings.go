//go:build !headless

package settings

import (
	"path/filepath"
	"slices"

	"catchword/app"
	"catchword/overlay"
	"catchword/ui/internal/prefs"
)

// Settings are the curator's choices. They last from one sitting to the next.
type Settings struct {
	layers overlay.Layers
	heat   app.Heat

	prefs *prefs.Store
}

// Layers are drawn over the scan.
func (s *Settings) Layers() overlay.Layers { return s.layers }

// Heat is the figure that the heatmap shows.
func (s *Settings) Heat() app.Heat { return s.heat }

// Load reads the settings from the preferences.
func Load(p *prefs.Store) *Settings {
	return &Settings{
		layers: overlay.Layers(prefs.Get(p, "layers", int(overlay.Boxes|overlay.Missed))),
		heat:   app.Heat(min(max(prefs.Get(p, "heat", 0), 0), len(Heats)-1)),
		prefs:  p,
	}
}

// SetLayers chooses what is drawn over the scan.
func (s *Settings) SetLayers(l overlay.Layers) {
	s.layers = l
	s.prefs.Set("layers", int(l))
}

// SetHeat chooses the figure that the heatmap shows.
func (s *Settings) SetHeat(h app.Heat) {
	s.heat = h
	s.prefs.Set("heat", int(h))
}

// Order is the order that the curator last chose for the list.
func (s *Settings) Order() app.Order {
	return app.Order(min(max(prefs.Get(s.prefs, "order", 0), 0), len(Orders)-1))
}

// Strategy is how lines are chosen for transcribing.
func (s *Settings) Strategy() Strategy {
	id := prefs.Get(s.prefs, "strategy", "")
	return Strategies[max(slices.IndexFunc(Strategies, func(one Strategy) bool { return one.ID == id }), 0)]
}

func (s *Settings) Goal() int { return max(prefs.Get(s.prefs, "goal", 85), 1) }

// collectionSettings are the options that the window remembers for each collection.
type collectionSettings struct {
	Images, OCR        string
	Lexicons, Patterns []string
	Year               int
}

func collectionKey(path string) string { return "collection " + path }

// Complete fills in what o leaves open with what was used last time.
func (s *Settings) Complete(path string, o app.Options) app.Options {
	last := prefs.Get(s.prefs, collectionKey(path), collectionSettings{})
	if o.Images == "" && o.OCR == "" && o.Run == "" {
		o.Images, o.OCR = last.Images, last.OCR
	}
	if len(o.Lexicons)+len(o.Patterns) == 0 {
		o.Lexicons, o.Patterns = last.Lexicons, last.Patterns
	}
	if o.Year == 0 {
		o.Year = last.Year
	}
	return o
}

func (s *Settings) Remember(path string, o app.Options) {
	absolute := func(paths ...string) []string {
		paths = slices.Clone(paths)
		for i, p := range paths {
			if full, err := filepath.Abs(p); err == nil && p != "" {
				paths[i] = full
			}
		}
		return paths
	}
	s.prefs.Set(collectionKey(path), collectionSettings{absolute(o.Images)[0], absolute(o.OCR)[0], absolute(o.Lexicons...),
		absolute(o.Patterns...), o.Year})
}

const mostRecent = 6

// Recent lists the collections that were opened last, the latest first.
func (s *Settings) Recent() []string { return prefs.Get(s.prefs, "recent", []string{}) }

// SetRecent puts a path at the head of the recent ones.
func (s *Settings) SetRecent(path string) {
	recent := slices.DeleteFunc(s.Recent(), func(p string) bool { return p == path })
	recent = slices.Insert(recent, 0, path)
	s.prefs.Set("recent", recent[:min(len(recent), mostRecent)])
}

// NamesFiles reports whether options name any of the folders and files that are remembered.
func NamesFiles(o app.Options) bool {
	return o.Images != "" || o.OCR != "" || len(o.Lexicons)+len(o.Patterns) > 0
}

// Without returns options that name none of them.
func Without(o app.Options) app.Options {
	o.Images, o.OCR, o.Lexicons, o.Patterns = "", "", nil, nil
	return o
}
