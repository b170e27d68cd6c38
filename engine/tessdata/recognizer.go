package tessdata

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// A Recognizer is the part of a model that reads lines, opened up for tuning:
// its network, its characters and its dictionaries.
//
// Tesseract's own tools could teach it new characters only by renumbering the
// old ones and starting the new ones from the mean of all weights, and could
// not train Debian's 8-bit models at all. Here the files are changed directly.
type Recognizer struct {
	network *network
	chars   charset
	dawgs   map[Kind]dawg
	config  []byte
	version string
}

// Recognizer reads the model's LSTM parts. Those of the old engine are left behind.
func (m Model) Recognizer() (*Recognizer, error) {
	parts := map[Kind][]byte{}
	for _, kind := range []Kind{Config, LSTM, LSTMPuncDawg, LSTMWordDawg, LSTMNumberDawg, LSTMUnicharset, LSTMRecoder, Version} {
		data, err := m.Component(kind)
		if err != nil && !errors.Is(err, ErrNoComponent) {
			return nil, err
		}
		parts[kind] = data
	}
	r, err := newRecognizer(parts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", m.Path, err)
	}
	return r, nil
}

func newRecognizer(parts map[Kind][]byte) (r *Recognizer, err error) {
	if parts[LSTM] == nil {
		return nil, errors.New("it is a model for Tesseract 3, with no network to tune")
	}
	r = &Recognizer{dawgs: map[Kind]dawg{}, config: parts[Config], version: string(parts[Version])}
	r.network, err = parseNetwork(parts[LSTM])
	if err != nil {
		return nil, err
	}
	r.chars, err = parseCharset(parts[LSTMUnicharset], parts[LSTMRecoder], r.network.output().outputs)
	if err != nil {
		return nil, err
	}
	for _, kind := range []Kind{LSTMPuncDawg, LSTMWordDawg, LSTMNumberDawg} {
		if parts[kind] != nil {
			r.dawgs[kind], err = parseDawg(parts[kind])
			if err != nil {
				return nil, err
			}
		}
	}
	return r, nil
}

// Height is the height in pixels to which the network scales every line.
func (r *Recognizer) Height() int {
	return int((&cursor{data: r.network.root.layers[0].shape[4:]}).int32())
}

// Weights is the size of the network.
func (r *Recognizer) Weights() (n int) {
	for _, m := range r.network.root.allMatrices() {
		n += len(m.weights)
	}
	return n
}

// Knows reports whether the model has a character, which may be of several code points.
func (r *Recognizer) Knows(char string) bool {
	_, ok := r.chars.numbers[char]
	return ok
}

// Learn adds a character. Its output starts as the mean of those for the known
// characters that it looks like, so that training has only to tell them apart,
// or of all if there is none.
func (r *Recognizer) Learn(char string, like ...string) {
	m := r.network.output().matrices[0]
	var rows []int32
	for _, other := range like {
		if r.Knows(other) {
			rows = append(rows, r.chars.codes[r.chars.numbers[other]][0])
		}
	}
	if rows == nil {
		rows = slices.Concat(r.chars.codes[specialCharacters:]...)
	}
	row := make([]float32, m.cols)
	for _, from := range rows {
		for i := range row {
			row[i] += m.weights[int(from)*m.cols+i] / float32(len(rows))
		}
	}
	r.chars.add(char, r.network.addOutput(row))
}

// ScaleOdds makes the network that many times as ready to read a character.
func (r *Recognizer) ScaleOdds(char string, factor float64) {
	if r.Knows(char) {
		m := r.network.output().matrices[0]
		row := int(r.chars.codes[r.chars.numbers[char]][0])
		m.weights[(row+1)*m.cols-1] += float32(math.Log(factor)) // the bias ends the row
	}
}

// AllowSpelling lets variant stand for char throughout the dictionaries, as ſ does for s.
func (r *Recognizer) AllowSpelling(variant, char string) {
	if r.Knows(variant) && r.Knows(char) {
		for _, d := range r.dawgs {
			d.allow(int32(r.chars.numbers[variant]), int32(r.chars.numbers[char]))
		}
	}
}

// AddWord adds a word, given as its characters, to the dictionary if the model
// has one and knows them all.
func (r *Recognizer) AddWord(chars []string) {
	word := make([]int32, len(chars))
	for i, char := range chars {
		word[i] = int32(r.chars.numbers[char])
		if word[i] == 0 {
			return
		}
	}
	if d, ok := r.dawgs[LSTMWordDawg]; ok {
		r.dawgs[LSTMWordDawg] = d.with(word)
	}
}

// Blend returns a recognizer whose weights lie the given share of the way from
// r's to those of other, which must have been trained from it. The two share
// r's characters and dictionaries: a word added to one is added to both, and
// neither may learn another character.
func (r *Recognizer) Blend(other *Recognizer, share float64) (*Recognizer, error) {
	blend, net := *r, *r.network
	blend.network, net.root = &net, net.root.clone()
	ours, theirs := net.root.allMatrices(), other.network.root.allMatrices()
	if !slices.EqualFunc(ours, theirs, func(a, b *matrix) bool { return a.rows == b.rows && a.cols == b.cols }) {
		return nil, errors.New("the two networks differ in shape")
	}
	for k, m := range ours {
		for i, w := range theirs[k].weights {
			m.weights[i] += float32(share) * (w - m.weights[i])
		}
	}
	return &blend, nil
}

// Network returns the network alone, with no loss of precision.
func (r *Recognizer) Network() []byte { return r.network.bytes(false) }

// WithNetwork returns a recognizer with the network that [Recognizer.Network]
// gave for one that was trained from r. The two share as they do after Blend.
func (r *Recognizer) WithNetwork(data []byte) (*Recognizer, error) {
	net, err := parseNetwork(data)
	if err != nil {
		return nil, err
	}
	if net.output().outputs != r.network.output().outputs {
		return nil, errors.New("the two networks differ in their characters")
	}
	changed := *r
	changed.network = net
	return &changed, nil
}

// Trainable returns a model file that lstmtraining accepts: real weights, and
// no dictionaries, which training does not use.
func (r *Recognizer) Trainable() []byte { return Pack(r.parts(false)) }

// File returns the model file to read with, its weights in 8 bits.
func (r *Recognizer) File() []byte {
	parts := r.parts(true)
	for kind, d := range r.dawgs {
		parts[kind] = d.bytes(len(r.chars.entries))
	}
	return Pack(parts)
}

func (r *Recognizer) parts(int8s bool) map[Kind][]byte {
	parts := map[Kind][]byte{Config: r.config, LSTM: r.network.bytes(int8s), Version: []byte(r.version)}
	parts[LSTMUnicharset], parts[LSTMRecoder] = r.chars.files()
	return parts
}

// SetRates sets how fast lstmtraining changes the last layer, and all the others.
func (r *Recognizer) SetRates(inner, output float32) {
	var set func(*layer)
	set = func(l *layer) {
		l.flags, l.rates = l.flags|flagRates, slices.Repeat([]float32{inner}, len(l.layers))
		for _, part := range l.layers {
			set(part)
		}
	}
	set(r.network.root)
	r.network.root.rates[len(r.network.root.layers)-1] = output
}
