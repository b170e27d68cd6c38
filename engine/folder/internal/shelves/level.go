package shelves

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"catchword/engine/folder/internal/listing"
	"catchword/engine/folder/internal/mets"
	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/pairing"
)

// A member is one of the folders of a level, with how it came to be one.
type member struct {
	pairing.Dir
	trail   *linkTrail
	fixed   bool // it was given by an option, so no folder in it has a role
	hasRole bool // it has a role, or lies in a folder that has
}

// A Branch is a level that has not been planned yet.
type Branch struct {
	Inherited
	name    string
	members []*member
}

// foreignMembers counts the folders that Catchword did not make. Only they bear
// on the layout, so that a new run changes no page's name.
func (b *Branch) foreignMembers() int {
	n := 0
	for _, m := range b.members {
		if !m.Own {
			n++
		}
	}
	return n
}

// Inherited is what a level knows from those above it.
type Inherited struct {
	Prefix string // of its pages' names
	Year   int    // from a METS file; 0 if unknown
	Image  string // an image with the folder's own name, beside the folder

	// Whether there is a run beside the truth, that Catchword did not make or that it made.
	HasForeignRun, HasOwnRun bool

	mets []*mets.Document
}

// A Level is the pages of one set of folders, and the levels below.
type Level struct {
	Inherited
	Dirs     []*pairing.Dir
	Pages    *pairing.Pages
	Branches []*Branch // in natural order
}

// Has reports whether a folder is one of the level's.
func (l *Level) Has(dir string) bool {
	return slices.ContainsFunc(l.Dirs, func(d *pairing.Dir) bool { return d.Path == dir })
}

const (
	// maxDepth ends a descent that no check of links has caught, as through mounts.
	maxDepth = 100
	// maxRoleDepth is how deep folders with roles may nest, as in ocr/tesseract/hocr.
	maxRoleDepth = 3
)

func (t *Tree) plan(ctx context.Context, b *Branch) *Level {
	l := &Level{Inherited: b.Inherited}
	l.mets = slices.Clone(l.mets)
	t.sortSubfolders(l, b)
	t.findRunsBesideTruth(l)
	l.Pages = pairing.Pair(ctx, pairing.Input{Dirs: l.Dirs, METS: l.mets, HasForeignRun: l.HasForeignRun, Notes: &t.Notes})
	t.passImagesDown(l)
	if strings.Count(l.Prefix, "/") >= maxDepth {
		l.Branches = nil
	}
	for _, below := range l.Branches {
		image := below.Image
		below.Inherited = l.Inherited
		below.Prefix, below.Image = l.Prefix+below.name+"/", image
	}
	return l
}

// sortSubfolders adds a branch's folders to its level, with those of their
// subfolders that have a role. The other subfolders become the level's branches.
func (t *Tree) sortSubfolders(l *Level, b *Branch) {
	var undecided []*candidate
	for depth, fresh := 0, b.members; len(fresh) > 0; depth++ {
		undecided = mergeCandidates(append(undecided, t.subfolders(t.admit(l, fresh))...))
		if depth == maxRoleDepth {
			break
		}
		if depth == 0 {
			l.Branches, undecided = t.gatherBooks(undecided)
		}
		var eligible []*candidate
		for _, c := range undecided {
			if depth == 0 || c.first().hasRole && !c.first().Own {
				eligible = append(eligible, c)
			}
		}
		t.assignRoles(eligible, l, depth > 0 || b.members[0].hasRole)
		fresh = nil
		for _, c := range eligible {
			if c.role != 0 {
				fresh = append(fresh, c.first().withRole(c.role, c.name))
			}
		}
		undecided = slices.DeleteFunc(undecided, func(c *candidate) bool { return c.role != 0 || c.passedOver })
	}
	for _, c := range undecided {
		l.Branches = append(l.Branches, &c.Branch)
	}
	slices.SortStableFunc(l.Branches, func(a, b *Branch) int { return names.Compare(a.name, b.name) })
	l.Branches = mergeBranches(l.Branches)
}

// admit lists folders, adds them to a level and reads their METS files. It
// returns those that it added: all but Catchword's own output.
func (t *Tree) admit(l *Level, fresh []*member) []*member {
	var added []*member
	for _, m := range fresh {
		listed := *m
		listed.Listing = t.Listings.List(m.Path)
		if listed.Listing.IsOutput && !t.given[m.Path] {
			continue
		}
		added = append(added, &listed)
		l.Dirs = append(l.Dirs, &listed.Dir)
		for _, doc := range t.findMETS(listed.Listing) {
			l.mets = append(l.mets, doc)
			l.Year = cmp.Or(doc.Year, l.Year)
		}
	}
	return added
}

func (t *Tree) findMETS(l *listing.Listing) []*mets.Document {
	if t.onlyMETS != nil {
		if l.Dir != t.onlyMETS.Dir {
			return nil
		}
		return []*mets.Document{t.onlyMETS}
	}
	var found []*mets.Document
	for _, path := range mets.Find(l) {
		doc, err := mets.Read(path)
		if err != nil {
			t.Notes.Add("mets", "%v; its pages are paired and ordered by their names", err)
			continue
		}
		found = append(found, doc)
	}
	return found
}

func (t *Tree) subfolders(members []*member) []*candidate {
	var found []*candidate
	for _, m := range members {
		for _, sub := range m.Listing.Folders {
			below := *m
			below.Path, below.Listing = names.Join(m.Path, sub.Name), nil
			if t.given[below.Path] {
				continue
			}
			if sub.IsLink {
				trail, ok := t.follow(m.trail, m.Path, sub.Name)
				if !ok {
					t.Notes.Add("link", "%s links to a folder that is in the collection already or around it, and was not followed", below.Path)
					continue
				}
				below.trail = trail
			}
			found = append(found, &candidate{Branch: Branch{name: names.Normalise(sub.Name), members: []*member{&below}}})
		}
	}
	return found
}

// mergeCandidates makes one of subfolders that have the same name in several of a
// level's folders. Names that differ in spelling are the same only across folders.
func mergeCandidates(cs []*candidate) []*candidate {
	if !slices.ContainsFunc(cs, func(c *candidate) bool { return c.first().Run != cs[0].first().Run }) {
		return cs
	}
	exact := func(name string) string { return name }
	return mergeCandidatesBy(mergeCandidatesBy(cs, exact), names.LooseKey)
}

func mergeCandidatesBy(cs []*candidate, key func(string) string) []*candidate {
	byKey := map[string]*candidate{}
	return slices.DeleteFunc(cs, func(c *candidate) bool {
		k := key(c.name)
		same := byKey[k]
		if same == nil {
			byKey[k] = c
			return false
		}
		if slices.ContainsFunc(same.members, func(m *member) bool { return m.Run == c.first().Run }) {
			return false
		}
		holdsImages := same.first().hasRole && !same.first().SpareImages
		if same.first().NoOCR || holdsImages && !c.first().Own && !c.first().Truth {
			same.name = c.name // the OCR's spelling names the pages
		}
		same.members = append(same.members, c.members...)
		return true
	})
}

// mergeBranches makes one of neighbours with the same name, since their pages' names would clash.
func mergeBranches(branches []*Branch) []*Branch {
	out := branches[:0]
	for _, b := range branches {
		if n := len(out); n > 0 && out[n-1].name == b.name {
			out[n-1].members = append(out[n-1].members, b.members...)
		} else {
			out = append(out, b)
		}
	}
	return out
}

// findRunsBesideTruth settles, where a level has truth, whether it has any other run.
func (t *Tree) findRunsBesideTruth(l *Level) {
	if !slices.ContainsFunc(l.Dirs, func(d *pairing.Dir) bool { return d.Truth || d.Listing.Contents().Has(listing.Truth) }) {
		return
	}
	worthALook := func(d *pairing.Dir) bool { return !d.Truth && !d.NoOCR && !d.Spare && !l.HasForeignRun }
	record := func(d *pairing.Dir, contents listing.Contents) {
		if contents.Has(listing.OCR) {
			l.HasOwnRun, l.HasForeignRun = l.HasOwnRun || d.Own, !d.Own
		}
	}
	for _, d := range l.Dirs {
		if worthALook(d) {
			record(d, d.Listing.Contents())
		}
	}
	probes := 0
	for _, b := range l.Branches {
		for _, m := range b.members {
			if worthALook(&m.Dir) && (probes < listing.FewFolders || m.Own && !l.HasOwnRun) {
				probes++
				record(&m.Dir, t.Listings.Probe(m.Path))
			}
		}
	}
}

// passImagesDown serves the layout in which seq-1.jp2 lies beside seq-1/ocr.xml:
// the image goes to the one page in the folder of its name.
func (t *Tree) passImagesDown(l *Level) {
	if l.Image != "" {
		return
	}
	var passed []*pairing.Group
	for _, b := range l.Branches {
		g := l.Pages.WithStem(b.name)
		if g == nil || !g.All(pairing.File.IsImage) || g.Files[0].Stem != b.name || b.foreignMembers() != 1 {
			continue
		}
		below := t.Listings.List(b.members[0].Path)
		onePage := !slices.ContainsFunc(below.Files, func(f names.File) bool { return f.Stem != below.Files[0].Stem })
		if onePage && below.Contents() == listing.OCR {
			image, _ := g.BestImage("")
			b.Image = image.Path()
			passed = append(passed, g)
		}
	}
	l.Pages.Remove(passed)
}
