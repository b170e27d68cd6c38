package assets

import _ "embed"

// Credits names the people whose transcriptions the shipped models learned from.
//
//go:embed packaging/CREDITS.txt
var Credits string
