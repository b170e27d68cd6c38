package assets

import (
	_ "embed"
	"sync"

	"catchword/engine/proofread"
)

var (
	//go:embed models/words.json.gz
	wordsFile []byte
	//go:embed models/words-builtin.json.gz
	builtinWordsFile []byte
)

var wordsModel = sync.OnceValue(func() *proofread.Model {
	return load[proofread.Model]("words", wordsFile).WithBuiltin(load[proofread.Model]("built-in reader's words", builtinWordsFile))
})

// Proofreading is the shipped model of misread words, made by ./tools/wordmodel.
func Proofreading() *proofread.Model { return wordsModel() }
