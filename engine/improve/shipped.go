package improve

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"encoding/json"
	"fmt"
	"sync"

	"catchword/engine/page"
)

var (
	//go:embed judge.json.gz
	tesseractJudgeFile []byte
	//go:embed judge-builtin.json.gz
	builtinJudgeFile []byte

	tesseractJudge = sync.OnceValue(func() *Judge { return unpack(tesseractJudgeFile) })
	builtinJudge   = sync.OnceValue(func() *Judge { return unpack(builtinJudgeFile) })
)

// ShippedJudge returns the judge that tools/improvemodel trained on an engine's readings.
func ShippedJudge(engine page.Engine) *Judge {
	if engine == page.Builtin {
		return builtinJudge()
	}
	return tesseractJudge()
}

func unpack(file []byte) *Judge {
	judge := new(Judge)
	r, err := gzip.NewReader(bytes.NewReader(file))
	if err == nil {
		err = json.NewDecoder(r).Decode(judge)
	}
	if err == nil {
		err = judge.Validate()
	}
	if err != nil {
		panic(fmt.Sprintf("the shipped judge of lines is unreadable; run make improve-models: %v", err))
	}
	return judge
}
