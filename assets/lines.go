package assets

import (
	_ "embed"
	"sync"

	"catchword/engine/lines"
)

//go:embed models/lines.json.gz
var linesFile []byte

var linesModel = sync.OnceValue(func() *lines.Model { return load[lines.Model]("lines", linesFile) })

// Lines is the shipped model of line accuracy, made by ./tools/linemodel.
func Lines() *lines.Model { return linesModel() }
