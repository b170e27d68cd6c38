package assets

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
)

// load decodes an embedded model. It panics on failure, since a shipped model
// that cannot be read is a fault of the build and not of anything a user did.
func load[T any, M interface {
	*T
	Validate() error
}](name string, packed []byte) M {
	model := M(new(T))
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		err = json.NewDecoder(r).Decode(model)
	}
	if err == nil {
		err = model.Validate()
	}
	if err != nil {
		panic(fmt.Sprintf("the shipped %s model is unreadable; run make models: %v", name, err))
	}
	return model
}
