package main

import (
	"slices"

	"catchword/engine/learn"
	"catchword/engine/page"
	"catchword/engine/structure"
	"catchword/tools/internal/harness"
)

// reportOrder gives the share of pages that are in order as they were read and once they are arranged,
// and how often the order as read is doubted. Transcriptions are arranged without regard to their own order.
func reportOrder(model *structure.Model, pages []*known) *harness.Table {
	table := harness.NewTable("Reading order on held-out pages", "set", "pages", "as read", "arranged", "doubted if wrong", "doubted if right")
	for _, set := range harness.GroupBy(pages, func(k *known) string { return k.set }) {
		var doubted learn.Confusion
		var arranged float64
		for _, k := range set {
			if !slices.ContainsFunc(k.truth, func(t trueLine) bool { return t.order > 0 }) {
				continue
			}
			s, present := model.Find(k.Input), k.Page
			if k.set == transcribed || k.set == typesetSet {
				present = nil
			}
			doubted.Add(len(s.Doubts) > 0, !k.inOrder(k.Page, s))
			again := model.Arrange(k.Input, present)
			right := k.inOrder(again, model.Find(structure.Input{Page: again, Book: k.Book}))
			if right {
				arranged++
			}
		}
		if n := float64(doubted.Total()); n > 0 {
			table.Row(set[0].set, doubted.Total(), harness.Percent(float64(doubted.FP+doubted.TN)/n), harness.Percent(arranged/n),
				harness.Percent(doubted.Recall()), harness.Percent(1-doubted.Swap().Recall()))
		}
	}
	return table
}

// inOrder reports whether the lines of the reading text that were found come in their true order, as score-structure does.
func (k *known) inOrder(p *page.Page, s *structure.Structure) bool {
	const leastOverlap = 0.4
	seen, last := map[*trueLine]bool{}, 0
	for _, i := range s.Lines {
		t := k.lineAt(p.Lines[i].Rect)
		if t == nil || seen[t] || t.order == 0 || s.Roles[i].IsFurniture() || s.Roles[i].IsNote() {
			continue
		}
		if seen[t] = true; page.Overlap(t.rect, p.Lines[i].Rect) >= leastOverlap && !slices.Contains(t.roles, page.Initial) {
			if t.order < last {
				return false
			}
			last = t.order
		}
	}
	return true
}
