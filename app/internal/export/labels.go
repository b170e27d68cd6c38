package export

import (
	"io"

	"catchword/app/rows"
	"catchword/engine/files"
	"catchword/labels"
)

// WriteLabels writes every label with the columns that ImportLabels reads.
func (x *Exporter) WriteLabels(out io.Writer, format rows.Format) error {
	w := rows.NewWriter(out, format, []string{"page", "x0", "y0", "x1", "y1", "label"})
	err := x.Store.Each(func(name string, e labels.Entered) (err error) {
		for _, l := range e.Labels {
			err = w.Write(name, l.Rect.Min.X, l.Rect.Min.Y, l.Rect.Max.X, l.Rect.Max.Y, l.Label.String())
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
