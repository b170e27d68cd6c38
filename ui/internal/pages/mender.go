//go:build !headless

package pages

import (
	"image"
	"slices"
	"strings"

	"catchword/app"
	"catchword/engine/page"
	"catchword/overlay"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/session"
	"catchword/ui/internal/settings"
	"catchword/ui/internal/shell"
	"catchword/ui/internal/wording"
)

// RoleMenu is the menu of the [Roles].
const RoleMenu = "Structure/Mark the selection as"

// Roles are those that a curator can give, with their keys.
var Roles = []struct {
	Role      page.Role
	Name, Key string
}{
	{page.Body, "Body text", "Y"}, {page.Heading, "Heading", "H"}, {page.Initial, "Initial", "V"}, {page.Table, "Table", "X"},
	{page.Caption, "Caption", "Z"}, {page.Margin, "Marginal note", "E"}, {page.Footnote, "Footnote", "F"},
	{page.RunningHead, "Running head", "U"}, {page.PageNumber, "Page number", "O"}, {page.Signature, "Signature", "Q"},
	{page.Catchword, "Catchword", "W"}, {page.LineNumber, "Line number", "L"},
}

// A Mender changes the structure of the open page.
type Mender struct {
	reviewed map[string]bool // the pages that the review has led to

	pages      *View
	win        *shell.Window
	collection *app.Collection
	folder     *session.Folder
	settings   *settings.Settings
	screen     session.Screen
	notices    *session.Notices
	tasks      *session.Tasks
	open       *session.OpenPage
	selection  *session.Selection
}

func newMender(s *session.Session, pages *View) *Mender {
	return &Mender{
		reviewed: map[string]bool{}, pages: pages, win: s.Win, collection: s.Collection, folder: s.Folder, settings: s.Settings,
		screen: s.Screen, notices: s.Notices, tasks: s.Tasks, open: s.Open, selection: s.Selection,
	}
}

// Shown reports whether the layer of the structure is on.
func (m *Mender) Shown() bool { return m.settings.Layers()&overlay.Structure != 0 }

// Active reports whether there is a structure in view to mend.
func (m *Mender) Active() bool {
	return m.Shown() && m.open.HasBoxes() && m.screen.View() == session.InPages && !m.pages.Text.Editing()
}

// Toggle shows or hides the layer.
func (m *Mender) Toggle() { m.pages.SetLayers(m.settings.Layers() ^ overlay.Structure) }

// GiveRole gives the selected lines a role.
func (m *Mender) GiveRole(role page.Role) {
	if role == page.Table {
		m.Mend(app.MarkTable)
		return
	}
	m.apply(app.Mending{Kind: app.GiveRole, Role: role})
}

// Mend changes the selection, or the page, in a way that needs nothing more.
func (m *Mender) Mend(kind app.MendingKind) { m.apply(app.Mending{Kind: kind}) }

func (m *Mender) apply(change app.Mending) {
	change.Boxes = slices.Clone(m.selection.Boxes())
	if err := m.open.Page().CanMend(change); err != nil {
		m.notices.Say(strings.ToUpper(err.Error()[:1]) + err.Error()[1:] + ".")
		return
	}
	m.selection.Used()
	m.open.Edit("mend", func(p *app.Page) (*app.Page, error) { return m.collection.Mend(p, change) }, nil)
}

// AddEdge starts a new column of a table at the selected word.
func (m *Mender) AddEdge() {
	if m.selection.Last() < 0 {
		m.notices.Say("Select the word of a table that is to start a column.")
		return
	}
	r := m.open.Page().Picture.Box(m.selection.Last())
	at := image.Pt(r.Min.X-2, (r.Min.Y+r.Max.Y)/2)
	m.apply(app.Mending{Kind: app.MoveEdge, From: at, Onto: at})
}

// SelectRegion widens the selection to the regions that it touches.
func (m *Mender) SelectRegion() {
	var boxes []int
	for _, r := range m.open.Page().Regions() {
		var own []int
		for _, run := range r.Runs {
			own = append(own, session.Span(run.First, run.End)...)
		}
		if slices.ContainsFunc(m.selection.Boxes(), func(box int) bool { return slices.Contains(own, box) }) {
			boxes = append(boxes, own...)
		}
	}
	m.selection.Select(boxes...)
}

// edgeAt returns the point of a table's column edge that lies at a place, if one does.
func (m *Mender) edgeAt(at image.Point) (image.Point, bool) {
	for _, e := range m.open.Page().Scene.Edges {
		if top, foot := e[0], e[1]; top.Y <= at.Y && at.Y < foot.Y {
			x := top.X + (foot.X-top.X)*(at.Y-top.Y)/(foot.Y-top.Y)
			if max(x-at.X, at.X-x) <= 2*m.pages.Scan.Slack() {
				return image.Pt(x, at.Y), true
			}
		}
	}
	return at, false
}

// grabs reports whether a drag from a place carries something: a column's edge, or the selection.
func (m *Mender) grabs(at image.Point) bool {
	if !m.Active() {
		return false
	}
	_, onEdge := m.edgeAt(at)
	return onEdge || slices.Contains(m.selection.Boxes(), m.open.Page().Picture.BoxAt(at, m.pages.Scan.Slack()))
}

// drop moves an edge, or reads the selection before the line on whose upper half it is dropped, or after that on whose lower half.
func (m *Mender) drop(from, onto image.Point) {
	if edge, onEdge := m.edgeAt(from); onEdge {
		m.apply(app.Mending{Kind: app.MoveEdge, From: edge, Onto: onto})
		return
	}
	picture := m.open.Page().Picture
	box := picture.BoxAt(onto, picture.Bounds().Dy())
	if box < 0 || slices.Contains(m.selection.Boxes(), box) {
		return
	}
	change := app.Mending{Kind: app.MoveBefore, To: box}
	if r := picture.Box(box); 2*onto.Y > r.Min.Y+r.Max.Y {
		change.Kind = app.MoveAfter
	}
	m.apply(change)
}

// readDrawn reads the area that was just drawn, if the structure is shown.
func (m *Mender) readDrawn() {
	area, lines := m.selection.Drawn(), 0
	if !m.Shown() || m.screen.View() != session.InPages || area.Empty() {
		return
	}
	m.open.Edit("read", func(p *app.Page) (read *app.Page, err error) {
		read, lines, err = m.collection.ReadArea(m.tasks.Ctx, p, area)
		return read, err
	}, func() {
		if lines == 0 {
			m.notices.Say("No print could be read there. Shift+Enter lets you type it.")
			return
		}
		m.notices.Say("Read " + wording.Count(lines, "line") + " that the OCR had missed. Undo takes that back.")
	})
}

// Review opens the page whose structure is most doubtful, among those that are neither mended nor yet reviewed.
func (m *Mender) Review() {
	const leastDoubt = 0.5 // lines that are expected to be wrong
	doubtful := slices.DeleteFunc(m.folder.Scoped().Pages(app.Query{Sort: app.UnsurestFirst}), func(s *app.Summary) bool {
		return m.reviewed[s.Name] || !(s.Unsure >= leastDoubt)
	})
	if len(doubtful) == 0 {
		clear(m.reviewed)
		m.notices.Say("No further page has a doubtful structure. Ctrl+R learns from those that you mended.")
		return
	}
	next := doubtful[0].Name
	m.reviewed[next] = true
	m.screen.Show(session.InPages)
	m.pages.SetLayers(m.settings.Layers() | overlay.Structure)
	m.open.GoTo(next, func() {
		m.notices.Say("The structure of " + next + " is doubtful. Mend it, or confirm it with Alt+C. F6 goes on: " +
			wording.Count(len(doubtful)-1, "page") + " to go.")
	})
}

// paint paints the role of the selection, and a chip for each that it can be given.
func (m *Mender) paint(p *paint.Pen, x, y, width float32) float32 {
	s := m.open.Page()
	own := s.Regions()[s.RegionOf(m.selection.Last())].Role
	p.Caption(x, y+6, "Role of the selected lines")
	at, y := x, y+34
	for _, r := range Roles {
		text := r.Key + "  " + r.Name
		if at+paint.ChipWidth(text) > x+width {
			at, y = x, y+30
		}
		at = p.Chip(at, y, text, r.Role == own, "", func() { m.GiveRole(r.Role) })
	}
	return p.Paragraph(x, y+20, width, "To change the order, drag the selection or press Ctrl+↑ or Ctrl+↓. The Structure menu splits and joins.", paint.Small)
}
