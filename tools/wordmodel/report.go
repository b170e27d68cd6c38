package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"catchword/assets"
	"catchword/assets/corpus"
	"catchword/engine/lexicon"
	"catchword/engine/proofread"
	"catchword/tools/internal/harness"
)

// A report makes the tables of docs/methods/misreadings.md.
type report struct {
	lexicons     *lexicon.Set
	scans, films []folder // of the corpus, cross-validated
	others       []folderSet
}

type folderSet struct {
	name     string
	folders  []folder
	isCorpus bool // its first fold served to set the thresholds
}

func printReport(ctx context.Context, run harness.Run, o options, folders []folder, lexicons *lexicon.Set) error {
	r, err := newReport(ctx, run, o, folders, lexicons)
	if err != nil {
		return err
	}
	for _, section := range []struct {
		name  string
		table func(context.Context) (*harness.Table, error)
	}{
		{"words", r.words}, {"groups", r.groups}, {"thresholds", r.thresholds}, {"suggestions", r.suggestions},
		{"evidence", r.evidence}, {"like", r.like}, {"retraining", r.retraining},
	} {
		if o.tables != "" && !slices.Contains(strings.Split(o.tables, ","), section.name) {
			continue
		}
		table, err := section.table(ctx)
		if err != nil {
			return err
		}
		if err := table.Print(run.Out); err != nil {
			return err
		}
	}
	return nil
}

func newReport(ctx context.Context, run harness.Run, o options, folders []folder, lexicons *lexicon.Set) (*report, error) {
	tested, err := trainFolds(ctx, run.Cache, folders, o.fold, lexicons)
	if err != nil {
		return nil, err
	}
	r := &report{lexicons: lexicons}
	var improved []folder
	for _, f := range tested {
		switch {
		case f.improved:
			improved = append(improved, f)
		case f.first.Film:
			r.films = append(r.films, f)
		default:
			r.scans = append(r.scans, f)
		}
	}
	r.others = append(r.others, folderSet{"improved", improved, true})
	wider, err := readFolders(ctx, run.Shared, corpus.Wider, lexicons)
	if o.fold < 0 {
		r.addSet("wider, shipped model", wider, func(folder) *proofread.Model { return assets.Proofreading() })
	} else {
		r.addSet("wider, the fold's model", wider, func(folder) *proofread.Model { return tested[0].model })
	}
	return r, err
}

func (r *report) addSet(name string, folders []folder, model func(folder) *proofread.Model) {
	for i, f := range folders {
		folders[i].model = model(f)
	}
	r.others = append(r.others, folderSet{name, folders, false})
}

func (r *report) sets() []folderSet {
	all := append([]folderSet{{"scans", r.scans, true}, {"film copies", r.films, true}}, r.others...)
	return slices.DeleteFunc(all, func(set folderSet) bool { return len(set.folders) == 0 })
}

func (r *report) words(ctx context.Context) (*harness.Table, error) {
	t := newWordsTable("p_wrong, cross-validated by book", "pages")
	var whole []checkedWords
	for _, set := range r.sets() {
		words, err := checkFolders(ctx, set.folders, folder.Usual, r.lexicons)
		if err != nil {
			return nil, err
		}
		addWordsRow(t, set.name, words)
		whole = append(whole, words...)
		if set.name == "film copies" {
			addWordsRow(t, "the whole corpus", whole)
		}
	}
	return t, nil
}

var views = []struct {
	name string
	proofread.View
}{
	{"each page alone", proofread.View{Alone: true}},
	{"no confidences", proofread.View{NoConfidence: true}},
	{"plain text", proofread.View{NoPositions: true}},
	{"no lexicon", proofread.View{NoLexicon: true}},
	{"an unknown language", proofread.View{NewLanguage: true}},
	{"an unknown script", proofread.View{NewScript: true}},
	{"one page of plain text in an unknown language", proofread.View{Alone: true, NoPositions: true, NewLanguage: true}},
	{"with the film copy's reading", proofread.View{OtherRuns: true}},
	{"with one line in five corrected", proofread.View{CorrectedLines: 5}},
}

func (r *report) evidence(ctx context.Context) (*harness.Table, error) {
	t := newWordsTable("The same models on the scans, with other evidence", "evidence")
	for _, v := range views {
		words, err := checkFolders(ctx, r.scans, always(v.View), r.lexicons)
		if err != nil {
			return nil, err
		}
		addWordsRow(t, v.name, words)
	}
	return t, nil
}

func (r *report) groups(ctx context.Context) (*harness.Table, error) {
	t := newMendingTable(fmt.Sprintf("Accepting each book's first %d groups", decisions))
	for _, set := range r.sets() {
		folders, err := acceptOffered(ctx, set.folders, r.lexicons)
		if err != nil {
			return nil, err
		}
		addMendingRow(t, set.name, folders)
		var later []mending
		for i, f := range set.folders {
			if set.isCorpus && f.first.Fold > 0 {
				later = append(later, folders[i])
			}
		}
		if len(later) > 0 {
			addMendingRow(t, "  without the first fold", later)
		}
	}
	return t, nil
}

func (r *report) thresholds(ctx context.Context) (*harness.Table, error) {
	t := newMendingTable("The same on the scans, by the least chance of a place")
	thresholds := []float64{0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9}
	lowest := func(proofread.Input) float64 { return thresholds[0] }
	places, err := harness.Map(ctx, r.scans, func(f folder) ([]proofread.Place, error) { return f.suspects(lowest, r.lexicons), nil })
	if err != nil {
		return nil, err
	}
	for _, least := range thresholds {
		var folders []mending
		for i, f := range r.scans {
			folders = append(folders, f.acceptGroups(places[i], least))
		}
		addMendingRow(t, fmt.Sprint("scans, ", least), folders)
	}
	return t, nil
}

func (r *report) suggestions(ctx context.Context) (*harness.Table, error) {
	t := harness.NewTable("Suggestions for wrong words", "pages", "wrong words", "the first is right", "one of the three is")
	for _, set := range r.sets() {
		folders, err := harness.Map(ctx, set.folders, func(f folder) ([4]int, error) { return f.rightSuggestions(r.lexicons), nil })
		if err != nil {
			return nil, err
		}
		var none, first, later int
		for _, byRank := range folders {
			none, first, later = none+byRank[0], first+byRank[1], later+byRank[2]+byRank[3]
		}
		all := none + first + later
		t.Row(set.name, all, harness.Percent(ratio(first, all)), harness.Percent(ratio(first+later, all)))
	}
	return t, nil
}

func (r *report) like(ctx context.Context) (*harness.Table, error) {
	t := newMendingTable(fmt.Sprintf("Accepting what is offered after each of %d corrections on a book's first page", decisions))
	folders, err := harness.Map(ctx, r.scans, func(f folder) (mending, error) { return f.followCorrections(r.lexicons), nil })
	addMendingRow(t, "scans", folders)
	return t, err
}

func (r *report) retraining(ctx context.Context) (*harness.Table, error) {
	t := harness.NewTable("Log loss on a book's other lines, after some are transcribed",
		"pages", "lines", "books", "at first", "with their corrections", "after Retrain", "new model kept", "of those, worse", "by at most")
	for _, set := range append([]folderSet{{"scans", r.scans, true}}, r.others...) {
		for _, lines := range []int{13, 40, 85} {
			all, err := harness.Map(ctx, set.folders, func(f folder) (retrained, error) { return f.retrain(ctx, lines, r.lexicons) })
			if err != nil {
				return nil, err
			}
			all = slices.DeleteFunc(all, func(one retrained) bool { return one.first == nil })
			var first, corrected, after checkedWords
			kept, worse, most := 0, 0, 0.0
			for _, one := range all {
				first, corrected, after = append(first, one.first...), append(corrected, one.corrected...), append(after, one.after...)
				if one.kept {
					kept++
				}
				if added := one.after.logLoss() - one.corrected.logLoss(); added > 0 {
					worse, most = worse+1, max(most, added)
				}
			}
			t.Row(set.name, lines, len(all), first.logLoss(), corrected.logLoss(), after.logLoss(), kept, worse, most)
		}
	}
	return t, nil
}
