package overlay

import (
	"image/color"
	"math"
)

// The green leans to blue and the red to orange, after Okabe and Ito's palette,
// so that they differ for people with any common kind of colour blindness.
var (
	textGreen    = color.RGBA{0x00, 0x9e, 0x73, 0xff}
	noiseRed     = color.RGBA{0xd5, 0x45, 0x0a, 0xff}
	doubtGrey    = color.RGBA{0x80, 0x80, 0x80, 0xff}
	missedViolet = color.RGBA{0x7b, 0x4f, 0xd6, 0xff}
	columnBlue   = color.RGBA{0x1f, 0x9b, 0xe0, 0xff}
	selectBlue   = color.RGBA{0x1d, 0x5b, 0xd0, 0xff}
	problemAmber = color.RGBA{0xf0, 0xa0, 0x00, 0xff}
	white        = color.RGBA{0xff, 0xff, 0xff, 0xff}
)

// mix is a with the given share of b.
func mix(a, b color.RGBA, share float64) color.RGBA {
	channel := func(a, b uint8) uint8 { return uint8(float64(a) + (float64(b)-float64(a))*share + 0.5) }
	return color.RGBA{channel(a.R, b.R), channel(a.G, b.G), channel(a.B, b.B), 0xff}
}

// predictionColour runs from red for sure noise through grey to green for sure text.
func predictionColour(pText float64) color.RGBA {
	sure := min(math.Abs(2*pText-1), 1)
	if pText < 0.5 {
		return mix(doubtGrey, noiseRed, sure)
	}
	return mix(doubtGrey, textGreen, sure*sure)
}

// worstHeat is where the heat scale ends. Lines below it are all alike unusable.
const worstHeat = 0.4

// HeatColour is the heatmap's colour for a line's figure from 0 to 1: pale for
// 1, deep for 0.4 and less. Lightness, chroma and hue all run in even steps
// through the OKLCh space, so equal differences look equal.
func HeatColour(figure float64) color.RGBA {
	if math.IsNaN(figure) {
		return color.RGBA{0xdd, 0xdd, 0xdd, 0xff}
	}
	t := min(max((1-figure)/(1-worstHeat), 0), 1)
	return okLCh(0.98-0.26*t, 0.03+0.125*t, (105-135*t)*math.Pi/180)
}

// okLCh converts from the polar form of Ottosson's Oklab to sRGB.
func okLCh(lightness, chroma, hue float64) color.RGBA {
	a, b := chroma*math.Cos(hue), chroma*math.Sin(hue)
	cube := func(x float64) float64 { return x * x * x }
	l := cube(lightness + 0.3963377774*a + 0.2158037573*b)
	m := cube(lightness - 0.1055613458*a - 0.0638541728*b)
	s := cube(lightness - 0.0894841775*a - 1.2914855480*b)
	encode := func(linear float64) uint8 {
		return uint8(255*(1.055*math.Pow(min(max(linear, 0.0031308), 1), 1/2.4)-0.055) + 0.5)
	}
	return color.RGBA{
		encode(4.0767416621*l - 3.3077115913*m + 0.2309699292*s),
		encode(-1.2684380046*l + 2.6097574011*m - 0.3413193965*s),
		encode(-0.0041960863*l - 0.7034186147*m + 1.7076147010*s),
		0xff,
	}
}
