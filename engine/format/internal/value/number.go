// Package value reads and spells the numbers, points and strings that OCR files
// of every format hold. A value that makes no sense becomes "unknown" and never
// an error, so that one bad word does not cost its page.
package value

import (
	"math"
	"strconv"
	"strings"

	"catchword/engine/page"
)

// Number reads a decimal number, also one with a decimal comma, and returns
// page.Unknown for anything else.
func Number(s string) float64 {
	n := 0
	for i := 0; i < len(s) && i < 9 && IsDigit(s[i]); i++ {
		n = n*10 + int(s[i]-'0')
		if i == len(s)-1 {
			return float64(n)
		}
	}
	if s == "" {
		return page.Unknown()
	}
	v, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(s), ",", ".", 1), 64)
	if err != nil || math.IsInf(v, 0) {
		return page.Unknown()
	}
	return v
}

// MaxCoordinate keeps sums and areas of boxes clear of overflow.
const MaxCoordinate = 1 << 28

// Coordinate rounds halves up. An unknown value is 0.
func Coordinate(v float64) int {
	if !page.Known(v) {
		return 0
	}
	return int(math.Floor(max(-MaxCoordinate, min(v, MaxCoordinate)) + 0.5))
}

// Size reads a width or height, which is 0 if it makes no sense.
func Size(s string) int { return max(0, Coordinate(Number(s))) }

// Share turns a confidence out of scale into one out of 1. A value outside the
// scale is a producer's way of giving none.
func Share(v, scale float64) float64 {
	if v >= 0 && v <= scale {
		return v / scale
	}
	return page.Unknown()
}

// Mean is the mean of the confidences, or page.Unknown if there are none.
func Mean(confidences []float32) float64 {
	sum := 0.0
	for _, c := range confidences {
		sum += float64(c)
	}
	return sum / float64(len(confidences))
}

// IsDigit reports whether c is an ASCII digit.
func IsDigit(c byte) bool { return c >= '0' && c <= '9' }

// IsTrue reads a boolean of XML Schema.
func IsTrue(s string) bool { return s == "true" || s == "1" }

// Decimal writes a confidence out of scale to four digits, or "" if unknown.
func Decimal(confidence, scale float64) string {
	if !page.Known(confidence) {
		return ""
	}
	return strconv.FormatFloat(math.Round(max(0, min(confidence, 1))*1e4)*scale/1e4, 'f', -1, 64)
}

// True spells a flag that is left out unless it is set.
func True(set bool) string {
	if set {
		return "true"
	}
	return ""
}
