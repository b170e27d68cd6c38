package structure

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"encoding/json"
	"fmt"
	"sync"
)

//go:embed roles.json.gz
var packed []byte

// Shipped returns the model that tools/structuremodel trained.
var Shipped = sync.OnceValue(func() *Model {
	m := new(Model)
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		err = json.NewDecoder(r).Decode(m)
	}
	if err == nil {
		err = m.validate()
	}
	if err != nil {
		panic(fmt.Sprintf("the shipped model of roles is unreadable; run make structure-model: %v", err))
	}
	return m
})
