package export

import (
	"io"

	"catchword/app/internal/place"
	"catchword/app/rows"
	"catchword/engine/files"
	"catchword/labels"
)

// WriteCorrections writes every correction with the columns that ImportCorrections reads.
func (x *Exporter) WriteCorrections(out io.Writer, format rows.Format) error {
	w := rows.NewWriter(out, format, []string{"page", "x0", "y0", "x1", "y1", "text"})
	err := x.eachAsNow(func(name string, e labels.Entered) (err error) {
		for _, c := range e.Corrections {
			r, text := place.CorrectionRow(c)
			err = w.Write(name, r.Min.X, r.Min.Y, r.Max.X, r.Max.Y, text)
		}
		return err
	})
	if err != nil {
		return err
	}
	return w.Flush()
}

// Corrections writes every correction to a CSV file.
func (x *Exporter) Corrections(path string) error {
	if err := x.Guard.CheckFile(path); err != nil {
		return err
	}
	return files.WriteAtomic(path, func(w io.Writer) error { return x.WriteCorrections(w, rows.CSV) })
}
