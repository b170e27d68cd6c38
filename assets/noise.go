package assets

import (
	_ "embed"
	"sync"

	"catchword/engine/noise"
)

var (
	//go:embed models/noise.json.gz
	packedNoise []byte
	//go:embed models/noise-paper.json.gz
	packedPaperNoise []byte

	fullNoise  = sync.OnceValue(func() *noise.Model { return load[noise.Model]("noise", packedNoise) })
	paperNoise = sync.OnceValue(func() *noise.Model { return load[noise.Model]("noise-paper", packedPaperNoise) })
)

// Noise returns the shipped model of text and noise: the paper's for
// [noise.Paper], and otherwise the full one.
func Noise(method string) *noise.Model {
	if method == noise.Paper {
		return paperNoise()
	}
	return fullNoise()
}
