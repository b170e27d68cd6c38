package export

import (
	"encoding/csv"
	"io"
	"path/filepath"

	"catchword/app/internal/assess"
	"catchword/engine/files"
	"catchword/labels"
)

// writeStructure writes what was said of the pages' structure beside their transcriptions, if anything was. PAGE and ALTO
// have only the transcribed lines, and the marks are of all.
func (x *Exporter) writeStructure(dir string) error {
	rows := [][]string{{"page", assess.StructureMark}}
	err := x.Store.Each(func(name string, e labels.Entered) error {
		if marks := e.Marks[assess.StructureMark]; marks != "" && x.Files.Scope.Admits(name) {
			rows = append(rows, []string{name, marks})
		}
		return nil
	})
	if err != nil || len(rows) == 1 {
		return err
	}
	return files.WriteAtomic(filepath.Join(dir, assess.StructureFile), func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) })
}
