//go:build !headless

package session

import (
	"cmp"
	"image"
	"path/filepath"
	"strings"

	"catchword/app"
	"catchword/overlay"
	"catchword/ui/internal/wording"
)

func RunName(name string) string {
	if name == "" || name == "." {
		return "beside the scans"
	}
	return name
}

const RetrainingJob = "Retraining"

func LearnedFrom(t app.Training) string {
	return cmp.Or(wording.Counts(wording.Counted{N: t.Labels, Noun: "label"}, wording.Counted{N: t.Lines, Noun: "line"}),
		wording.Count(t.Pages, "page"))
}

func BandName(b app.Band) string {
	return wording.Number(int(100*b.From+0.5)) + " to " + wording.Percent(b.To)
}

// Surroundings is a box with about so many lines of print above and below it.
func Surroundings(p *overlay.Picture, box, lines int) image.Rectangle {
	margin := max(p.Bounds().Dy()/50, 1) * lines
	return p.Box(box).Inset(-margin)
}

// Span lists the boxes from first up to end.
func Span(first, end int) []int {
	boxes := make([]int, end-first)
	for i := range boxes {
		boxes[i] = first + i
	}
	return boxes
}

func Failures(failed []app.Failure) []string {
	var lines []string
	for _, f := range failed {
		lines = append(lines, f.Page+": "+f.Err.Error())
	}
	return lines
}

const (
	TuningJob = "Tuning"
	OCRJob    = "Running OCR"
)

func ModelName(model string) string {
	return strings.TrimSuffix(strings.TrimSuffix(filepath.Base(model), ".traineddata"), ".reader")
}

func TuningNews(t app.Tuned) string {
	if t.WordsOnly {
		return "It has learned " + wording.Count(t.Trained, "word") + " of the book. Transcribed lines would teach it the type as well."
	}
	if t.Best == 0 {
		return "No checkpoint was better than " + ModelName(t.From) + " itself. More transcribed lines may help."
	}
	start, best := t.Checkpoints[0], t.Checkpoints[t.Best]
	if t.HeldOut > 0 {
		return "Character error went from " + wording.FinePercent(start.Error) + " to " + wording.FinePercent(best.Error) + ", on " +
			wording.Count(t.HeldOut, "line") + " that it had not yet learned."
	}
	return "Confidence went from " + wording.FinePercent(start.Confidence) + " to " + wording.FinePercent(best.Confidence) +
		", and lexicality from " + wording.FinePercent(start.Lexicality) + " to " + wording.FinePercent(best.Lexicality) + "."
}

// AdviceName is a next step as the window's buttons call it.
func AdviceName(a app.Advice) string {
	if a == app.AdviseImproving {
		return "improve"
	}
	return a.String()
}
