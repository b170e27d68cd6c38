package assets

import _ "embed"

// Icon is the program's icon: icon.svg as a PNG of 256 pixels.
//
//go:embed icon.png
var Icon []byte
