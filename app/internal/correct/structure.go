package correct

import (
	"errors"
	"fmt"

	"catchword/app/internal/assess"
	"catchword/engine/page"
	"catchword/engine/structure"
	"catchword/labels"
)

var mendingNames = map[structure.MendingKind]string{
	structure.MoveEarlier: "Move earlier", structure.MoveLater: "Move later", structure.MoveBefore: "Move", structure.MoveAfter: "Move",
	structure.SplitLine: "Split line", structure.JoinLines: "Join lines", structure.SplitRegion: "Split region",
	structure.JoinRegions: "Join regions", structure.MarkTable: "Mark table", structure.MoveEdge: "Move column edge",
	structure.OrderAsFound: "Order the page", structure.KeepOrder: "Confirm order", structure.Unmend: "Reset structure",
}

// Mend changes the structure of a page, as one step to undo.
func (e *Editor) Mend(shown *assess.Result, m structure.Mending) (*assess.Result, error) {
	return e.edit(shown, func(s sight) (labels.Action, error) {
		p := s.now
		a := labels.Action{Name: mendingNames[m.Kind]}
		if m.Kind == structure.GiveRole {
			a.Name = "Mark as " + m.Role.String()
		}
		if s.reread() {
			return a, errors.New("the page has another reading now; select its lines again")
		}
		marks, err := p.Structure.Mend(m)
		if err != nil {
			return a, fmt.Errorf("page %s: %w", p.Name, err)
		}
		a.PutMarks = []labels.Mark{{Page: p.Name, Key: assess.StructureMark, Value: marks.String()}}
		return a, nil
	})
}

// AddRead stores a machine's reading of print that the OCR missed, as one step to undo.
func (e *Editor) AddRead(p *assess.Result, lines []page.Transcription) (*assess.Result, error) {
	return e.edit(p, func(s sight) (labels.Action, error) {
		marks := s.now.StructureInput().Marks.WithRead(p.OCR, lines)
		mark := labels.Mark{Page: p.Name, Key: assess.StructureMark, Value: marks.String()}
		return labels.Action{Name: "Read missed print", PutMarks: []labels.Mark{mark}}, nil
	})
}
