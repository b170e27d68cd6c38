package assets

import (
	_ "embed"
	"sync"

	"catchword/engine/proofread"
)

//go:embed models/words.json.gz
var wordsFile []byte

var wordsModel = sync.OnceValue(func() *proofread.Model { return load[proofread.Model]("words", wordsFile) })

// Proofreading is the shipped model of misread words, made by ./tools/wordmodel.
func Proofreading() *proofread.Model { return wordsModel() }
