package improve

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"encoding/json"
	"fmt"
	"sync"
)

//go:embed judge.json.gz
var packedJudge []byte

// ShippedJudge returns the judge that tools/improvemodel trained.
var ShippedJudge = sync.OnceValue(func() *Judge {
	judge := new(Judge)
	r, err := gzip.NewReader(bytes.NewReader(packedJudge))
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
})
