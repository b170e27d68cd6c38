package rows

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"catchword/engine/files"
)

// A Row gives each of its values as the text that CSV has for it, and null or
// a key that it lacks as "".
type Row func(key string) string

// List splits a value that is a list.
func (r Row) List(key string) []string {
	if r(key) == "" {
		return nil
	}
	return strings.Split(r(key), listSeparator)
}

var errOtherRows = errors.New("it is not page rows, as assess writes them with --format csv or json")

// Read streams a CSV or JSON file whose rows have some keys, until visit
// returns false. A row is valid only during its visit.
func Read(path string, keys []string, visit func(Row) bool) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	r := bufio.NewReader(f)
	if start, _ := r.Peek(3); string(start) == "\ufeff" {
		_, _ = r.Discard(3)
	}
	start, _ := r.Peek(r.Size())
	switch {
	case !strings.Contains(string(start), keys[0]): // and so a large scan is not read to its end
		err = errOtherRows
	case start[0] == '{':
		err = readJSON(r, keys, visit)
	default:
		err = readCSV(r, keys, visit)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	if err := errors.Join(err, f.Close()); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func readCSV(in io.Reader, keys []string, visit func(Row) bool) error {
	r := csv.NewReader(in)
	header, err := r.Read()
	if err != nil || slices.ContainsFunc(keys, func(key string) bool { return !slices.Contains(header, key) }) {
		return errOtherRows
	}
	for {
		cells, err := r.Read()
		if err != nil || !visit(func(key string) string {
			if i := slices.Index(header, key); i >= 0 {
				return files.Unguard(cells[i])
			}
			return ""
		}) {
			return err
		}
	}
}

func readJSON(in io.Reader, keys []string, visit func(Row) bool) error {
	r := json.NewDecoder(in)
	for {
		var values map[string]any
		if err := r.Decode(&values); err != nil {
			return err
		}
		for _, key := range keys {
			if _, ok := values[key]; !ok {
				return errOtherRows
			}
		}
		if !visit(func(key string) string { return text(values[key]) }) {
			return nil
		}
	}
}

func text(v any) string {
	switch v := v.(type) {
	case nil:
		return ""
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	case []any:
		items := make([]string, len(v))
		for i := range v {
			items[i] = text(v[i])
		}
		return strings.Join(items, listSeparator)
	default:
		return fmt.Sprint(v)
	}
}
