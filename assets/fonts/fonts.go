// Package fonts embeds the typefaces that Catchword draws with, so that it
// looks the same on every machine. They are unchanged copies, under the SIL
// Open Font License in OFL.txt.
package fonts

import _ "embed"

// Inter and InterSemiBold set the window's own words.
var (
	//go:embed Inter-Regular.otf
	Inter []byte
	//go:embed Inter-SemiBold.otf
	InterSemiBold []byte
)

// Junicode sets the text of prints. It has the historical characters, those
// in the private-use area of the Medieval Unicode Font Initiative included.
//
//go:embed Junicode-Regular.otf
var Junicode []byte

// Licence is the fonts' copyright notices and licence.
//
//go:embed OFL.txt
var Licence string
