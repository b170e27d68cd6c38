package labels

import (
	"bytes"
	"image"

	bolt "go.etcd.io/bbolt"

	"catchword/engine/page"
)

// A Label says whether a box is text or noise. Page and Rect identify it.
type Label struct {
	Page   string
	Rect   image.Rectangle
	Size   image.Point // of the page when the label was made; 0 if unknown
	OCR    string      // what the box read then
	Label  page.Label
	Source page.Source
}

// A State is what became of a line that was offered for transcription. Its
// values are written to stores.
type State uint8

// The states.
const (
	Done     State = iota // Text is its transcription
	Skipped               // left for later
	Unusable              // not a line of print, or not legible
)

// A Truth is the transcription of one line. Page, Rect and Line identify it.
type Truth struct {
	Page     string
	Rect     image.Rectangle
	Outline  []image.Point
	Size     image.Point // of the page when the line was transcribed; 0 if unknown
	Line     int         // 1 + the line's index, only on pages without positions
	OCR      string      // what the line read then
	Text     string
	State    State
	Imported bool
	Over     image.Rectangle // the OCR line that it was made on, if Rect was adjusted

	// Baseline, Angle and RightToLeft are as in a [page.Line], and zero where they are not known.
	Baseline    []image.Point
	Angle       float64
	RightToLeft bool

	// Order is the line's place in the reading order of the file that it was
	// imported from, and Region its block there. Both count from 1; 0 is none.
	Order, Region int
}

// A PageTruth is the transcription of a whole page, as plain text.
type PageTruth struct{ Page, Text string }

// Entered is all that the store holds about one page. Labels and truths are
// in order from the top of the page.
type Entered struct {
	Labels   []Label
	Truths   []Truth
	Text     string // of the whole page
	Complete bool   // Truths cover all of the page's print

	Corrections []Correction      // from the top of the page
	Marks       map[string]string // by key; nil if there are none
}

// Counts sum up a store.
type Counts struct {
	Labels  int // all labels
	Derived int // those among them that were computed from transcriptions
	Noise   int // those among them that say noise
	Truths  int // lines that are Done
	Texts   int // pages with a PageTruth
	Edits   int // labels ever put or removed, undoing included; it only grows

	Corrections int // corrected, confirmed and deleted words
}

// Page returns what was entered about a page, which may be nothing.
func (s *Store) Page(name string) (Entered, error) {
	var e Entered
	err := s.read(func(in tables) (err error) {
		e, err = readPage(in, name)
		return err
	})
	return e, err
}

func readPage(in tables, name string) (Entered, error) {
	var e Entered
	prefix := append([]byte(name), 0)
	for k, v := range in(enteredBucket).from(prefix) {
		if !bytes.HasPrefix(k, prefix) {
			break
		}
		value, err := unseal(k, v)
		if err != nil {
			return e, err
		}
		if err := e.decode(name, k[len(prefix):], value); err != nil {
			return e, err
		}
	}
	return e, nil
}

// Pages returns the names of the pages about which anything was entered, in
// the order of their bytes.
func (s *Store) Pages() ([]string, error) {
	var names []string
	err := s.read(func(in tables) error {
		entered := in(enteredBucket)
		for k := firstFrom(entered, nil); k != nil; {
			name, _ := splitKey(k)
			names = append(names, string(name))
			k = firstFrom(entered, append(bytes.Clone(name), 1))
		}
		return nil
	})
	return names, err
}

// PagesIn is [Store.Pages] for the pages directly in one folder, which is "" for names without a slash.
func (s *Store) PagesIn(folder string) ([]string, error) {
	var prefix []byte
	if folder != "" {
		prefix = []byte(folder + "/")
	}
	var names []string
	err := s.read(func(in tables) error {
		entered := in(enteredBucket)
		for k := firstFrom(entered, prefix); k != nil && bytes.HasPrefix(k, prefix); {
			name, _ := splitKey(k)
			next := append(bytes.Clone(name), 1)
			if slash := bytes.IndexByte(name[len(prefix):], '/'); slash >= 0 {
				next = append(next[:len(prefix)+slash], '/'+1) // past that subfolder
			} else {
				names = append(names, string(name))
			}
			k = firstFrom(entered, next)
		}
		return nil
	})
	return names, err
}

// Counts returns the store's totals, in constant time.
func (s *Store) Counts() (Counts, error) {
	var c Counts
	err := s.read(func(in tables) (err error) {
		c, err = readCounts(in)
		return err
	})
	return c, err
}

func (c *Counts) fields() []*int {
	return []*int{&c.Labels, &c.Derived, &c.Noise, &c.Truths, &c.Texts, &c.Edits, &c.Corrections}
}

func readCounts(in tables) (Counts, error) {
	var c Counts
	value, err := get(in(metaBucket), countsKey)
	if value == nil {
		return c, err
	}
	d := decoder{rest: value}
	for _, n := range c.fields() {
		if n != &c.Corrections || len(d.rest) > 0 { // format 1 ends before it
			*n = d.int()
		}
	}
	return c, d.err
}

func writeCounts(tx *bolt.Tx, c Counts) error {
	var value []byte
	for _, n := range c.fields() {
		value = appendInts(value, *n)
	}
	return put(tx.Bucket(metaBucket), countsKey, value)
}

// add counts a record in (by 1) or out (by -1). A nil value is no record.
func (c *Counts) add(key, value []byte, by int) {
	if len(value) == 0 {
		return
	}
	switch kindOf(key) {
	case labelRecord:
		c.Labels += by
		if page.Label(value[0]) == page.Noise {
			c.Noise += by
		}
		if sourceOf(value) == page.Derived {
			c.Derived += by
		}
	case truthRecord:
		if State(value[0]) == Done {
			c.Truths += by
		}
	case textRecord:
		c.Texts += by
	case correctionRecord:
		c.Corrections += by
	}
}
