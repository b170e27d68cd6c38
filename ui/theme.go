//go:build !headless

package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"catchword/assets/fonts"
)

// A tone is a colour by its use. It has a light and a dark value.
type tone uint8

const (
	none   tone = iota
	paper       // panes
	card        // what is raised on a pane
	well        // what is sunk into one: chips, tracks, fields
	table       // around a scan
	rule        // lines between things
	ink         // text
	faint       // text that explains
	accent      // what is chosen, and the main button
	accentWash
	onAccent
	good
	fair
	fairWash
	poor
	poorWash
	tones
)

// Text in any of the strong tones has a contrast of 4.5 or more on paper,
// except fair, which is for bars only.
var toneValues = [tones][2]uint32{
	paper:      {0xfafaf8, 0x1e2024},
	card:       {0xffffff, 0x272a2f},
	well:       {0xededf0, 0x33373d},
	table:      {0xe1e1df, 0x131417},
	rule:       {0xdadadc, 0x3d4148},
	ink:        {0x1d1f24, 0xe9eaec},
	faint:      {0x5e626b, 0xa2a7b0},
	accent:     {0x2459ad, 0x7fb0ff},
	accentWash: {0xe0eafa, 0x273852},
	onAccent:   {0xffffff, 0x101828},
	good:       {0x00805e, 0x3cc79f},
	fair:       {0xe09a00, 0xf0b53c},
	fairWash:   {0xfdf2dc, 0x3d3420},
	poor:       {0xc43f08, 0xff8a5c},
	poorWash:   {0xfde8df, 0x44281e},
}

func (t tone) in(dark bool) color.RGBA {
	if t == none {
		return color.RGBA{}
	}
	v := toneValues[t][0]
	if dark {
		v = toneValues[t][1]
	}
	return color.RGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 0xff}
}

// colour is the tone in the theme now in use.
func (t tone) colour() color.RGBA {
	return t.in(theme.Color(theme.ColorNameBackground) == color.Color(paper.in(true)))
}

// accuracyTone sorts accuracies into three bands. A figure always stands beside it.
func accuracyTone(accuracy float64) tone {
	switch {
	case accuracy >= 0.9:
		return good
	case accuracy >= 0.6:
		return fair
	default:
		return poor
	}
}

var (
	regularFont = fyne.NewStaticResource("Inter-Regular.otf", fonts.Inter)
	boldFont    = fyne.NewStaticResource("Inter-SemiBold.otf", fonts.InterSemiBold)
	printFont   = fyne.NewStaticResource("Junicode-Regular.otf", fonts.Junicode)
)

// A look is the theme: "light", "dark", or anything else to follow the system.
type look string

var themeTones = map[fyne.ThemeColorName]tone{
	theme.ColorNameBackground:          paper,
	theme.ColorNameButton:              well,
	theme.ColorNameDisabledButton:      well,
	theme.ColorNameError:               poor,
	theme.ColorNameFocus:               accentWash,
	theme.ColorNameForegroundOnPrimary: onAccent,
	theme.ColorNameHyperlink:           accent,
	theme.ColorNameInputBackground:     card,
	theme.ColorNameMenuBackground:      card,
	theme.ColorNameOverlayBackground:   paper,
	theme.ColorNamePlaceHolder:         faint,
	theme.ColorNamePrimary:             accent,
	theme.ColorNameSelection:           accentWash,
	theme.ColorNameSeparator:           rule,
}

func (l look) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch l {
	case "light":
		variant = theme.VariantLight
	case "dark":
		variant = theme.VariantDark
	}
	dark := variant == theme.VariantDark
	if t, ok := themeTones[name]; ok {
		return t.in(dark)
	}
	switch name {
	case theme.ColorNameForeground:
		// Fyne shows a menu's keys with the low byte of 0.95 times this 16-bit
		// alpha. For an opaque colour that is 20%, and for this one 80%.
		c := ink.in(dark)
		c.A = 0xf2
		return c
	case theme.ColorNameInputBorder:
		return color.NRGBA{0xa0, 0xa4, 0xac, 0x58}
	case theme.ColorNameDisabled:
		return color.Gray{0x90}
	case theme.ColorNameScrollBar:
		return color.NRGBA{0x80, 0x84, 0x8c, 0x90}
	case theme.ColorNameScrollBarBackground:
		return color.Transparent
	case theme.ColorNameShadow:
		return color.NRGBA{A: 0x30}
	}
	return theme.DefaultTheme().Color(name, variant)
}

func (look) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Symbol || style.Monospace:
		return theme.DefaultTheme().Font(style)
	case style.Bold:
		return boldFont
	default:
		return regularFont
	}
}

func (look) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

func (look) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return 13
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNameInputRadius:
		return 7
	case theme.SizeNameInlineIcon:
		return 18
	case theme.SizeNameScrollBar:
		return 10
	case theme.SizeNameSeparatorThickness:
		return 1
	}
	return theme.DefaultTheme().Size(name)
}

// A style is a way to set text.
type style struct {
	size  float32
	tone  tone
	bold  bool
	print bool // in the face that has historical characters
}

var (
	body    = style{size: 13, tone: ink}
	strong  = style{size: 13, tone: ink, bold: true}
	muted   = style{size: 13, tone: faint}
	small   = style{size: 11.5, tone: faint}
	heading = style{size: 15, tone: ink, bold: true}
	huge    = style{size: 30, tone: ink, bold: true}
	printed = style{size: 20, tone: ink, print: true}
)

func (s style) in(t tone) style { s.tone = t; return s }

func (s style) sized(size float32) style { s.size = size; return s }

func (s style) font() fyne.Resource {
	if s.print {
		return printFont
	}
	return nil
}

func (s style) measure(text string) fyne.Size {
	size, _ := fyne.CurrentApp().Driver().RenderedTextSize(text, s.size, fyne.TextStyle{Bold: s.bold}, s.font())
	return size
}

func (s style) width(text string) float32 { return s.measure(text).Width }

// drop is how far a line is lowered to look centred. Junicode keeps much room
// below its letters.
func (s style) drop() float32 {
	if s.print {
		return s.size * 0.2
	}
	return 0
}

// leading is the distance between lines of a paragraph.
func (s style) leading() float32 { return float32(int(s.size*1.45 + 0.5)) }
