package iiif

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"catchword/engine/files"
)

// A leaf says which canvas a page of a folder is.
type leaf struct {
	Page   string `json:"page"`
	Canvas string `json:"canvas,omitempty"`
	Image  string `json:"image,omitempty"`
}

// pageName is the page's number, with as many digits as sort all pages in order.
func pageName(i, pages int) string { return fmt.Sprintf("%0*d", max(4, len(strconv.Itoa(pages))), i+1) }

var pageNamePattern = regexp.MustCompile(`^\d{1,9}(_\d{1,9})*$`)

// namePages returns the name of each canvas. A page never changes its name, since the curator's work and
// the runs of OCR go by it. A canvas that is new gets one that sorts between its neighbours', such as 0007_1.
func namePages(canvases []canvas, earlier []leaf) []string {
	names, taken := make([]string, len(canvases)), map[string]bool{}
	// Many libraries number their canvases by place, so that an image tells more than the canvas's id alone.
	for _, key := range []func(leaf) leaf{
		func(l leaf) leaf { return leaf{Canvas: l.Canvas, Image: l.Image} },
		func(l leaf) leaf { return leaf{Image: l.Image} },
		func(l leaf) leaf { return leaf{Canvas: l.Canvas} },
	} {
		waiting := map[leaf][]string{}
		for _, l := range earlier {
			if !taken[l.Page] {
				waiting[key(l)] = append(waiting[key(l)], l.Page)
			}
		}
		for i, c := range canvases {
			if k := key(c.leaf("")); names[i] == "" && len(waiting[k]) > 0 {
				names[i], waiting[k] = waiting[k][0], waiting[k][1:]
				taken[names[i]] = true
			}
		}
	}
	var used []string // in order
	for _, l := range earlier {
		used = append(used, l.Page)
	}
	slices.SortFunc(used, files.NaturalCompare)
	before := pageName(-1, len(canvases))
	for i := range names {
		if names[i] == "" {
			at, found := slices.BinarySearchFunc(used, before, files.NaturalCompare)
			if found {
				at++
			}
			names[i] = nameBetween(before, used[at:])
			used = slices.Insert(used, at, names[i])
		}
		before = names[i]
	}
	return names
}

// nameBetween returns the shortest name that sorts after one name and before all that follow.
func nameBetween(before string, following []string) string {
	fits := func(name string) bool { return len(following) == 0 || files.NaturalCompare(name, following[0]) < 0 }
	parts := strings.Split(before, "_")
	for i, part := range parts {
		n, _ := strconv.Atoi(part) // names are made of digits
		if name := strings.Join(append(parts[:i:i], fmt.Sprintf("%0*d", len(part), n+1)), "_"); fits(name) {
			return name
		}
	}
	for !fits(before + "_1") {
		if before += "_0"; !fits(before) {
			break // only a record that was edited has a name that ends so
		}
	}
	return before + "_1"
}

var errCannotFollow = errors.New("the library has changed the book's pages, and the earlier download did not record which is which")

// leavesByLabels stands in for the list that the first releases did not keep. It takes the pages to be where they
// were if their labels are, and else follows the labels, unless those merely count the pages.
func leavesByLabels(canvases []canvas, labels map[string]string) (leaves []leaf, err error) {
	unchanged, byLabel := len(labels) == len(canvases), map[string][]canvas{}
	for i, c := range canvases {
		name := pageName(i, len(canvases))
		unchanged, byLabel[c.label] = unchanged && labels[name] == c.label, append(byLabel[c.label], c)
		leaves = append(leaves, c.leaf(name))
	}
	if unchanged {
		return leaves, nil
	}
	leaves, onlyCount := nil, true
	for name, label := range labels {
		if len(byLabel[label]) != 1 {
			return nil, errCannotFollow
		}
		leaves = append(leaves, byLabel[label][0].leaf(name))
		delete(byLabel, label)
		number := strings.TrimFunc(label, func(r rune) bool { return r < '0' || r > '9' })
		onlyCount = onlyCount && strings.TrimLeft(number, "0") == strings.TrimLeft(name, "0")
	}
	if onlyCount {
		return nil, errCannotFollow
	}
	return leaves, nil
}
