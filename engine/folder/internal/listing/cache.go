package listing

import (
	lru "github.com/hashicorp/golang-lru/v2"

	"catchword/engine/folder/internal/names"
)

// FewFolders is the most subfolders that are told apart by their contents. Where
// there are more, they are books or pages, but for those whose names leave no
// doubt. It was set by eye, above the number of file groups in an OCR-D workspace.
const FewFolders = 32

// The bounds of [Cache.Probe], set by eye so that it stays cheap in any tree.
const (
	probeListings = 16 // in all
	probeDepth    = 6
	probeUnnamed  = 2 // subfolders whose names give no role, once something was found
)

// A Cache lists folders, and remembers the last few. It is safe for concurrent use.
type Cache struct{ recent *lru.Cache[string, *Listing] }

// NewCache returns an empty cache.
func NewCache() *Cache {
	recent, _ := lru.New[string, *Listing](2 * FewFolders) // the size is positive, so there is no error
	return &Cache{recent}
}

// Len returns the number of listings that are remembered.
func (c *Cache) Len() int { return c.recent.Len() }

// List returns the listing of a folder.
func (c *Cache) List(dir string) *Listing {
	l, ok := c.recent.Get(dir)
	if !ok {
		l = read(dir)
		c.recent.Add(dir, l)
	}
	return l
}

// Probe tells what a folder holds at any depth, from a few of its subfolders:
// the first ones, and those whose names give a role.
func (c *Cache) Probe(dir string) Contents {
	budget := probeListings
	return c.probe(dir, probeDepth, &budget)
}

func (c *Cache) probe(dir string, depth int, budget *int) Contents {
	l := c.List(dir)
	*budget--
	if l.IsOutput {
		return 0
	}
	found, unnamed := l.Contents(), 0
	for _, sub := range l.Folders[:min(len(l.Folders), FewFolders)] {
		if *budget <= 0 || depth == 0 || found.Has(Images) && found.Has(OCR) {
			break
		}
		hint := names.ReadHint(sub.Name)
		if !hint.OnlyRole() {
			unnamed++
			if unnamed > probeUnnamed && found != 0 {
				continue
			}
		}
		below := c.probe(names.Join(dir, sub.Name), depth-1, budget)
		if hint.Role.Has(names.TruthRole) && below.Has(OCR) {
			below = below&^OCR | Truth
		}
		found |= below
	}
	return found
}
