//go:build !headless

package wording

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"catchword/engine/page"
)

func Quoted(text string) string {
	if runes := []rune(text); len(runes) > 120 {
		text = string(runes[:120]) + "…"
	}
	return "“" + text + "”"
}

// Section is some details under a headline, or nothing if there are none.
func Section(headline string, details []string) []string {
	if len(details) == 0 {
		return nil
	}
	return append(append([]string{headline + " (" + Number(len(details)) + "):"}, details...), "")
}

const UnknownMark = "–"

func Percent(share float64) string {
	if !page.Known(share) {
		return UnknownMark
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

// Estimate is Percent for an accuracy. It never rounds up to 100%, which would call a page perfect.
func Estimate(accuracy float64) string {
	if accuracy < 1 {
		accuracy = min(accuracy, 0.99)
	}
	return Percent(accuracy)
}

// FinePercent is for figures in which a tenth of a point matters.
func FinePercent(share float64) string {
	if !page.Known(share) {
		return UnknownMark
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

// Points is a change in a share.
func Points(change float64) string {
	if !page.Known(change) {
		return UnknownMark
	}
	return fmt.Sprintf("%+.1f points", 100*change)
}

// Number groups the digits of a count by thousands.
func Number(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Count is a number with its noun: "1 box", "2 boxes".
func Count(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "x"):
		noun += "es"
	default:
		noun += "s"
	}
	return Number(n) + " " + noun
}

// Counts lists numbers with their nouns, and leaves out those that are 0.
func Counts(all ...Counted) string {
	var parts []string
	for _, c := range all {
		if c.N > 0 {
			parts = append(parts, Count(c.N, c.Noun))
		}
	}
	return strings.Join(parts, ", ")
}

type Counted struct {
	N    int
	Noun string
}

func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// TimeLeft estimates the rest of a job from its pace so far, or is empty while
// it is too early to say.
func TimeLeft(spent time.Duration, done, total int) string {
	if done <= 0 || done >= total || spent < 3*time.Second {
		return ""
	}
	left := time.Duration(float64(spent) * float64(total-done) / float64(done))
	switch {
	case left < 55*time.Second:
		return fmt.Sprintf("about %d s left", int(left.Seconds())/5*5+5)
	case left < 90*time.Minute:
		return fmt.Sprintf("about %.0f min left", left.Minutes())
	default:
		return fmt.Sprintf("about %.0f h left", left.Hours())
	}
}

// Joined puts the parts that are not empty on one line.
func Joined(parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, part)
		}
	}
	return strings.Join(kept, "  ·  ")
}
