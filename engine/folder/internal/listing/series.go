package listing

import (
	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/peek"
)

// An ending such as .xml does not say whether a file is OCR, and opening each
// one costs ten times all the rest of listing it, and far more on a network
// disk. So a long series of names that differ only in their numbers is judged
// by a sample. Both numbers were set by eye.
const (
	shortestSeries = 100
	seriesSamples  = 8 // each is two neighbours, in case two kinds of file take turns
)

// IsOCR is [peek.IsOCR] for one of the listing's files. A file in a long series
// of OCR files is not opened, so a stray there becomes a failed page.
func (l *Listing) IsOCR(f *names.File) bool {
	if f.Class != names.MaybeOCR {
		return true
	}
	l.seriesOnce.Do(func() { l.series = l.findSeries() })
	return l.series != "" && names.SameButForNumbers(f.Name, l.series) || peek.IsOCR(l.Path(f), f)
}

// findSeries tries the series of the middle one of the doubtful files.
func (l *Listing) findSeries() string {
	var doubtful, series []*names.File
	for i := range l.Files {
		if f := &l.Files[i]; f.Class == names.MaybeOCR && f.Rank != names.RankUnknown {
			doubtful = append(doubtful, f)
		}
	}
	for _, f := range doubtful {
		if names.SameButForNumbers(f.Name, doubtful[len(doubtful)/2].Name) {
			series = append(series, f)
		}
	}
	if len(series) < shortestSeries {
		return ""
	}
	for _, f := range sample(series, seriesSamples) {
		if !peek.IsOCR(l.Path(f), f) {
			return ""
		}
	}
	return series[0].Name
}

// sample returns pairs of neighbours, spread evenly from the first file to the
// last. There must be at least two pairs and two files.
func sample(files []*names.File, pairs int) []*names.File {
	var chosen []*names.File
	for i := range pairs {
		at := i * (len(files) - 2) / (pairs - 1)
		chosen = append(chosen, files[at], files[at+1])
	}
	return chosen
}
