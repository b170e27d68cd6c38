// Catchword shows curators of digitised prints which pages went wrong in OCR
// and why, and helps them to put it right. See README.md.
package main

import (
	"context"
	"os"
	"runtime/debug"
	"sync"

	"catchword/app"
	"catchword/app/cli"
	"catchword/ui"
)

// version is set by the Makefile.
var version = "development"

func main() {
	window := func(path string, o app.Options) error {
		return ui.Run(ui.Options{Version: version, Path: path, Collection: o})
	}
	program := cli.Program{Version: version, Stdout: os.Stdout, Stderr: os.Stderr, Window: window}
	os.Exit(program.RunWith(context.Background(), os.Args[1:], collectSooner))
}

// collectSooner suits a heap that is mostly summaries of pages, or a huge scan.
// Letting it double between collections would waste as much again.
var collectSooner = sync.OnceFunc(func() { debug.SetGCPercent(30) })
