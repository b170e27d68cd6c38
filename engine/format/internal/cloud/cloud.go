// Package cloud reads the JSON of three services: Google Cloud Vision, Azure (Read
// and Document Intelligence) and Amazon Textract. Their text is always a machine's.
package cloud

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"

	"catchword/engine/format/internal/codec"
	"catchword/engine/format/internal/draft"
	"catchword/engine/format/internal/markup"
	"catchword/engine/format/internal/value"
	"catchword/engine/page"
)

// relativeSize is the width and height given to a page whose boxes are shares of it.
const relativeSize = 10_000

// maxObjects bounds the memory that decoding takes. A page of Vision, the wordiest, has about 20,000.
const maxObjects = 4_000_000

// hasKey reports whether a file starts as JSON and names one of the keys, which
// are given in lower case, in any spelling.
func hasKey(h codec.Head, keys ...string) bool {
	text := strings.TrimLeft(h.Text[:min(len(h.Text), codec.HeadLength)], " \t\r\n\ufeff")
	if !strings.HasPrefix(text, "{") && !strings.HasPrefix(text, "[") {
		return false
	}
	text = strings.ToLower(strings.ReplaceAll(text, "_", ""))
	return slices.ContainsFunc(keys, func(key string) bool { return strings.Contains(text, `"`+key+`"`) })
}

// decode reads one response, a list of them, or several end to end. Python's
// clients save keys in snake case, so underscores in keys do not count.
func decode[T any](source string) ([]T, error) {
	if strings.Count(source, "{")+strings.Count(source, ",")/4 > maxObjects {
		return nil, fmt.Errorf("the file has more than the limit of %d million objects", maxObjects/1_000_000)
	}
	decoder := json.NewDecoder(bytes.NewReader(withoutUnderscores(strings.TrimPrefix(source, "\ufeff"))))
	isList := strings.HasPrefix(strings.TrimLeft(source, " \t\r\n\ufeff"), "[")
	if isList {
		_, _ = decoder.Token() // the bracket that was just seen
	}
	var all []T
	for decoder.More() {
		if len(all) == draft.MaxPages {
			return nil, draft.ErrPages
		}
		var one T
		if err := decoder.Decode(&one); err != nil {
			return nil, explain(err)
		}
		all = append(all, one)
	}
	if _, err := decoder.Token(); err != nil && (isList || err != io.EOF) {
		return nil, explain(err)
	}
	return all, nil
}

func explain(err error) error {
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("the JSON has an unexpected %s at %q", wrong.Value, wrong.Field)
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return markup.ErrCutOff
	}
	return fmt.Errorf("the JSON is damaged: %w", err)
}

func withoutUnderscores(source string) []byte {
	out := make([]byte, 0, len(source))
	for {
		start := strings.IndexByte(source, '"')
		if start < 0 {
			return append(out, source...)
		}
		end := start + 1
		for end < len(source) && source[end] != '"' {
			if source[end] == '\\' {
				end++
			}
			end++
		}
		end = min(end+1, len(source))
		text := source[:end]
		source = source[end:]
		if strings.HasPrefix(strings.TrimLeft(source, " "), ":") {
			text = strings.ReplaceAll(text, "_", "")
		}
		out = append(out, text...)
	}
}

type point struct{ X, Y float64 }

// A polygon starts at the top left corner of its text and runs clockwise. It is
// written as a list of points or as a list of their numbers.
type polygon []point

// UnmarshalJSON reads either form.
func (p *polygon) UnmarshalJSON(data []byte) error {
	if bytes.IndexByte(data, '{') >= 0 {
		return json.Unmarshal(data, (*[]point)(p))
	}
	var numbers []float64
	err := json.Unmarshal(data, &numbers)
	for i := 1; i < len(numbers); i += 2 {
		*p = append(*p, point{numbers[i-1], numbers[i]})
	}
	return err
}

func (p polygon) scaled(x, y float64) []image.Point {
	points := make([]image.Point, len(p))
	for i, at := range p {
		points[i] = image.Pt(value.Coordinate(at.X*x), value.Coordinate(at.Y*y))
	}
	return points
}

// lineIn returns a line with the place of a polygon, turned as its top edge is.
func lineIn(corners []image.Point) page.Line {
	l := page.Line{Rect: page.Enclosing(corners), Outline: value.Outline(corners), Author: page.Machine, Confidence: page.Unknown()}
	if len(corners) == 4 {
		l.Angle = page.LineFrame{Angle: page.AngleOf(corners[:2])}.Square().Angle
	}
	return l
}

func confidence(stated *float64, scale float64) float64 {
	if stated == nil {
		return page.Unknown()
	}
	return value.Share(*stated, scale)
}

// A book collects the pages of a file.
type book struct {
	drafts  []*draft.Draft
	numbers []int // by page: its number in the document that the service read, from 1; 0 if the file does not say
}

func (b *book) add(engine string, number int, fill func(*draft.Draft)) error {
	if len(b.drafts) == draft.MaxPages {
		return draft.ErrPages
	}
	d := draft.New(draft.Span{})
	d.Engine, d.Frame = engine, len(b.drafts)
	fill(d)
	b.drafts, b.numbers = append(b.drafts, d), append(b.numbers, number)
	return d.Done()
}

// pages gives each page the frame that its number names, unless numbers are missing
// or repeat, as they do in a list of responses to single images. A reply without pages is one without words.
func (b *book) pages(engine string) ([]*draft.Draft, error) {
	if len(b.drafts) == 0 {
		err := b.add(engine, 0, func(*draft.Draft) {})
		return b.drafts, err
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(b.numbers)))
	if len(distinct) == len(b.numbers) && distinct[0] > 0 && distinct[len(distinct)-1] <= draft.MaxPages {
		for i, d := range b.drafts {
			d.Frame = b.numbers[i] - 1
		}
	}
	return b.drafts, nil
}
