package evaluate

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"catchword/app/internal/input"
	"catchword/app/internal/job"
	"catchword/engine/folder"
	"catchword/engine/score"
	"catchword/internal/paths"
)

// A Comparison is one page's OCR against its truth.
type Comparison struct {
	Page string
	score.Result
	Err error
	// Notes tell how the files were read. They come with the first page of a file.
	Notes []string
}

// A pairing is a file of truth and the OCR file of the same pages.
type pairing struct {
	name, truth, ocr string
	err              error
}

// Compare scores OCR against truth: two files, or two folders whose files pair
// by page name. A page of truth without OCR fails; the OCR files without truth
// are returned as unpaired. folding names a preset or a file of rules.
func Compare(
	ctx context.Context, truth, ocr, folding string, jobs int, progress job.Progress,
) (pages iter.Seq[Comparison], unpaired []string, err error) {
	fold, err := score.ParseFolding(folding)
	if err != nil {
		return nil, nil, job.WrongCall("%w", err)
	}
	pairs, unpaired, err := pairUp(ctx, truth, ocr)
	if err != nil {
		return nil, nil, err
	}
	return func(yield func(Comparison) bool) {
		done := 0
		workers := job.NewWorkerLimit(jobs)
		for compared := range job.InOrder(ctx, workers, slices.Values(pairs), func(p pairing) []Comparison { return p.compare(ctx, fold) }) {
			for _, c := range compared {
				if !yield(c) {
					return
				}
			}
			done++
			job.Report(progress, "Comparing", done, len(pairs))
		}
	}, unpaired, nil
}

func pairUp(ctx context.Context, truth, ocr string) (pairs []pairing, unpaired []string, err error) {
	for _, path := range []string{truth, ocr} {
		if _, err := os.Stat(path); err != nil {
			return nil, nil, err
		}
	}
	if paths.IsDir(truth) != paths.IsDir(ocr) {
		return nil, nil, job.WrongCall("compare two files or two folders, not one of each")
	}
	if !paths.IsDir(truth) {
		return []pairing{{name: folder.Name(filepath.Base(ocr)), truth: truth, ocr: ocr}}, nil, nil
	}
	var sides [2]*folder.Folder
	for i, dir := range []string{truth, ocr} {
		f, err := folder.Open(ctx, dir, folder.Options{OCR: dir})
		if err != nil {
			return nil, nil, err
		}
		sides[i] = f
	}
	const transcriptions = "*.gt.txt" // beside OCR, such a file is a page only in its own run
	hasThem := slices.ContainsFunc(sides[0].Runs, func(r folder.Run) bool { return path.Base(r.Name) == transcriptions })
	if hasThem && paths.SameFile(truth, ocr) {
		if sides[0], err = folder.Open(ctx, truth, folder.Options{Run: transcriptions}); err != nil {
			return nil, nil, err
		}
	}
	read, names := map[string]string{}, input.NewResolver(ctx, sides[1])
	for entry := range sides[1].Entries(ctx) {
		if entry.OCR != "" {
			read[entry.Name], unpaired = entry.OCR, append(unpaired, entry.OCR)
		}
	}
	truths := slices.DeleteFunc(slices.Collect(sides[0].Entries(ctx)), func(e folder.Entry) bool { return e.OCR == "" })
	if paths.SameFile(truth, ocr) && slices.ContainsFunc(truths, func(e folder.Entry) bool { return e.Truth != "" }) {
		truths = slices.DeleteFunc(truths, func(e folder.Entry) bool { return e.Truth == "" })
	}
	paired, tagged := map[string]bool{}, byUntaggedName(read, truths)
	for _, entry := range truths {
		name, _ := names.FindFile(entry.Name, truth, "")
		p := pairing{name: name, truth: cmp.Or(entry.Truth, entry.OCR), ocr: read[name]}
		switch others := tagged[entry.Name]; {
		case p.ocr != "" && (len(others) == 0 || !paths.SameFile(p.truth, p.ocr)):
		case len(others) == 0:
			p.err = fmt.Errorf("%s: %s has no OCR file of that name", p.truth, ocr)
		case len(others) == 1:
			p.ocr = others[0]
		default:
			p.err = fmt.Errorf("%s has several readings, %s: put each model's in a folder of its own", p.truth, strings.Join(others, " and "))
		}
		paired[p.ocr], paired[p.truth] = true, true
		pairs = append(pairs, p)
	}
	if len(pairs) == 0 && ctx.Err() == nil {
		return nil, nil, fmt.Errorf("%s has no transcriptions to compare with", truth)
	}
	return pairs, slices.DeleteFunc(unpaired, func(path string) bool { return paired[path] }), ctx.Err()
}

// byUntaggedName lists the files of pages such as l0.frak2021 under each name that theirs goes on from, here l0.
// What follows must have a letter, and the page must have no truth of its own.
func byUntaggedName(files map[string]string, truths []folder.Entry) map[string][]string {
	files, tagged := maps.Clone(files), map[string][]string{}
	for _, e := range truths {
		delete(files, e.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		for at := strings.LastIndexByte(name, '/') + 1; at < len(name); at++ {
			if name[at] == '.' && strings.ContainsFunc(name[at:], unicode.IsLetter) {
				tagged[name[:at]] = append(tagged[name[:at]], files[name])
			}
		}
	}
	return tagged
}

func (p pairing) compare(ctx context.Context, fold score.Folding) []Comparison {
	var texts [2][]string
	var notes []string
	for i, path := range []string{p.truth, p.ocr} {
		if p.err != nil {
			break
		}
		var own []string
		texts[i], own, p.err = folder.Comparable(ctx, path)
		for _, note := range slices.Compact(own) {
			notes = append(notes, path+": "+note)
		}
	}
	if paths.SameFile(p.truth, p.ocr) {
		notes = append(notes, p.truth+" is compared with itself")
	}
	if p.err != nil {
		return []Comparison{{Page: p.name, Err: p.err}}
	}
	compared := make([]Comparison, max(len(texts[0]), len(texts[1]), 1))
	compared[0].Notes = notes
	for i := range compared {
		c := &compared[i]
		c.Page = p.name
		if i > 0 {
			c.Page += "#" + strconv.Itoa(i+1)
		}
		if i < len(texts[0]) && i < len(texts[1]) {
			c.Result = score.Compare(texts[0][i], texts[1][i], fold)
		} else {
			c.Err = fmt.Errorf("%s has %s, but %s has %d", p.truth, job.Count(len(texts[0]), "page", "pages"), p.ocr, len(texts[1]))
		}
	}
	return compared
}
