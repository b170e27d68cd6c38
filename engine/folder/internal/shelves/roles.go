package shelves

import (
	"path"
	"slices"
	"strings"

	"catchword/engine/folder/internal/listing"
	"catchword/engine/folder/internal/mets"
	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/pairing"
)

// A candidate is a subfolder of a level, or several of one name, that may have a role in it.
type candidate struct {
	Branch
	hint       names.Hint
	contents   listing.Contents
	passedOver bool       // it holds no pages of its own
	role       names.Role // once it is found to have one
}

func (c *candidate) first() *member { return c.members[0] }

// withRole returns the member that a subfolder becomes when it has a role.
func (m member) withRole(r names.Role, name string) *member {
	isOwnRun := m.Run == "" && r == names.RunRole && names.IsOwnRun(name) && !names.ReadHint(name).OCRD
	m.hasRole = true
	m.Spare = m.Spare || r.Has(names.SpareRole)
	m.Truth = m.Truth || r.Has(names.TruthRole)
	m.Own = m.Own || isOwnRun
	m.SpareImages = m.SpareImages || m.Spare || !r.Has(names.ImageRole)
	m.Run = path.Join(m.Run, name)
	return &m
}

// roleByName returns the role of a folder whose name leaves no doubt and whose contents agree, else 0.
func roleByName(hint names.Hint, contents listing.Contents) names.Role {
	r := hint.Role
	switch {
	case !hint.OnlyRole() || contents == 0:
		return 0
	case r.Has(names.TruthRole) && contents.Has(listing.OCR|listing.Truth):
		return names.TruthRole
	case hint.OCRD && r&^names.SpareRole == names.ImageRole:
		return r
	case hint.OCRD && !r.Has(names.EngineRole):
		return names.RunRole | r&names.SpareRole
	case hint.OCRD || r.Has(names.RunRole) && contents.OnlyTexts():
		return names.RunRole
	case r.Has(names.ImageRole) && contents.OnlyImages():
		return r & (names.ImageRole | names.SpareRole)
	}
	return 0
}

// assignRoles gives roles to those candidates that have one: by their names, by
// a METS file, or by their contents. With needHint, as below a folder that has a
// role, a folder needs a hint in its name as well as the right contents. The
// same holds beside a folder that is a book of its own.
func (t *Tree) assignRoles(cs []*candidate, l *Level, needHint bool) {
	few := len(cs) <= listing.FewFolders
	if t.assignOCR4allRoles(cs) {
		cs = slices.DeleteFunc(slices.Clone(cs), func(c *candidate) bool { return c.role != 0 || c.passedOver })
	}
	for _, c := range cs {
		if c.foreignMembers() != 1 || c.first().fixed || c.first().Own {
			c.hint = names.Hint{}
			needHint = needHint || c.foreignMembers() > 1
			continue
		}
		c.hint = names.ReadHint(c.name)
		dir := c.first().Path
		isFileGroup := slices.ContainsFunc(l.mets, func(doc *mets.Document) bool { return doc.FileGroups[dir] })
		if c.hint.OnlyRole() || isFileGroup || few && (c.hint.Role != 0 || !needHint) {
			c.contents = t.Listings.Probe(dir)
			c.role = roleByName(c.hint, c.contents)
		}
		switch {
		case c.role != 0:
		case isFileGroup && c.contents.OnlyImages():
			c.role = names.ImageRole | c.hint.Role&names.SpareRole
		case isFileGroup && c.contents.Has(listing.OCR|listing.Truth):
			c.role = names.RunRole | c.hint.Role&names.TruthRole
		case c.contents.Has(listing.Images) && c.contents.Has(listing.OCR) && !c.hint.OnlyRole():
			needHint = true
		}
	}
	if few {
		t.assignByContents(cs, l.Dirs, needHint)
	}
}

// assignOCR4allRoles reports whether the folders are those of an OCR4all project: the
// scans in "input", and in "processing" the PAGE files with the images made on the way.
func (t *Tree) assignOCR4allRoles(cs []*candidate) bool {
	named := func(name string) *candidate {
		at := slices.IndexFunc(cs, func(c *candidate) bool { return c.name == name && c.foreignMembers() == 1 && !c.first().fixed })
		if at < 0 {
			return nil
		}
		return cs[at]
	}
	input, processing := named("input"), named("processing")
	if input == nil || processing == nil || !listing.SamePages(t.list(input), t.list(processing)) {
		return false
	}
	input.role, processing.role = names.ImageRole, names.RunRole
	if results := named("results"); results != nil {
		results.passedOver = true
		t.Notes.Add("results", "%s was passed over as OCR4all's export of the same pages; give it as the path to read it", results.first().Path)
	}
	return true
}

// knownFolders are the folders that are sure to be part of a level, by what they hold.
type knownFolders struct {
	images           []*listing.Listing
	imagesWithoutOCR []*listing.Listing // those of images that have no OCR beside them
	texts            []*listing.Listing
}

func (k *knownFolders) add(l *listing.Listing, contents listing.Contents) {
	switch {
	case contents.Has(listing.Images) && contents.Has(listing.OCR):
		k.images = append(k.images, l)
	case contents.Has(listing.Images|listing.PDF) && !contents.Has(listing.OCR):
		k.images = append(k.images, l)
		k.imagesWithoutOCR = append(k.imagesWithoutOCR, l)
	case contents.Has(listing.OCR | listing.Truth):
		k.texts = append(k.texts, l)
	}
}

func (c *candidate) mayBeRun(needHint bool) bool {
	hinted := c.hint.Role.Has(names.RunRole | names.TruthRole)
	return c.contents == listing.Truth || c.contents.OnlyTexts() && (hinted || !needHint)
}

func (c *candidate) mayBeImages(needHint bool) bool {
	hinted := c.contents.Has(listing.Images) && c.hint.Role.Has(names.ImageRole)
	return c.contents.OnlyImages() && (hinted || !needHint) || hinted && c.hint.OnlyRole()
}

func (t *Tree) list(c *candidate) *listing.Listing { return t.Listings.List(c.first().Path) }

func (t *Tree) sharesPages(c *candidate, others []*listing.Listing) bool {
	return slices.ContainsFunc(others, func(other *listing.Listing) bool { return listing.SamePages(t.list(c), other) })
}

// assignByContents finds folders of images and folders of OCR that belong to
// each other, or to the level's other folders, since they hold the same pages.
func (t *Tree) assignByContents(cs []*candidate, dirs []*pairing.Dir, needHint bool) {
	var known knownFolders
	for _, dir := range dirs {
		known.add(dir.Listing, dir.Listing.Contents())
	}
	var maybeImages, maybeRuns []*candidate
	for _, c := range cs {
		switch {
		case c.role != 0 && names.IsOwnRun(c.name):
		case c.role != 0:
			known.add(t.list(c), c.contents)
		case c.mayBeRun(needHint):
			maybeRuns = append(maybeRuns, c)
		case c.mayBeImages(needHint):
			maybeImages = append(maybeImages, c)
		}
	}
	if len(maybeImages) > 0 {
		for _, c := range maybeRuns {
			known.texts = append(known.texts, t.list(c))
		}
		t.assignImageRoles(maybeImages, &known)
	}
	for _, c := range maybeRuns {
		role := names.RunRole
		if !c.contents.Has(listing.OCR) || c.hint.Role.Has(names.TruthRole) {
			role = names.TruthRole
		}
		mayBeSecondRun := role == names.TruthRole || c.hint.Role.Has(names.RunRole)
		if t.sharesPages(c, known.imagesWithoutOCR) || mayBeSecondRun && t.sharesPages(c, known.images) {
			c.role = role
		}
	}
}

// assignImageRoles takes a folder of images that matches the OCR if it is the
// only one. Several such folders are as likely to be several books as several
// copies of one, so their names must tell.
func (t *Tree) assignImageRoles(cs []*candidate, known *knownFolders) {
	cs = slices.DeleteFunc(cs, func(c *candidate) bool { return !t.sharesPages(c, known.texts) })
	for _, c := range cs {
		alone := len(cs) == 1 && len(known.imagesWithoutOCR) == 0
		otherBook := slices.ContainsFunc(cs, func(o *candidate) bool { return o.hint.Role != 0 && o.hint.Rest != c.hint.Rest })
		if alone || c.hint.Role.Has(names.ImageRole) && !otherBook {
			c.role = names.ImageRole | c.hint.Role&names.SpareRole
			known.add(t.list(c), c.contents)
		}
	}
}

// gatherBooks turns folders such as faust_tif, faust_alto, werther_tif and
// werther_alto into one branch for each book, and returns the other folders.
func (t *Tree) gatherBooks(cs []*candidate) (books []*Branch, others []*candidate) {
	byBook := map[string][]*candidate{}
	for _, c := range cs {
		hint := names.ReadHint(c.name)
		if hint.Role.Has(names.ImageRole|names.RunRole|names.TruthRole) && hint.Rest != "" && len(c.members) == 1 && !c.first().fixed {
			c.hint = hint
			byBook[hint.Rest] = append(byBook[hint.Rest], c)
		}
	}
	if len(byBook) < 2 {
		return nil, cs
	}
	taken := map[*candidate]bool{}
	for _, folders := range byBook {
		book, ok := t.asBook(folders)
		if !ok {
			continue
		}
		books = append(books, book)
		for _, c := range folders {
			taken[c] = true
		}
	}
	return books, slices.DeleteFunc(cs, func(c *candidate) bool { return taken[c] })
}

// asBook makes one branch of folders if each has a role, and together they have images and texts.
func (t *Tree) asBook(folders []*candidate) (*Branch, bool) {
	if len(folders) < 2 {
		return nil, false
	}
	book := &Branch{name: names.TrimRoleWords(folders[0].name)}
	var roles names.Role
	for _, c := range folders {
		c.contents = t.Listings.Probe(c.first().Path)
		if r := roleByName(names.Hint{Role: c.hint.Role}, c.contents); r != 0 {
			run := strings.Trim(strings.Replace(c.name, book.name, "", 1), names.Separators)
			book.members = append(book.members, c.first().withRole(r, run))
			roles |= r
		}
	}
	return book, len(book.members) == len(folders) && roles.Has(names.ImageRole) && roles.Has(names.RunRole|names.TruthRole)
}
