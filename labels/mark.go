package labels

import "fmt"

// A Mark is a named value of a whole page, such as its status or a note. Page and Key identify it.
type Mark struct{ Page, Key, Value string }

// maxMarkKey bounds a mark's name, which is part of its record's key.
const maxMarkKey = 64

func (m *Mark) key() []byte { return append(pageKey(m.Page, markRecord), m.Key...) }

// value is nil for an empty mark, which deletes it.
func (m *Mark) value() []byte {
	if m.Value == "" {
		return nil
	}
	return []byte(m.Value)
}

func (m *Mark) check() error {
	if m.Key == "" || len(m.Key) > maxMarkKey {
		return fmt.Errorf("page %s: %.80q cannot be a mark's name", m.Page, m.Key)
	}
	return nil
}
