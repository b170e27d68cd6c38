package labels

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"math"

	bolt "go.etcd.io/bbolt"

	"catchword/engine/page"
)

var (
	metaBucket     = []byte("meta")
	enteredBucket  = []byte("entered")
	undoBucket     = []byte("undo")
	redoBucket     = []byte("redo")
	modelsBucket   = []byte("models")
	aboutBucket    = []byte("about")
	settingsBucket = []byte("settings")
	buckets        = [][]byte{metaBucket, enteredBucket, undoBucket, redoBucket, modelsBucket, aboutBucket, settingsBucket}
	versionsBucket = []byte("versions") // from format 3 on

	formatKey = []byte("format") // in decimal, without a checksum, in every version
	countsKey = []byte("counts")
	modelKey  = []byte("model")
)

// The kinds of record. A key is the page's name, a zero byte, the kind and,
// for labels, truths and corrections, the place, or for marks their name.
//
// A new kind needs its letter, its fields in [Action] and [Entered], and its cases in Action.edits and
// Entered.decode. Versions, undo and merging then work for it. A case in describe gives it a text in lists.
const (
	completeRecord   = 'c'
	labelRecord      = 'l'
	markRecord       = 'm'
	correctionRecord = 'w'
	textRecord       = 'p'
	truthRecord      = 't'
)

// placeSize is the length of a place: line, top, left, bottom and right.
const placeSize = 5 * 4

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksum(key, value []byte) uint32 {
	return crc32.Update(crc32.Checksum(key, castagnoli), castagnoli, value)
}

// put stores a value with its checksum, or deletes the key if value is nil.
func put(b *bolt.Bucket, key, value []byte) error {
	if value == nil {
		return b.Delete(key)
	}
	sealed := append(make([]byte, 0, len(value)+crc32.Size), value...)
	return b.Put(key, binary.BigEndian.AppendUint32(sealed, checksum(key, value)))
}

// get returns a key's value, or nil if it has none. The value is valid only
// until the transaction ends.
func get(b keyed, key []byte) ([]byte, error) {
	sealed := b.Get(key)
	if sealed == nil {
		return nil, nil
	}
	return unseal(key, sealed)
}

func unseal(key, sealed []byte) ([]byte, error) {
	n := len(sealed) - crc32.Size
	if n < 0 || binary.BigEndian.Uint32(sealed[n:]) != checksum(key, sealed[:n]) {
		return nil, fmt.Errorf("%w: a record fails its checksum", ErrDamaged)
	}
	return sealed[:n:n], nil
}

func pageKey(name string, kind byte) []byte {
	return append(append(make([]byte, 0, len(name)+2+placeSize), name...), 0, kind)
}

// placeKey offsets its numbers so that negative ones sort first.
func placeKey(name string, kind byte, line int, r image.Rectangle) []byte {
	key := pageKey(name, kind)
	for _, n := range [...]int{line, r.Min.Y, r.Min.X, r.Max.Y, r.Max.X} {
		key = binary.BigEndian.AppendUint32(key, uint32(int64(n)-math.MinInt32))
	}
	return key
}

func decodePlace(place []byte) (line int, r image.Rectangle) {
	for i, n := range [...]*int{&line, &r.Min.Y, &r.Min.X, &r.Max.Y, &r.Max.X} {
		*n = int(int64(binary.BigEndian.Uint32(place[4*i:])) + math.MinInt32)
	}
	return line, r
}

func splitKey(key []byte) (name, rest []byte) {
	name, rest, _ = bytes.Cut(key, []byte{0})
	return name, rest
}

func kindOf(key []byte) byte {
	if _, rest := splitKey(key); len(rest) > 0 {
		return rest[0]
	}
	return 0
}

func (l *Label) key() []byte { return placeKey(l.Page, labelRecord, 0, l.Rect) }
func (t *Truth) key() []byte { return placeKey(t.Page, truthRecord, t.Line, t.Rect) }

func (l *Label) value() []byte {
	v := append(make([]byte, 0, 10+len(l.OCR)), byte(l.Label), byte(l.Source))
	return appendBytes(appendInts(v, l.Size.X, l.Size.Y), l.OCR)
}

func sourceOf(labelValue []byte) page.Source { return page.Source(labelValue[1]) }

func (t *Truth) value() []byte {
	v := []byte{byte(t.State), 0}
	if t.Imported {
		v[1] = 1
	}
	v = appendInts(v, t.Size.X, t.Size.Y, t.Over.Min.X, t.Over.Min.Y, t.Over.Max.X, t.Over.Max.Y)
	v = appendPoints(v, t.Outline)
	v = appendBytes(appendBytes(v, t.OCR), t.Text)
	return t.appendLayout(v)
}

// appendLayout adds the optional end of a transcription's value. The first
// release reads no further than the text, so it still opens these stores.
func (t *Truth) appendLayout(v []byte) []byte {
	if len(t.Baseline) == 0 && t.Angle == 0 && !t.RightToLeft && t.Order == 0 && t.Region == 0 {
		return v
	}
	direction := 0
	if t.RightToLeft {
		direction = 1
	}
	v = appendPoints(v, t.Baseline)
	v = binary.AppendVarint(v, int64(math.Float64bits(t.Angle)))
	return appendInts(v, direction, t.Order, t.Region)
}

func (t *Truth) decodeLayout(d *decoder) {
	if len(d.rest) == 0 {
		return
	}
	t.Baseline = d.points()
	t.Angle = page.NormalAngle(math.Float64frombits(uint64(d.int64())))
	t.RightToLeft = d.int() == 1
	t.Order, t.Region = d.int(), d.int()
}

// decode adds one record to e. rest is its key after the page's name.
func (e *Entered) decode(name string, rest, value []byte) error {
	placed := len(rest) == 1+placeSize && len(value) >= 2
	switch {
	case len(rest) == 1 && rest[0] == completeRecord:
		e.Complete = true
	case len(rest) == 1 && rest[0] == textRecord:
		e.Text = string(value)
	case len(rest) > 1 && rest[0] == markRecord:
		if e.Marks == nil {
			e.Marks = map[string]string{}
		}
		e.Marks[string(rest[1:])] = string(value)
	case placed && rest[0] == correctionRecord:
		d := decoder{rest: value}
		c := Correction{Page: name, Size: d.point(), OCR: string(d.bytes()), Text: string(d.bytes())}
		c.Word, c.Rect = decodePlace(rest[1:])
		e.Corrections = append(e.Corrections, c)
		return d.err
	case placed && rest[0] == labelRecord:
		d := decoder{rest: value[2:]}
		l := Label{Page: name, Label: page.Label(value[0]), Source: sourceOf(value), Size: d.point(), OCR: string(d.bytes())}
		_, l.Rect = decodePlace(rest[1:])
		e.Labels = append(e.Labels, l)
		return d.err
	case placed && rest[0] == truthRecord:
		d := decoder{rest: value[2:]}
		t := Truth{Page: name, State: State(value[0]), Imported: value[1] == 1, Size: d.point()}
		t.Line, t.Rect = decodePlace(rest[1:])
		t.Over = image.Rectangle{Min: d.point(), Max: d.point()}
		t.Outline = d.points()
		t.OCR, t.Text = string(d.bytes()), string(d.bytes())
		t.decodeLayout(&d)
		e.Truths = append(e.Truths, t)
		return d.err
	default:
		return errMalformed
	}
	return nil
}

var errMalformed = fmt.Errorf("%w: a record is malformed", ErrDamaged)

func appendInts(b []byte, numbers ...int) []byte {
	for _, n := range numbers {
		b = binary.AppendVarint(b, int64(n))
	}
	return b
}

func appendPoints(b []byte, points []image.Point) []byte {
	b = appendInts(b, len(points))
	for _, p := range points {
		b = appendInts(b, p.X, p.Y)
	}
	return b
}

func appendBytes[T string | []byte](b []byte, s T) []byte {
	return append(appendInts(b, len(s)), s...)
}

// A decoder reads what appendInts and appendBytes wrote. After an error it
// returns zeros.
type decoder struct {
	rest []byte
	err  error
}

func (d *decoder) int() int { return int(d.int64()) }

func (d *decoder) int64() int64 {
	n, size := binary.Varint(d.rest)
	if size <= 0 {
		d.rest, d.err = nil, errMalformed
		return 0
	}
	d.rest = d.rest[size:]
	return n
}

func (d *decoder) point() image.Point { return image.Pt(d.int(), d.int()) }

func (d *decoder) points() []image.Point {
	var points []image.Point
	for n := d.int(); n > 0 && d.err == nil; n-- {
		points = append(points, d.point())
	}
	return points
}

// bytes returns nil for a length of zero.
func (d *decoder) bytes() []byte {
	n := d.int()
	if n < 0 || n > len(d.rest) {
		d.rest, d.err = nil, errMalformed
	}
	if n == 0 || d.err != nil {
		return nil
	}
	b := d.rest[:n:n]
	d.rest = d.rest[n:]
	return b
}
