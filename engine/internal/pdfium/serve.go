package pdfium

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"os/signal"

	"github.com/klippa-app/go-pdfium"
	failures "github.com/klippa-app/go-pdfium/errors"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
)

// workerArgument, with the cache folder after it, makes any program that holds this package a worker.
const workerArgument = "--catchword-pdfium-worker"

// mostKept is the memory that PDFium may hold between requests. It keeps every image that it has read, and never gives memory back.
const mostKept = 64 << 20

func init() {
	if len(os.Args) == 3 && os.Args[1] == workerArgument {
		signal.Ignore(os.Interrupt) // the parent decides what becomes of the pages in hand
		serve(os.Args[2], os.Stdin, os.Stdout)
		os.Exit(0)
	}
}

// serve greets, and then answers requests until its input or output ends.
func serve(cache string, in io.Reader, out io.Writer) {
	replies := gob.NewEncoder(out)
	send := func(r reply, err error) error {
		if err != nil {
			r = reply{Failure: err.Error()}
		}
		r.Length = len(r.data)
		if err := replies.Encode(r); err != nil || r.Length == 0 {
			return err
		}
		_, err = out.Write(r.data)
		return err
	}
	lib, err := loadLibrary(cache)
	if send(reply{}, err) != nil || err != nil {
		return
	}
	s := server{library: lib}
	for incoming := gob.NewDecoder(in); ; {
		var q request
		if incoming.Decode(&q) != nil {
			return
		}
		r, err := s.answer(q)
		if send(r, err) != nil {
			return
		}
		if err != nil && !errors.Is(err, errPage) || q.File != nil || lib.memory.size > mostKept {
			s.forget()
		}
	}
}

// A server is a worker's state: PDFium, with the document that was last asked about.
type server struct {
	*library
	api   pdfium.Pdfium // nil while no document is open
	doc   references.FPDF_DOCUMENT
	file  fileReader
	masks masks // of the file; nil until they are needed

	release func() // frees what the last reply's data lies in; may be nil
}

// A fileReader is a file that is open only during a request, so that Windows can rename or remove it in between.
type fileReader struct {
	*os.File
	stat fs.FileInfo
}

// isCutOff reports whether the file lacks the mark that ends a PDF.
func (f fileReader) isCutOff() bool {
	tail := make([]byte, min(f.stat.Size(), 4<<10))
	_, err := f.ReadAt(tail, f.stat.Size()-int64(len(tail)))
	return err == nil && !bytes.Contains(tail, []byte("%%EOF"))
}

// A failure is an error that [must] has thrown.
type failure struct{ error }

// must ends a request at the first call of PDFium that fails.
func must[T any](v T, err error) T {
	if err != nil {
		panic(failure{err})
	}
	return v
}

func (s *server) answer(q request) (r reply, err error) {
	defer func() {
		if thrown := recover(); thrown != nil {
			err = s.explain(thrown)
		}
	}()
	s.memory.refused = false
	if s.release != nil {
		s.release()
		s.release = nil
	}
	if q.File != nil {
		s.forget()
		s.load(bytes.NewReader(q.File), int64(len(q.File)))
	} else {
		if err := s.open(q.Path); err != nil {
			return r, err
		}
		defer func() { _ = s.file.Close() }()
	}
	if s.api == nil {
		s.load(&s.file, s.file.stat.Size())
	}
	if q.Job == countPages {
		return s.count()
	}
	loaded := must(s.api.FPDF_LoadPage(&requests.FPDF_LoadPage{Document: s.doc, Index: q.Page.Index})).Page
	p := openPage{s, requests.Page{ByReference: &loaded}}
	switch q.Job {
	case describePage:
		r.Page, err = p.describe(q.Page.Index, q.Words)
	case drawPage:
		r.data, err = p.draw(q.Page, q.Size, q.Gray)
	default:
		r.data = p.storedFile(q.Page.Stored.Object)
	}
	must(s.api.FPDF_ClosePage(&requests.FPDF_ClosePage{Page: loaded}))
	if s.memory.refused {
		return r, errMemory
	}
	return r, err
}

var (
	errMemory = fmt.Errorf("it needs more than the limit of %d MB of memory", memoryLimit>>20)
	errPage   = errors.New("the page is damaged or missing")
)

// explain words what a request has thrown.
func (s *server) explain(thrown any) error {
	f, _ := thrown.(failure)
	switch {
	case s.memory.refused:
		return errMemory
	case errors.Is(f.error, failures.ErrPassword):
		return errors.New("the PDF is locked with a password: save a copy without one, and open that")
	case errors.Is(f.error, failures.ErrSecurity):
		return errors.New("the PDF is encrypted for certain readers only: ask its maker for an open copy")
	case errors.Is(f.error, failures.ErrFormat):
		return errors.New("the PDF is damaged or cut off, or is no PDF")
	case errors.Is(f.error, failures.ErrPage):
		return errPage
	}
	cause, _, _ := bytes.Cut(fmt.Append(nil, thrown), []byte("\n"))
	return fmt.Errorf("the PDF is damaged (%s)", cause)
}

// open opens a file, and loads its document unless it is the one at hand.
func (s *server) open(path string) error {
	f, err := os.Open(path)
	if named, ok := errors.AsType[*fs.PathError](err); ok {
		return named.Err
	}
	stat, err := f.Stat()
	switch {
	case err != nil:
	case stat.Size() == 0:
		err = errors.New("the file is empty")
	case stat.Size() > math.MaxUint32:
		err = errors.New("the PDF is larger than the limit of 4 GB: split it")
	}
	if err != nil {
		return errors.Join(err, f.Close())
	}
	old := s.file.stat
	if old == nil || !os.SameFile(old, stat) || old.Size() != stat.Size() || !old.ModTime().Equal(stat.ModTime()) {
		s.forget()
		s.masks = nil
	}
	s.file = fileReader{f, stat}
	return nil
}

func (s *server) load(file io.ReadSeeker, size int64) {
	s.api = must(s.instance())
	s.doc = must(s.api.OpenDocument(&requests.OpenDocument{FileReader: file, FileReaderSize: size})).Document
}

// forget drops PDFium's instance with all its memory.
func (s *server) forget() {
	if s.api != nil {
		_ = s.api.Close() // one that has crashed cannot tidy up, and is dropped all the same
	}
	s.api, s.release = nil, nil
}

func (s *server) count() (r reply, err error) {
	r.Count = must(s.api.FPDF_GetPageCount(&requests.FPDF_GetPageCount{Document: s.doc})).PageCount
	if meta, err := s.api.FPDF_GetMetaText(&requests.FPDF_GetMetaText{Document: s.doc, Tag: "Producer"}); err == nil {
		r.Producer = meta.Value
	}
	switch {
	case r.Count <= 0:
		return r, errors.New("the PDF has no pages")
	case r.Count > maxPages:
		return r, fmt.Errorf("the PDF has more than the limit of %d pages", maxPages)
	}
	return r, nil
}
