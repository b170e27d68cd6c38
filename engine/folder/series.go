package folder

// An ending such as .xml does not say whether a file is OCR, and opening each
// one costs ten times all the rest of listing it, and far more on a network
// disk. So a long series of names that differ only in their numbers is judged
// by a sample. A stray in such a series is a failed page, not passed over.
const (
	shortestSeries = 100
	seriesSamples  = 8 // each is two neighbours, in case two kinds of file take turns
)

// isReading is the function of that name, for one of the listing's files.
func (l *listing) isReading(f *file) bool {
	if f.class != maybeOCR {
		return true
	}
	l.sampled.Do(func() { l.series = l.findSeries() })
	return l.series != "" && sameButForNumbers(f.name, l.series) || isReading(l.path(f), f)
}

// findSeries tries the series of the middle one of the doubtful files.
func (l *listing) findSeries() string {
	var doubtful, series []*file
	for i := range l.files {
		if f := &l.files[i]; f.class == maybeOCR && f.rank != unknownRank {
			doubtful = append(doubtful, f)
		}
	}
	for _, f := range doubtful {
		if sameButForNumbers(f.name, doubtful[len(doubtful)/2].name) {
			series = append(series, f)
		}
	}
	if len(series) < shortestSeries {
		return ""
	}
	for i := range seriesSamples {
		for _, f := range series[i*(len(series)-2)/(seriesSamples-1):][:2] {
			if !isReading(l.path(f), f) {
				return ""
			}
		}
	}
	return series[0].name
}

func sameButForNumbers(a, b string) bool {
	for a != "" && b != "" {
		restA, restB := skipDigits(a), skipDigits(b)
		switch {
		case restA != a && restB != b:
			a, b = restA, restB
		case a[0] == b[0]:
			a, b = a[1:], b[1:]
		default:
			return false
		}
	}
	return a == b
}

func skipDigits(s string) string {
	for s != "" && isDigit(rune(s[0])) {
		s = s[1:]
	}
	return s
}
