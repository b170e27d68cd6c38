package improve

import (
	"image"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"catchword/engine/page"
	"catchword/engine/structure"
)

// The judge knows a line only by itself, and a figure or a letter alone looks like dirt to it. The page's structure shows
// which of those are print. It also gives the order.

// arrange returns a reading in the order of its structure, with the short print of its draft that the judge dropped.
// The present order stays unless the new one is shown to be better.
func arrange(read *page.Page, d Draft, present Present) *page.Page {
	old, _ := present.cleaned()
	whole := withShortPrint(withoutRivalsOfCells(WithinFrame(read, nil), old), old, WithinFrame(d.Page, nil))
	return structure.Shipped().Arrange(structure.Input{Page: withFigures(withoutLeaders(whole))}, old)
}

// withoutRivalsOfCells drops the new words that differ from a number in a table of the present reading, and are not
// clearly surer. No lexicon can tell which of two numbers is right, so the judge cannot either.
func withoutRivalsOfCells(read, old *page.Page) *page.Page {
	const surerBy, unstated = 0.1, 0.88 // the second stands for a confidence that the present reading does not give
	var numbers []page.Box
	for _, r := range structure.Shipped().Find(structure.Input{Page: old}).Regions {
		for _, run := range r.Runs {
			if words := old.Boxes[run.First:run.End]; r.Cell.Table > 0 && isNumber(textOf(words)) && isShortPrint(r, words) {
				numbers = append(numbers, words...)
			}
		}
	}
	rest, _ := read.Without(func(box int) bool {
		w := read.Boxes[box]
		return slices.ContainsFunc(numbers, func(n page.Box) bool {
			if !page.Known(n.Confidence) {
				n.Confidence = unstated
			}
			return coveredBy(w, []page.Box{n}) && n.Text != w.Text && (!isNumber(w.Text) || w.Confidence < n.Confidence+surerBy)
		})
	})
	return rest
}

func isNumber(text string) bool {
	return strings.ContainsFunc(text, unicode.IsDigit) && !strings.ContainsFunc(text, unicode.IsLetter)
}

// withShortPrint adds to a reading the cells, initials and numbers that it lacks and one of some others has.
// Where several have one, the first is taken.
func withShortPrint(read *page.Page, others ...*page.Page) *page.Page {
	type found struct {
		line  page.Line
		words []page.Box
	}
	var short []found
	for _, other := range others {
		for _, r := range structure.Shipped().Find(structure.Input{Page: other}).Regions {
			for _, run := range r.Runs {
				if words := other.Boxes[run.First:run.End]; isShortPrint(r, words) || isSidewaysPrint(other, run) {
					short = append(short, found{other.Lines[run.Line], words})
				}
			}
		}
	}
	whole := read.Rebuild(func(to *page.Page, i int) { to.CopyLine(read, i) })
	whole.AddBlock("", image.Rectangle{})
	for i, f := range short {
		f.line.ID, f.line.Baseline = "short_"+strconv.Itoa(i+1), nil
		whole.AddReworded(f.line, slices.DeleteFunc(slices.Clone(f.words), func(w page.Box) bool { return coveredBy(w, whole.Boxes) }))
	}
	for i := range whole.Boxes {
		whole.Boxes[i].ID = ""
	}
	whole.Finish()
	return whole
}

// isShortPrint reports whether some words of a region are surely print, by their place and their reading.
func isShortPrint(r structure.Region, words []page.Box) bool {
	const sureCell, sureAlone = 0.3, 0.7 // confidences
	text, confidence := textOf(words), page.MeanConfidence(words)
	switch r.Role {
	case page.Table:
		return strings.ContainsFunc(text, isAlphanumeric) && !(confidence < sureCell)
	case page.LineNumber, page.PageNumber:
		return isNumber(text) && confidence >= sureAlone
	case page.Initial:
		letters := []rune(text)
		return len(letters) == 1 && unicode.IsUpper(letters[0]) && confidence >= sureAlone
	}
	return false
}

// isSidewaysPrint reports whether a run is a line across the others that was read with confidence. The judge has met few.
func isSidewaysPrint(p *page.Page, run structure.Run) bool {
	const sure, shortest = 0.85, 4
	words := p.Boxes[run.First:run.End]
	longest := slices.MaxFunc(p.Lines, func(a, b page.Line) int { return len(a.Text) - len(b.Text) })
	return page.LineFrame{Angle: p.Lines[run.Line].Angle - longest.Angle}.Sideways() &&
		page.MeanConfidence(words) >= sure && len(textOf(words)) >= shortest
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// figures are those that letters are mistaken for.
var figures = strings.NewReplacer("O", "0", "o", "0", "I", "1", "l", "1", "S", "5", "G", "6", "Q", "9", "q", "9", "g", "9")

// withFigures reads as numbers the unsure cells of a column of numbers. Alone in its cell, a figure has no word to tell it from a letter.
func withFigures(p *page.Page) *page.Page {
	const sure, mostly = 0.8, 0.6
	columns := map[[2]int][]int{}
	for _, r := range structure.Shipped().Find(structure.Input{Page: p}).Regions {
		if run := r.Runs[0]; r.Cell.Table > 0 && len(r.Runs) == 1 && run.End == run.First+1 {
			at := [2]int{r.Cell.Table, r.Cell.Column}
			columns[at] = append(columns[at], run.First)
		}
	}
	boxes := slices.Clone(p.Boxes)
	for _, cells := range columns {
		others := slices.DeleteFunc(slices.Clone(cells), func(b int) bool { return isNumber(boxes[b].Text) })
		for _, b := range others {
			if w := &boxes[b]; float64(len(others)) <= (1-mostly)*float64(len(cells)) && w.Confidence < sure && isNumber(figures.Replace(w.Text)) {
				w.Alternatives = []page.Alternative{{Text: w.Text, Probability: w.Confidence}}
				w.Text = figures.Replace(w.Text)
			}
		}
	}
	return p.Rebuild(func(to *page.Page, i int) { to.AddReworded(p.Lines[i], boxes[p.Lines[i].First:p.Lines[i].End]) })
}

// withoutLeaders drops the lines that are only a row of dots.
func withoutLeaders(p *page.Page) *page.Page {
	rest, _ := p.Without(func(box int) bool {
		text := p.Lines[p.Boxes[box].Line].Text
		return strings.Count(text, ".") > 2 && !strings.ContainsFunc(text, isAlphanumeric)
	})
	return rest
}
