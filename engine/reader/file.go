package reader

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"

	"catchword/assets/builtin"
	"catchword/engine/reader/internal/network"
	"catchword/engine/reader/internal/ngram"
)

const (
	Builtin   = "builtin" // the name of the shipped reader
	Extension = ".reader"
)

// A reader's file is a zip archive, whose checksums show any damage. Its members are not compressed, so that it opens at once.
const (
	formatVersion  = 1
	manifestMember = "reader.json"
	weightsMember  = "weights"  // the upper two bytes of each float32, little-endian
	languageMember = "language" // an ngram.Table
	largestFile    = 1 << 28
)

type manifest struct {
	Version  int           `json:"version"`
	Sizes    network.Sizes `json:"sizes"`
	Alphabet string        `json:"alphabet"`
	Known    []string      `json:"known,omitempty"`
}

// Names reports whether a model's name or path is a reader's.
func Names(model string) bool {
	return model == Builtin || strings.HasSuffix(strings.ToLower(model), Extension)
}

var shipped = sync.OnceValues(func() (*Reader, error) {
	return decode(strings.NewReader(builtin.File), int64(len(builtin.File)))
})

// Open returns [Builtin], or the reader in a file.
func Open(model string) (*Reader, error) {
	if model == Builtin {
		return shipped()
	}
	file, err := os.Open(model)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	r, err := decode(file, info.Size())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", model, err)
	}
	return r, nil
}

func damaged(cause error) error {
	return fmt.Errorf("this is not a reader's file, or it is damaged (%w); tune again, or use %s", cause, Builtin)
}

func decode(file io.ReaderAt, size int64) (*Reader, error) {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		return nil, damaged(err)
	}
	var m manifest
	data, err := member(archive, manifestMember)
	if err == nil {
		err = json.Unmarshal(data, &m)
	}
	if err != nil {
		return nil, damaged(err)
	}
	if m.Version > formatVersion {
		return nil, fmt.Errorf("this reader has format %d, and this Catchword knows up to %d; install a newer one", m.Version, formatVersion)
	}
	halves, weightsErr := member(archive, weightsMember)
	table, tableErr := member(archive, languageMember)
	if err := errors.Join(weightsErr, tableErr); err != nil {
		return nil, damaged(err)
	}
	weights := make([]float32, len(halves)/2)
	for i := range weights {
		weights[i] = math.Float32frombits(uint32(binary.LittleEndian.Uint16(halves[2*i:])) << 16)
	}
	r, err := assemble(m, weights, table)
	if err != nil {
		return nil, damaged(err)
	}
	return r, nil
}

func member(archive *zip.Reader, name string) ([]byte, error) {
	file, err := archive.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil || info.Size() < 0 || info.Size() > largestFile {
		return nil, fmt.Errorf("%s has an impossible size", name)
	}
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	_, err = data.ReadFrom(file)
	return data.Bytes(), err
}

func assemble(m manifest, weights []float32, table ngram.Table) (*Reader, error) {
	n, err := network.New(m.Sizes, weights)
	if err := errors.Join(err, table.Check()); err != nil {
		return nil, err
	}
	r := &Reader{network: n, alphabet: []rune(m.Alphabet), language: &ngram.Model{General: table}}
	if len(r.alphabet)+1 != n.Outputs {
		return nil, fmt.Errorf("it has %d characters for %d outputs", len(r.alphabet), n.Outputs)
	}
	for _, w := range weights {
		if w-w != 0 {
			return nil, errors.New("a weight is not a number")
		}
	}
	return r.Knowing(m.Known), nil
}

// Write writes the reader's file.
func (r *Reader) Write(w io.Writer) error {
	description, err := json.Marshal(manifest{formatVersion, r.network.Sizes, string(r.alphabet), r.known})
	if err != nil {
		return err
	}
	var halves []byte
	for _, weight := range r.network.Weights {
		const half = 1 << 15 // rounds to the nearest
		halves = binary.LittleEndian.AppendUint16(halves, uint16((math.Float32bits(weight)+half)>>16))
	}
	archive := zip.NewWriter(w)
	for _, m := range []struct {
		name string
		data []byte
	}{{manifestMember, description}, {weightsMember, halves}, {languageMember, r.language.General}} {
		file, err := archive.CreateHeader(&zip.FileHeader{Name: m.name, Method: zip.Store})
		if err != nil {
			return err
		}
		if _, err := file.Write(m.data); err != nil {
			return err
		}
	}
	return archive.Close()
}

// Assemble makes a reader of a network that tools/reader/export.py wrote, and of lines of text for its language model.
func Assemble(exported io.Reader, texts []string) (*Reader, error) {
	var trained struct {
		manifest
		Weights []float32 `json:"weights"`
	}
	if err := json.NewDecoder(exported).Decode(&trained); err != nil {
		return nil, err
	}
	var counts ngram.Counts
	for _, text := range texts {
		counts.Add(norm.NFD.String(text))
	}
	return assemble(trained.manifest, trained.Weights, counts.Freeze())
}
