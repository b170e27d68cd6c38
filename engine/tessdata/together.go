package tessdata

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"catchword/engine/files"
)

// Together returns one folder that holds all the models, as Tesseract needs to
// use them at once, and their names in it. Models from different folders are
// copied into the user's cache.
func Together(models ...Model) (dir string, names []string, err error) {
	var dirs []string
	for _, m := range models {
		dirs = append(dirs, strings.TrimSuffix(m.Path, filepath.FromSlash(m.Name)+Extension))
		names = append(names, m.Name)
	}
	if len(slices.Compact(dirs)) == 1 {
		return dirs[0], names, nil
	}
	key := ""
	for i, m := range models {
		key += m.Path + "\x00"
		if slices.Contains(names[:i], m.Name) {
			names[i] = fmt.Sprint(m.Name, "-", i+1)
		}
	}
	dir, err = cached(key, func(dir string) error {
		for i, m := range models {
			if err := mirror(m.Path, filepath.Join(dir, filepath.FromSlash(names[i])+Extension)); err != nil {
				return err
			}
		}
		return nil
	})
	return dir, names, err
}

// mirror copies a file, unless the copy already has its size and time.
func mirror(from, to string) error {
	f, err := os.Open(from)
	if err != nil {
		return err
	}
	defer f.Close()
	original, err := f.Stat()
	if err != nil {
		return err
	}
	present, err := os.Stat(to)
	if err == nil && present.Size() == original.Size() && present.ModTime().Equal(original.ModTime()) {
		return nil
	}
	err = files.WriteAtomic(to, func(w io.Writer) error {
		_, err := io.Copy(w, f)
		return err
	})
	if err != nil {
		return err
	}
	return os.Chtimes(to, original.ModTime(), original.ModTime())
}
