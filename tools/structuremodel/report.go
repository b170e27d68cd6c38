package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"catchword/engine/learn"
	"catchword/engine/page"
	"catchword/engine/structure"
	"catchword/tools/internal/harness"
)

var groups = []struct {
	name string
	has  func(page.Role) bool
}{
	{"furniture", page.Role.IsFurniture}, {"notes", page.Role.IsNote},
	{"headings", func(r page.Role) bool { return r == page.Heading }}, {"tables", func(r page.Role) bool { return r == page.Table }},
	{"line numbers", func(r page.Role) bool { return r == page.LineNumber }},
}

// report gives the F1 of each group of roles, over the lines that were read and have a true role.
func report(model *structure.Model, pages []*known) *harness.Table {
	heads := []string{"set", "pages"}
	for _, g := range groups {
		heads = append(heads, g.name)
	}
	table := harness.NewTable("F1 of roles on held-out pages", heads...)
	for _, set := range harness.GroupBy(pages, func(k *known) string { return k.set }) {
		counts := make([]learn.Confusion, len(groups))
		for _, k := range set {
			for i, role := range model.Find(k.Input).Roles {
				t := k.lineAt(k.Page.Lines[i].Rect)
				if t == nil || len(t.roles) != 1 || t.roles[0] == page.NoRole {
					continue
				}
				for g := range groups {
					counts[g].Add(groups[g].has(role), groups[g].has(t.roles[0]))
				}
			}
		}
		row := []any{set[0].set, len(set)}
		for _, c := range counts {
			row = append(row, c.F1())
		}
		table.Row(row...)
	}
	return table
}

// writeRows writes two files for each OCR reading: with the roles found, and with the true ones.
func writeRows(dir string, model *structure.Model, pages []*known) error {
	err := os.MkdirAll(dir, 0o755)
	for _, set := range harness.GroupBy(pages, func(k *known) string { return k.set }) {
		name := map[string]string{tesseract: "tesseract", otherRun: "run"}[set[0].set]
		if name == "" {
			continue
		}
		found := [][]string{strings.Fields("page x0 y0 x1 y1 text label role doubted")}
		given := [][]string{found[0]}
		for _, k := range set {
			s := model.Find(k.Input)
			verdicts := s.Verdicts()
			for _, i := range s.Lines {
				l, role := k.Page.Lines[i], page.Body
				if t := k.lineAt(l.Rect); t != nil && len(t.roles) > 0 {
					role = t.roles[0]
				}
				row := func(role page.Role) []string {
					cells := strings.Fields(fmt.Sprint(k.name, " ", l.Rect.Min.X, l.Rect.Min.Y, l.Rect.Max.X, l.Rect.Max.Y))
					return append(cells, l.Text, k.Page.LineVerdict(i, verdicts).Label.String(), role.String(), fmt.Sprint(len(s.Doubts) > 0))
				}
				found, given = append(found, row(s.Roles[i])), append(given, row(role))
			}
		}
		err = errors.Join(err, writeCSV(filepath.Join(dir, name+".csv"), found), writeCSV(filepath.Join(dir, name+"-true.csv"), given))
	}
	return err
}

func writeCSV(path string, rows [][]string) error {
	var file bytes.Buffer
	return errors.Join(csv.NewWriter(&file).WriteAll(rows), os.WriteFile(path, file.Bytes(), 0o644))
}
