package folder

import (
	"cmp"
	"context"
	"path"
	"slices"

	"catchword/engine/folder/internal/mets"
	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/pairing"
	"catchword/engine/folder/internal/peek"
	"catchword/engine/folder/internal/shelves"
)

// A finder makes entries of the groups of files in a collection's tree.
type finder struct {
	*shelves.Tree
	run      string         // the run that was asked for
	ocrGiven bool           // an option says where the OCR is
	onlyMETS *mets.Document // a METS file that was given as the path: pages that it lacks are left out
}

func (f *finder) entryNamed(ctx context.Context, name string) (Entry, bool) {
	l, g := f.FindPage(ctx, name)
	return f.entry(l, g, "")
}

// entryWith returns the entry that has a file, with that file before the page's others.
func (f *finder) entryWith(ctx context.Context, file string) (Entry, bool) {
	l, g := f.FindFile(ctx, file)
	return f.entry(l, g, file)
}

// entry opens those of a group's files whose endings left a doubt, and returns
// false if that leaves no page or g is nil. favoured is a file to put first, or "".
func (f *finder) entry(l *shelves.Level, g *pairing.Group, favoured string) (Entry, bool) {
	if g == nil || f.onlyMETS != nil && g.METS != f.onlyMETS {
		return Entry{}, false
	}
	e := Entry{Name: l.Prefix + g.Name, Year: l.Year, Image: l.Image}
	if g.METS != nil {
		e.Year = cmp.Or(g.METS.Year, l.Year)
	}
	e.setImages(g, favoured)
	for _, part := range textsOf(g) {
		file := part.Path()
		if part.IsTruth() && part.Index == 0 {
			e.Truth = cmp.Or(e.Truth, file)
		}
		askedFor := part.RunName() == f.run || file == favoured
		// A transcription without positions is not scored as if it were the OCR of its scan.
		standsIn := !l.HasForeignRun && !l.HasOwnRun && (e.Image == "" || f.ocrGiven || part.Rank < names.RankText)
		if !part.IsTruth() || askedFor || standsIn {
			f.addReading(&e, part, file, favoured)
		}
	}
	f.putWantedFirst(&e, favoured)
	if len(e.Readings) > 0 {
		e.OCR = e.Readings[0].first()
	}
	if e.OCR == "" {
		f.noteUnread(l, g, e.Image != "")
	}
	return e, e.OCR != "" || e.Image != ""
}

// noteUnread names the files of a page without OCR that may hold its text.
func (f *finder) noteUnread(l *shelves.Level, g *pairing.Group, hasImage bool) {
	const sentence = "not read as OCR, since the format is none of those that Catchword reads"
	for _, file := range g.Files {
		if file.Class == names.MaybeOCR && file.IsOCR() && !file.IsTruth() && (hasImage || peek.LooksLikeOCR(file.Path())) {
			f.Notes.AddFile(file.Path(), sentence)
		}
	}
	for _, dir := range l.Dirs {
		if name, ok := dir.Listing.Unread[g.Name]; ok {
			f.Notes.AddFile(names.Join(dir.Path, name), sentence)
		}
	}
}

func (e *Entry) setImages(g *pairing.Group, favoured string) {
	if g.Later != nil {
		e.images, e.skipped = g.Later.Images, g.Later.Skipped
	}
	best, ok := g.BestImage(favoured)
	if !ok {
		return
	}
	e.Image = best.Path()
	for _, file := range g.Files {
		if file.Class == names.Image && file.IsImage() && file != best && e.Image != favoured {
			e.otherImages = append(e.otherImages, file.Path())
		}
	}
}

// textsOf returns a group's OCR files and transcriptions, from the most preferred.
func textsOf(g *pairing.Group) []pairing.Part {
	parts := make([]pairing.Part, len(g.Files))
	for i, file := range g.Files {
		parts[i].File = file
	}
	if g.Later != nil {
		parts = append(parts, g.Later.Parts...)
	}
	parts = slices.DeleteFunc(parts, func(p pairing.Part) bool { return !p.IsOCR() || !p.Dir.Listing.IsOCR(p.File.File) })
	slices.SortStableFunc(parts, func(a, b pairing.Part) int {
		return cmp.Or(pairing.CompareReadings(a.File, b.File), cmp.Compare(a.Rank, b.Rank))
	})
	return parts
}

// addReading adds a file to its run's reading. A second file of the page in one
// folder goes to a run that is named by the file's ending.
func (f *finder) addReading(e *Entry, part pairing.Part, file, favoured string) {
	reading := e.readingOf(part.RunName())
	if first := reading.file(part.Index); first != "" {
		run := path.Join(part.Dir.Run, "*"+part.Name[min(len(part.Stem), len(part.Name)):])
		reading = e.readingOf(run)
		if f.run != run && favoured == "" && part.Class != names.PDF {
			f.Notes.Add("twice", "%s and %s are one page, and the first is read; --run '%s' reads the second", first, part.Name, run)
		}
	}
	switch {
	case part.Index == 0:
		reading.File = cmp.Or(reading.File, file)
	case reading.Later == nil:
		reading.Later = map[int]string{part.Index: file}
	default:
		reading.Later[part.Index] = file
	}
}

// readingOf returns the entry's reading by a run, and adds an empty one if it has none.
func (e *Entry) readingOf(run string) *Reading {
	at := slices.IndexFunc(e.Readings, func(r Reading) bool { return r.Run == run })
	if at < 0 {
		at = len(e.Readings)
		e.Readings = append(e.Readings, Reading{Run: run})
	}
	return &e.Readings[at]
}

// putWantedFirst moves the favoured file's reading to the front, or without one that of the run that was asked for.
func (f *finder) putWantedFirst(e *Entry, favoured string) {
	at := slices.IndexFunc(e.Readings, func(r Reading) bool {
		if favoured != "" {
			return r.File == favoured
		}
		return r.Run == f.run
	})
	switch {
	case at > 0:
		wanted := e.Readings[at]
		copy(e.Readings[1:], e.Readings[:at])
		e.Readings[0] = wanted
	case at < 0 && f.run != "" && favoured == "" && len(e.Readings) > 0:
		f.Notes.Add("lacking", "the run %s lacks some pages, such as %s, for which another run stands in; --ocr reads one folder alone",
			f.run, e.Name)
	}
}
