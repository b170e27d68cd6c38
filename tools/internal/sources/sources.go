// Package sources reads the public repositories of transcribed lines on which
// the built-in reader is trained. repositories.tsv names each with its commit,
// licence, credit and habits, and held-out.txt the books that are kept for
// measuring. Which of their files are truth is said by the corpus folder's
// sources/files.tsv.
package sources

import (
	"bufio"
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"catchword/assets/corpus"
)

// HeldOutFold is the fold of the corpus that the reader never sees.
const HeldOutFold = 2

// uncorrected is a book whose text has a machine's misreadings in most lines.
const uncorrected = "lefevre-rm-001"

var (
	//go:embed repositories.tsv
	repositoryTable string
	//go:embed held-out.txt
	heldOutBooks string
)

// Habits say where a repository's transcriptions may differ from the print.
type Habits struct {
	ShortS      bool // s may stand for ſ, and u for v
	Blackletter bool // r may stand for ꝛ, and the hyphen for ⸗
	OddHyphen   bool // a dash or a quote after a letter is a hyphen
	Typescript  bool // straight quotes are as typed
}

// A Repository is one of GitHub's, at one commit.
type Repository struct {
	Name, Commit string
	Habits       Habits
	Files        []File

	dir string // of its clone
}

// A File names an image of a line or a page, and its transcription.
type File struct {
	Book, Truth, Image string
	HeldOut            bool
	Regions            bool // its regions and their types are truth too
}

// A Pair is a File with its contents.
type Pair struct {
	File
	TruthData, ImageData []byte
}

// Folder is the repository's name without a slash.
func (r Repository) Folder() string { return strings.ReplaceAll(r.Name, "/", "+") }

// List returns the repositories, whose clones are or will be in the given folder.
func List(shared, clones string) ([]Repository, error) {
	files, err := filesByRepository(shared)
	if err != nil {
		return nil, err
	}
	var all []Repository
	for _, row := range rowsOf(repositoryTable) {
		has := func(habit string) bool { return slices.Contains(strings.Fields(row[2]), habit) }
		r := Repository{Name: row[0], Commit: row[1], Files: files[row[0]]}
		r.Habits = Habits{has("short-s"), has("blackletter"), has("odd-hyphen"), has("typescript")}
		r.dir = filepath.Join(clones, r.Folder())
		all = append(all, r)
	}
	return all, nil
}

func filesByRepository(shared string) (map[string][]File, error) {
	table, err := os.ReadFile(filepath.Join(shared, "sources", "files.tsv"))
	if err != nil {
		return nil, err
	}
	pages, err := corpus.Pages(shared)
	if err != nil {
		return nil, err
	}
	heldOut := map[string]bool{}
	for book := range strings.FieldsSeq(heldOutBooks) {
		heldOut[book] = true
	}
	for _, e := range pages {
		heldOut[e.Book] = e.Fold == HeldOutFold
	}
	files := map[string][]File{}
	for _, row := range rowsOf(string(table)) {
		if row[2] != "layout" && row[1] != uncorrected {
			f := File{Book: row[1], Truth: row[3], Image: row[4], HeldOut: heldOut[row[1]], Regions: row[2] == "both"}
			files[row[0]] = append(files[row[0]], f)
		}
	}
	return files, nil
}

// rowsOf returns the cells of a table's rows, without its header.
func rowsOf(table string) (rows [][]string) {
	for line := range strings.Lines(table) {
		rows = append(rows, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
	}
	return rows[1:]
}

// Read returns the contents of some of the repository's files, and clones it first if need be.
// A file that the clone lacks has none.
func (r Repository) Read(ctx context.Context, files []File) ([]Pair, error) {
	if _, err := os.Stat(r.dir); err != nil {
		clone := exec.CommandContext(ctx, "git", "clone", "--bare", "https://github.com/"+r.Name, r.dir)
		if output, err := clone.CombinedOutput(); err != nil {
			return nil, fmt.Errorf("cloning %s: %w: %s", r.Name, err, output)
		}
	}
	var names bytes.Buffer
	for _, f := range files {
		fmt.Fprintf(&names, "%s:%s\n%s:%s\n", r.Commit, f.Truth, r.Commit, f.Image)
	}
	git := exec.CommandContext(ctx, "git", "-C", r.dir, "cat-file", "--batch=%(objectsize)")
	git.Stdin = &names
	output, err := git.Output()
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", r.dir, err)
	}
	objects := bufio.NewReader(bytes.NewReader(output))
	pairs := make([]Pair, len(files))
	for i, f := range files {
		pairs[i].File = f
		for _, data := range []*[]byte{&pairs[i].TruthData, &pairs[i].ImageData} {
			if *data, err = nextObject(objects); err != nil {
				return nil, fmt.Errorf("%s: %s: %w", r.Name, f.Truth, err)
			}
		}
	}
	return pairs, nil
}

func nextObject(objects *bufio.Reader) ([]byte, error) {
	header, err := objects.ReadString('\n')
	if err != nil || strings.HasSuffix(header, " missing\n") {
		return nil, err
	}
	size, err := strconv.Atoi(strings.TrimSpace(header))
	if err != nil {
		return nil, err
	}
	data := make([]byte, size+1) // a line end follows
	_, err = io.ReadFull(objects, data)
	return data[:size], err
}
