package assets

import (
	_ "embed"
	"sync"

	"catchword/engine/allograph"
)

//go:embed models/allographs.json.gz
var packedAllographs []byte

var allographs = sync.OnceValue(func() *allograph.Model {
	return load[allograph.Model]("allograph", packedAllographs)
})

// Allographs is the shipped model of Bhowmik's method. It is made by
// tools/allographmodel.
func Allographs() *allograph.Model { return allographs() }
