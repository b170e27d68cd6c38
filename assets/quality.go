package assets

import (
	_ "embed"
	"sync"

	"catchword/engine/quality"
)

//go:embed models/quality.json.gz
var qualityFile []byte

var qualityModel = sync.OnceValue(func() *quality.Model { return load[quality.Model]("quality", qualityFile) })

// Quality is the shipped model of page accuracy.
func Quality() *quality.Model { return qualityModel() }
