package assess

import (
	"image"
	"slices"

	"catchword/app/internal/place"
	"catchword/engine/page"
	"catchword/engine/structure"
	"catchword/overlay"
)

// A PrintedLine is one line of the page as it is published: a line of a region, or a row of a table.
type PrintedLine struct {
	TextLine           // of its first run, or of missed print
	Role     page.Role // none for missed print
	Opens    bool      // it is the first of its region or table
	Columns  int       // of its table, or 0
	Runs     []PrintedRun
}

// A PrintedRun is some boxes of one line of the OCR.
type PrintedRun struct {
	Line, First, End int
	Role             page.Role // an initial and a line number stand in the line that they belong to
	Column           int       // in a table
}

// RunWords returns a run's words as they now stand.
func (p *Page) RunWords(r PrintedRun) []place.Word {
	return slices.DeleteFunc(p.LineWords(r.Line), func(w place.Word) bool { return w.First < r.First || w.First >= r.End })
}

// Printed returns the page as it is published: the furniture at its head, the reading text with its
// captions, the notes, and the furniture at its foot. Missed print follows the line that it is read after.
func (p *Page) Printed() []PrintedLine {
	var head, text, notes, foot []PrintedLine
	var numbers []structure.Region
	for i, r := range p.Regions() {
		switch {
		case r.Role == page.LineNumber && r.Beside >= 0:
			numbers = append(numbers, r)
		case r.Cell.Table > 0:
			text = withCell(text, r, p.Regions()[max(i-1, 0)].Cell, i == 0)
		case r.Role.IsNote():
			notes = withRegion(notes, r)
		case r.Role.IsFurniture() && 2*r.Rect.Min.Y < p.OCR.Bounds().Dy() && (p.OCR.Placed() || len(text) == 0):
			head = withRegion(head, r)
		case r.Role.IsFurniture():
			foot = withRegion(foot, r)
		default:
			text = withRegion(text, r)
		}
	}
	for _, r := range numbers {
		if i := slices.IndexFunc(text, func(l PrintedLine) bool { return l.Has(r.Beside) }); i >= 0 {
			text[i].Runs = append(text[i].Runs, runsOf(r)...)
		}
	}
	return p.withMissed(slices.Concat(head, text, notes, foot))
}

// Has reports whether a box stands in the line.
func (l PrintedLine) Has(box int) bool {
	return slices.ContainsFunc(l.Runs, func(r PrintedRun) bool { return r.First <= box && box < r.End })
}

func runsOf(r structure.Region) (runs []PrintedRun) {
	for _, run := range r.Runs {
		runs = append(runs, PrintedRun{run.Line, run.First, run.End, r.Role, r.Cell.Column})
	}
	return runs
}

func withRegion(lines []PrintedLine, r structure.Region) []PrintedLine {
	for i, run := range runsOf(r) {
		n := len(lines)
		afterInitial := i == 0 && n > 0 && lines[n-1].Role == page.Initial
		if !r.Runs[i].Joined && !afterInitial {
			lines = append(lines, PrintedLine{TextLine: TextLine{Line: run.Line, Rect: r.Runs[i].Rect}, Opens: i == 0})
		}
		last := &lines[len(lines)-1]
		last.Role, last.Runs = r.Role, append(last.Runs, run)
	}
	return lines
}

func withCell(lines []PrintedLine, r structure.Region, before page.Cell, first bool) []PrintedLine {
	opens := first || len(lines) == 0 || before.Table != r.Cell.Table
	if opens || before.Row != r.Cell.Row {
		lines = append(lines, PrintedLine{TextLine: TextLine{Line: r.Runs[0].Line, Rect: r.Rect}, Role: page.Table, Opens: opens})
	}
	last := &lines[len(lines)-1]
	last.Runs = append(last.Runs, runsOf(r)...)
	columns := r.Cell.Column + r.Cell.Columns
	if n := len(lines); !last.Opens {
		columns = max(columns, lines[n-2].Columns)
	}
	for i := len(lines) - 1; i >= 0 && lines[i].Columns < columns; i-- {
		if lines[i].Columns = columns; lines[i].Opens {
			break
		}
	}
	return lines
}

// withMissed adds the lines that are none of the OCR's.
func (p *Page) withMissed(lines []PrintedLine) []PrintedLine {
	at, after := 0, -1
	for _, l := range p.TextLines() {
		if l.Line >= 0 {
			at, after = -1, l.Line
			continue
		}
		if at < 0 {
			at = slices.IndexFunc(lines, func(printed PrintedLine) bool { return printed.Has(p.OCR.Lines[after].End - 1) }) + 1
		}
		lines, at = slices.Insert(lines, at, PrintedLine{TextLine: l}), at+1
	}
	return lines
}

// drawnRegions returns the regions without their noise, and with each table as one.
func (p *Page) drawnRegions(picture *overlay.Picture) (drawn []overlay.Region) {
	table := 0
	for _, r := range p.Regions() {
		one := overlay.Region{Role: r.Role, ByHand: r.ByHand}
		if r.Cell.Table > 0 && r.Cell.Table == table {
			one, drawn = drawn[len(drawn)-1], drawn[:len(drawn)-1]
		}
		for _, run := range r.Runs {
			var line image.Rectangle
			for b := run.First; b < run.End; b++ {
				if p.Verdicts[b].Label != page.Noise {
					line = line.Union(picture.Box(b))
				}
			}
			one.Lines, one.Rect = append(one.Lines, line), one.Rect.Union(line)
		}
		if !one.Rect.Empty() {
			drawn, table = append(drawn, one), r.Cell.Table
		}
	}
	return drawn
}
