// Package item knows how the Internet Archive lays out a book. All its files start with
// its identifier: the OCR of the whole book in several forms, the leaves in a folder or
// a zip archive, and a scandata file that says which leaves are pages.
package item

import (
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"catchword/engine/files"
	"catchword/engine/folder/internal/names"
	"catchword/engine/folder/internal/peek"
	"catchword/engine/raster"
)

// An Item is one book.
type Item struct {
	ID     string
	OCR    string   // the name of its best OCR file, or ""
	Folder string   // the name of the folder of its leaves, if they are unpacked
	Leaves []string // the paths of its images, from the item's folder
	Err    error    // why its archive cannot be read
	dir    string
}

var (
	// ocrEndings run from the most preferred: words with confidences, and quick to read.
	ocrEndings  = []string{"_hocr.html", "_hocr.html.gz", "_chocr.html.gz", "_chocr.html", "_abbyy.gz", "_abbyy.xml", "_djvu.xml"}
	leafEndings = []string{"_jp2", "_tif", "_jpg"}
)

const scandataEnding = "_scandata.xml"

// Find returns the items among the names of a folder's files.
func Find(dir string, fileNames []string) []*Item {
	const most = 64 // names that may be of items; more are a series of pages, such as 0001_hocr.html
	endings := slices.Concat(ocrEndings, []string{scandataEnding, "_jp2.zip", "_tif.zip", "_jpg.zip"})
	has := map[string]bool{}
	var ids []string
	for _, name := range fileNames {
		at := strings.LastIndexByte(name, '_')
		if at > 0 && slices.Contains(endings, name[at:]) && !strings.HasSuffix(name[:at], "_orig") && !strings.HasSuffix(name[:at], "_raw") {
			has[name], ids = true, append(ids, name[:at])
		}
	}
	slices.Sort(ids)
	ids = slices.Compact(ids)
	var items []*Item
	for _, id := range ids {
		isSure := has[id+scandataEnding] || has[id+"_jp2.zip"]
		if len(ids) > most && !isSure {
			continue
		}
		it := &Item{ID: id, dir: dir}
		if at := slices.IndexFunc(ocrEndings, func(ending string) bool { return has[id+ending] }); at >= 0 {
			it.OCR = id + ocrEndings[at]
		}
		it.findLeaves(has)
		if isSure || it.Leaves != nil {
			items = append(items, it)
		}
	}
	return items
}

// findLeaves prefers a folder to an archive. Without OCR, a folder is a book like any other.
func (it *Item) findLeaves(has map[string]bool) {
	for _, ending := range leafEndings {
		folder := it.ID + ending
		entries, _ := os.ReadDir(filepath.Join(it.dir, folder)) // mostly there is none
		for _, e := range entries {
			if raster.IsImage(e.Name()) && !names.Hidden(e.Name()) {
				it.Folder, it.Leaves = folder, append(it.Leaves, filepath.Join(folder, e.Name()))
			}
		}
		if it.Leaves != nil && it.OCR == "" {
			it.Folder, it.Leaves = "", nil
			return
		}
		if it.Leaves == nil && has[folder+".zip"] {
			it.unzipLeaves(filepath.Join(it.dir, folder+".zip"))
		}
		if it.Leaves != nil {
			return
		}
	}
}

func (it *Item) unzipLeaves(archive string) {
	var paths []string
	paths, it.Err = raster.ZipImages(archive)
	if it.Err != nil {
		// One leaf that cannot be read stands for all, so that the book has a page that fails.
		folder := strings.TrimSuffix(filepath.Base(archive), ".zip")
		paths = []string{filepath.Join(archive, folder, it.ID+"_0000.jp2")}
	}
	for _, path := range paths {
		it.Leaves = append(it.Leaves, filepath.Base(archive)+path[len(archive):])
	}
}

// Owns reports whether a file's name, or its stem, is one of the item's.
func (it *Item) Owns(name string) bool {
	rest, found := strings.CutPrefix(name, it.ID)
	return found && (rest == "" || rest[0] == '_' || rest[0] == '.')
}

// A Leaf is what the scandata file says of one image.
type Leaf struct {
	Number  string // without leading zeros
	Skipped bool   // it is no page, but a colour card or the like
}

// Scandata returns the leaves in order. An item without a scandata file has none.
func (it *Item) Scandata() ([]Leaf, error) {
	path := filepath.Join(it.dir, it.ID+scandataEnding)
	if peek.CheckRegular(path) != nil {
		return nil, nil
	}
	text, err := files.ReadText(path)
	if err != nil {
		return nil, err
	}
	var scandata struct {
		Pages []struct {
			Leaf  string `xml:"leafNum,attr"`
			Shown string `xml:"addToAccessFormats"`
		} `xml:"pageData>page"`
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	if err := decoder.Decode(&scandata); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	leaves := make([]Leaf, len(scandata.Pages))
	for i, p := range scandata.Pages {
		leaves[i] = Leaf{names.NumberKey(p.Leaf), strings.EqualFold(strings.TrimSpace(p.Shown), "false")}
	}
	return leaves, nil
}
