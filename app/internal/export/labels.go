package export

import (
	"io"
	"slices"

	"catchword/app/rows"
	"catchword/engine/files"
	"catchword/engine/page"
	"catchword/labels"
)

// WriteLabels writes every label with the columns that ImportLabels reads. If some
// labels are derived, a further column gives the source of each, so that they stay so.
func (x *Exporter) WriteLabels(out io.Writer, format rows.Format) error {
	keys := []string{"page", "x0", "y0", "x1", "y1", "label", "source"}
	columns := len(keys) - 1
	err := x.Store.Each(func(_ string, e labels.Entered) error {
		if slices.ContainsFunc(e.Labels, func(l labels.Label) bool { return l.Source == page.Derived }) {
			columns = len(keys)
		}
		return nil
	})
	if err != nil {
		return err
	}
	w := rows.NewWriter(out, format, keys[:columns])
	err = x.eachAsNow(func(name string, e labels.Entered) (err error) {
		for _, l := range e.Labels {
			row := []any{name, l.Rect.Min.X, l.Rect.Min.Y, l.Rect.Max.X, l.Rect.Max.Y, l.Label.String(), l.Source.String()}
			err = w.Write(row[:columns]...)
		}
		return err
	})
	if err != nil {
		return err
	}
	return w.Flush()
}

// Labels writes every label to a CSV file.
func (x *Exporter) Labels(path string) error {
	if err := x.Guard.CheckFile(path); err != nil {
		return err
	}
	return files.WriteAtomic(path, func(w io.Writer) error { return x.WriteLabels(w, rows.CSV) })
}
