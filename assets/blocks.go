package assets

import (
	_ "embed"
	"sync"

	"catchword/engine/rerun"
)

//go:embed models/blocks.json.gz
var blocksFile []byte

var blocksModel = sync.OnceValue(func() *rerun.Classifier { return load[rerun.Classifier]("blocks", blocksFile) })

// Blocks is the shipped classifier of sufficient and insufficient blocks.
func Blocks() *rerun.Classifier { return blocksModel() }
