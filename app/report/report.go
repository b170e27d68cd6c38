// Package report writes a collection's overview as one HTML file, which holds
// its own charts and pictures, runs no script and fetches nothing.
package report

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"catchword/app"
	"catchword/engine/files"
	"catchword/engine/page"
	"catchword/overlay"
)

// What a report shows at most, so that it stays small whatever the collection.
const (
	worstPages  = 12
	listedBooks = 200
	listedMarks = 500
	listedFails = 100
	pictureSide = 900 // pixels
)

const layers = overlay.Boxes | overlay.Missed

//go:embed report.html
var layout string

type contents struct {
	app.Overview
	Date                        string
	Run                         string
	AccuracyChart, ProblemChart template.URL
	Legend                      []key
	Shown                       []shownPage
	Failures                    []app.Failure
	Sources                     []app.Source   // of the books that were downloaded
	Marked                      []*app.Summary // pages with a status or a note
	Curators                    []curator
	Finished                    []finished
	Start, Now                  float64
	MoreFinished                int
	MoreMarked                  int
	MoreBooks                   int
	MoreFailures                int
}

// A curator is one row of who has done what.
type curator struct {
	Name, Last                           string
	Assigned, Done, Words, Lines, Labels int
}

type finished struct{ Page, By, When string }

func (r *contents) addWork(ctx context.Context, c *app.Collection, progress app.Progress) error {
	work, err := c.Work(ctx, progress)
	when := func(t time.Time) string {
		if t.IsZero() {
			return "–"
		}
		return t.Format("2 January 2006, 15:04")
	}
	for _, s := range work.Curators {
		r.Curators = append(r.Curators, curator{s.Name, when(s.Last), s.Assigned, s.Done, s.Words, s.Lines, s.Labels})
	}
	for _, d := range work.Done {
		r.Finished = append(r.Finished, finished{d.Page, d.Author, when(d.Time)})
	}
	r.Finished, r.MoreFinished = first(r.Finished, listedMarks)
	r.Start, r.Now = work.Start, work.Now
	return err
}

type key struct {
	Before, After string
	Sample        template.URL
}

type shownPage struct {
	*app.Page
	Label   string // the library's
	Picture template.URL
	Size    image.Point
}

// Write writes the report on the pages of a collection surveyed so far.
func Write(ctx context.Context, c *app.Collection, path string, progress app.Progress) error {
	if err := c.CheckOutput(path); err != nil {
		return err
	}
	r := contents{Overview: c.Overview(), Date: time.Now().Format("2 January 2006"), Failures: c.Failures()}
	if runs, current := c.Runs(); len(runs) > 1 {
		r.Run = current
	}
	r.Books, r.MoreBooks = first(r.Books, listedBooks)
	for _, b := range r.Books {
		if s, _, ok := c.Source(b.Name + "/"); ok {
			r.Sources = append(r.Sources, s)
		}
	}
	r.Failures, r.MoreFailures = first(r.Failures, listedFails)
	unmarked := func(s *app.Summary) bool { return s.Status == app.Unmarked && s.Note == "" }
	marked := slices.DeleteFunc(c.Pages(app.Query{Sort: app.ByName}), unmarked)
	slices.SortStableFunc(marked, func(a, b *app.Summary) int { return urgency(b) - urgency(a) })
	r.Marked, r.MoreMarked = first(marked, listedMarks)
	if err := r.addWork(ctx, c, progress); err != nil {
		return err
	}
	r.AccuracyChart = histogram(r.Histogram)
	var err error
	r.ProblemChart, err = problemChart(r.Problems)
	if err != nil {
		return err
	}
	for _, k := range overlay.Legend(layers, 2) {
		r.Legend = append(r.Legend, key{k.Before, k.After, embedded("png", func(w io.Writer) error { return png.Encode(w, k.Sample) })})
	}
	r.Shown, err = worst(ctx, c, progress.Of("Drawing pages"))
	if err != nil {
		return err
	}
	t, err := template.New("report").Funcs(template.FuncMap{
		"percent": percent, "tenths": func(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) },
		"capital": capital, "known": page.Known,
		"commonest": func(ts []app.Tally[app.ProblemKind]) []app.Tally[app.ProblemKind] { return ts[:min(len(ts), 3)] },
	}).Parse(layout)
	if err != nil {
		return err
	}
	return files.WriteAtomic(path, func(w io.Writer) error { return t.Execute(w, r) })
}

// urgency puts pages to check before those with a note, and these before those that are only done.
func urgency(s *app.Summary) int {
	switch {
	case s.Status == app.ToCheck:
		return 2
	case s.Note != "":
		return 1
	}
	return 0
}

func first[T any](all []T, n int) (some []T, more int) {
	return all[:min(len(all), n)], max(len(all)-n, 0)
}

func worst(ctx context.Context, c *app.Collection, progress func(done, total int)) ([]shownPage, error) {
	summaries, _ := first(c.Pages(app.Query{Band: &app.Band{From: 0, To: 1}}), worstPages)
	var shown []shownPage
	for i, s := range summaries {
		p, err := c.Page(ctx, s.Name)
		if err != nil {
			return nil, err
		}
		frame, _ := c.Render(p, layers, app.HeatAccuracy, pictureSide) // blank paper will do
		picture := embedded("jpeg", func(w io.Writer) error { return jpeg.Encode(w, frame, &jpeg.Options{Quality: 80}) })
		_, label, _ := c.Source(p.Name)
		shown = append(shown, shownPage{p, label, picture, frame.Rect.Size()})
		progress(i+1, len(summaries))
	}
	return shown, nil
}

// embedded is a data URL of the image that encode writes, or "" if it cannot.
func embedded(kind string, encode func(io.Writer) error) template.URL {
	var data bytes.Buffer
	if encode(&data) != nil {
		return ""
	}
	return template.URL("data:image/" + kind + ";base64," + base64.StdEncoding.EncodeToString(data.Bytes()))
}

func percent(share float64) string {
	if math.IsNaN(share) {
		return "–"
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

func capital(v fmt.Stringer) string {
	s := v.String()
	return strings.ToUpper(s[:1]) + s[1:]
}
