//go:build !headless

package settings

import (
	"catchword/app"
	"catchword/overlay"
	"catchword/ui/internal/command"
	"catchword/ui/internal/paint"
	"catchword/ui/internal/wording"
)

const OrderMenu = "View/Sort pages"

var Orders = []string{
	app.WorstFirst: "Worst first", app.BestFirst: "Best first", app.ByName: "Page order",
	app.NoisiestFirst: "Most noise", app.MostMissedFirst: "Most missed", app.MostGainFirst: "Most gain",
	app.UnsurestFirst: "Doubtful structure",
}

var Layers = []struct {
	Layer       overlay.Layers
	Name, About string
}{
	{overlay.Boxes, "Boxes", "Text is green. Noise is red and has an outline. The surer the model, the stronger the colour. Your own " +
		"labels have a tab at their corner."},
	{overlay.Heatmap, "Heatmap", "The darker a line, the worse it was read."},
	{overlay.Missed, "Missed text", "Print that no box covers. Drag around a line of it to transcribe it."},
	{overlay.Columns, "Columns", "The edges of the columns of text. Boxes outside them are more likely to be noise."},
}

const HeatMenu = "View/Heatmap shows"

var Heats = []struct{ Name, About string }{
	app.HeatAccuracy:   {"Estimated accuracy", "The share of each line's characters that are likely to be right."},
	app.HeatConfidence: {"Confidence", wording.AboutConfidence},
	app.HeatLexicality: {"Lexicality", wording.AboutLexicality},
}

const (
	StrategyMenu = "Line/Choose lines by"
	GoalMenu     = "Line/Aim for"
)

type Strategy struct{ ID, Name, About string }

var Strategies = []Strategy{
	{"mixed", "Doubtful and varied",
		"Poorly read lines and random ones, spread over the pages, and with characters that you have not yet transcribed."},
	{"low", "Lowest confidence", "The lines that the OCR was least sure of."},
	{"high", "Highest confidence", "The lines that the OCR was surest of. They are the quickest to check."},
	{"random", "At random", "Lines drawn by lot from all pages."},
	{"consecutive", "In reading order", "One line after the other, from the first page."},
}

var Goals = []int{42, 85, 170, 400}

// PaintHeatChip says what the heatmap shows, and offers the other figures.
func PaintHeatChip(p *paint.Pen, x, y float32, h app.Heat, commands *command.Table) float32 {
	return p.MenuChip(x, y, Heats[h].Name, false, "What the heatmap shows. "+Heats[h].About, commands.Submenu(HeatMenu))
}
