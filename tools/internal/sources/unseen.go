package sources

import (
	"maps"
	"slices"

	"catchword/assets/corpus"
)

// UnseenPages lists the pages of the corpus and the wider set whose books the built-in reader has not learned from.
// Their folds are new: the i-th of these books by name is in fold i mod 3.
func UnseenPages(shared string) ([]corpus.Entry, error) {
	files, err := filesByRepository(shared)
	if err != nil {
		return nil, err
	}
	learned := map[string]bool{}
	for _, f := range slices.Concat(slices.Collect(maps.Values(files))...) {
		learned[f.Book] = !f.HeldOut
	}
	pages, err := corpus.All(shared)
	pages = slices.DeleteFunc(pages, func(e corpus.Entry) bool { return learned[e.Book] || !e.Wider() && e.Fold != HeldOutFold })
	var books []string
	for _, e := range pages {
		books = append(books, e.Book)
	}
	slices.Sort(books)
	books = slices.Compact(books)
	for i, e := range pages {
		pages[i].Fold = slices.Index(books, e.Book) % corpus.Folds
	}
	return pages, err
}
