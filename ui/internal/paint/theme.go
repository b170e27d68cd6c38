//go:build !headless

package paint

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"catchword/assets/fonts"
)

// A Tone is a colour by its use. It has a light and a dark value.
type Tone uint8

const (
	None     Tone = iota
	Paper         // panes
	Card          // what is raised on a pane
	Well          // what is sunk into one: chips, tracks, fields
	Backdrop      // around a scan
	Rule          // lines between things
	Ink           // text
	Faint         // text that explains
	Accent        // what is chosen, and the main button
	AccentWash
	OnAccent
	Good
	GoodWash
	Fair
	FairWash
	Poor
	PoorWash
	tones
)

// Text in any of the strong tones has a contrast of 4.5 or more on paper,
// except fair, which is for bars only.
var toneValues = [tones][2]uint32{
	Paper:      {0xfafaf8, 0x1e2024},
	Card:       {0xffffff, 0x272a2f},
	Well:       {0xededf0, 0x33373d},
	Backdrop:   {0xe1e1df, 0x131417},
	Rule:       {0xdadadc, 0x3d4148},
	Ink:        {0x1d1f24, 0xe9eaec},
	Faint:      {0x5e626b, 0xa2a7b0},
	Accent:     {0x2459ad, 0x7fb0ff},
	AccentWash: {0xe0eafa, 0x273852},
	OnAccent:   {0xffffff, 0x101828},
	Good:       {0x00805e, 0x3cc79f},
	GoodWash:   {0xd9f2e8, 0x1c3d33},
	Fair:       {0xe09a00, 0xf0b53c},
	FairWash:   {0xfdf2dc, 0x3d3420},
	Poor:       {0xc43f08, 0xff8a5c},
	PoorWash:   {0xfde8df, 0x44281e},
}

func (t Tone) In(dark bool) color.RGBA {
	if t == None {
		return color.RGBA{}
	}
	v := toneValues[t][0]
	if dark {
		v = toneValues[t][1]
	}
	return color.RGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 0xff}
}

// Colour is the tone in the theme now in use.
func (t Tone) Colour() color.RGBA {
	return t.In(theme.Color(theme.ColorNameBackground) == color.Color(Paper.In(true)))
}

// AccuracyTone sorts accuracies into three bands. A figure always stands beside it.
func AccuracyTone(accuracy float64) Tone {
	switch {
	case accuracy >= 0.9:
		return Good
	case accuracy >= 0.6:
		return Fair
	default:
		return Poor
	}
}

var (
	regularFont = fyne.NewStaticResource("Inter-Regular.otf", fonts.Inter)
	boldFont    = fyne.NewStaticResource("Inter-SemiBold.otf", fonts.InterSemiBold)
	printFont   = fyne.NewStaticResource("Junicode-Regular.otf", fonts.Junicode)
)

// A Theme is the theme: "light", "dark", or anything else to follow the system.
type Theme string

var themeTones = map[fyne.ThemeColorName]Tone{
	theme.ColorNameBackground:          Paper,
	theme.ColorNameButton:              Well,
	theme.ColorNameDisabledButton:      Well,
	theme.ColorNameError:               Poor,
	theme.ColorNameFocus:               AccentWash,
	theme.ColorNameForegroundOnPrimary: OnAccent,
	theme.ColorNameHyperlink:           Accent,
	theme.ColorNameInputBackground:     Card,
	theme.ColorNameMenuBackground:      Card,
	theme.ColorNameOverlayBackground:   Paper,
	theme.ColorNamePlaceHolder:         Faint,
	theme.ColorNamePrimary:             Accent,
	theme.ColorNameSelection:           AccentWash,
	theme.ColorNameSeparator:           Rule,
}

func (l Theme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch l {
	case "light":
		variant = theme.VariantLight
	case "dark":
		variant = theme.VariantDark
	}
	dark := variant == theme.VariantDark
	if t, ok := themeTones[name]; ok {
		return t.In(dark)
	}
	switch name {
	case theme.ColorNameForeground:
		// Fyne shows a menu's keys with the low byte of 0.95 times this 16-bit
		// alpha. For an opaque colour that is 20%, and for this one 80%.
		c := Ink.In(dark)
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

func (Theme) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Symbol || style.Monospace:
		return theme.DefaultTheme().Font(style)
	case style.Bold:
		return boldFont
	default:
		return regularFont
	}
}

func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

func (Theme) Size(name fyne.ThemeSizeName) float32 {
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
