package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path"
	"path/filepath"

	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/engine/page"
	"catchword/engine/proofread"
	"catchword/tools/internal/harness"
)

// A folder is a book's scans or their film copy, with a model that has not seen the book.
type folder struct {
	proofread.Volume
	first    corpus.Entry
	improved bool // its pages are as improve left them
	model    *proofread.Model
}

type transcribedPage struct {
	corpus.Entry
	proofread.Transcribed
}

// A pageList lists pages of the shared folder.
type pageList func(shared string) ([]corpus.Entry, error)

func readPages(ctx context.Context, shared string, list pageList, lexicons *lexicon.Set) ([]transcribedPage, error) {
	entries, err := list(shared)
	if err != nil {
		return nil, err
	}
	return harness.Map(ctx, entries, func(e corpus.Entry) (transcribedPage, error) {
		p, err := e.Read()
		if err != nil {
			return transcribedPage{}, err
		}
		lines, err := e.Transcriptions()
		return transcribedPage{e, proofread.Input{Page: p, Reading: lexicons.Read(p)}.Transcribe(lines)}, err
	})
}

func inFolders(pages []transcribedPage) (folders []folder) {
	for _, group := range harness.GroupBy(pages, func(p transcribedPage) string { return p.Folder }) {
		f := folder{Volume: proofread.Volume{Book: group[0].Book}, first: group[0].Entry}
		for _, p := range group {
			f.Pages = append(f.Pages, p.Transcribed)
		}
		folders = append(folders, f)
	}
	return folders
}

// readFolders reads the listed pages. The reading of a page's film copy is its
// other run, and the other way round.
func readFolders(ctx context.Context, shared string, list pageList, lexicons *lexicon.Set) ([]folder, error) {
	pages, err := readPages(ctx, shared, list, lexicons)
	if err != nil {
		return nil, err
	}
	runs := map[string][]*page.Page{}
	leaf := func(p transcribedPage) string { return p.Book + "/" + path.Base(p.Name) }
	for _, p := range pages {
		runs[leaf(p)] = append(runs[leaf(p)], p.Page)
	}
	for i, p := range pages {
		for _, other := range runs[leaf(p)] {
			if other != p.Page {
				pages[i].Others = append(pages[i].Others, other)
			}
		}
	}
	return inFolders(pages), nil
}

// readImproved reads the corpus's pages as improve left them in a folder. The stock
// reading of each page that it replaced is that page's other run, as in a collection.
func readImproved(ctx context.Context, shared string, list pageList, dir string, lexicons *lexicon.Set) ([]folder, error) {
	entries, err := corpus.All(shared)
	if err != nil {
		return nil, err
	}
	stock := map[string]corpus.Entry{}
	for _, e := range entries {
		stock[e.Name] = e
	}
	pages, err := readPages(ctx, shared, readIn(list, dir), lexicons)
	if err != nil {
		return nil, err
	}
	for i, p := range pages {
		if !p.Improved() {
			continue
		}
		replaced, err := stock[p.Name].Read()
		if err != nil {
			return nil, err
		}
		pages[i].Others = []*page.Page{replaced}
	}
	folders := inFolders(pages)
	for i := range folders {
		folders[i].improved = true
	}
	return folders, nil
}

// readIn lists those pages of which a folder has another reading, under the same name.
func readIn(list pageList, dir string) pageList {
	return func(shared string) (found []corpus.Entry, err error) {
		entries, err := list(shared)
		for _, e := range entries {
			e.OCR = filepath.Join(dir, e.Name+".hocr")
			if _, err := os.Stat(e.OCR); err == nil {
				found = append(found, e)
			}
		}
		if err == nil && len(found) == 0 {
			err = fmt.Errorf("%s has no page of the corpus", dir)
		}
		return found, err
	}
}

func volumes(folders []folder) []proofread.Volume {
	all := make([]proofread.Volume, len(folders))
	for i, f := range folders {
		all[i] = f.Volume
	}
	return all
}

// trainFolds returns the folders of one fold, or of all if only is -1, each with a model trained on the other folds.
func trainFolds(ctx context.Context, cache harness.Cache, folders []folder, only int, lexicons *lexicon.Set) ([]folder, error) {
	book := func(f folder) string { return f.Book }
	models, err := harness.CrossValidate(folders, book, func(fold int, others []folder) (*proofread.Model, error) {
		model := new(proofread.Model)
		if only >= 0 && fold != only {
			return model, nil
		}
		file, err := harness.Cached(cache, "word-folds", fmt.Sprint(fold), func() ([]byte, error) {
			trained, err := proofread.Train(ctx, volumes(others), lexicons)
			if err != nil {
				return nil, err
			}
			return json.Marshal(trained)
		})
		if err != nil {
			return nil, err
		}
		return model, json.Unmarshal(file, model)
	})
	if err != nil {
		return nil, err
	}
	var tested []folder
	for i, f := range folders {
		if only < 0 || f.first.Fold == only {
			f.model = models[i]
			tested = append(tested, f)
		}
	}
	return tested, nil
}
