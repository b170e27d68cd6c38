package pdfium

import (
	"bufio"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"time"

	"catchword/internal/paths"
	"catchword/internal/program"
)

// timeLimit is for one page, and many times what a scan of 400 megapixels needs.
const timeLimit = 5 * time.Minute

// idleLimit is how long a worker is kept for further pages.
const idleLimit = time.Minute

// cacheFolder is found as the program starts, so that tests which then move the cache still share the compiled code.
var cacheFolder = paths.CacheDir("pdfium")

var errStopped = errors.New("reading it was given up")

// A job is what a worker is asked to do.
type job uint8

const (
	countPages job = iota
	describePage
	drawPage
	copyImage
)

type request struct {
	Job   job
	Path  string
	File  []byte // in place of a path
	Page  Page
	Words bool
	Size  image.Point
	Gray  bool
}

// A reply is followed by Length bytes of data.
type reply struct {
	Failure  string
	Count    int
	Producer string
	Page     Page
	Length   int
	data     []byte
}

// A worker is a process that answers one request at a time.
type worker struct {
	cmd      *exec.Cmd
	requests *gob.Encoder
	output   *bufio.Reader
	replies  *gob.Decoder
	path     string // of the file that it has open
	retire   *time.Timer
}

var (
	busy = make(chan struct{}, runtime.NumCPU()) // holds a token for each worker at work
	// starting lets one worker start at a time, so that only the first compiles PDFium.
	starting = make(chan struct{}, 1)

	idleMutex sync.Mutex
	idle      []*worker
)

// ask has a worker answer a request.
func ask(ctx context.Context, q request) (r reply, err error) {
	if q.File == nil {
		if q.Path, err = filepath.Abs(q.Path); err != nil {
			return r, err
		}
	}
	if err := acquire(ctx, busy); err != nil {
		return r, err
	}
	defer func() { <-busy }()
	w := takeIdle(q.Path)
	if w == nil {
		if w, err = startWorker(ctx); err != nil {
			return r, err
		}
	}
	if r, err = w.exchange(ctx, &q); err != nil {
		return r, err
	}
	w.rest(q.Path)
	if r.Failure != "" {
		return r, errors.New(r.Failure)
	}
	return r, nil
}

func acquire(ctx context.Context, tokens chan struct{}) error {
	select {
	case tokens <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// takeIdle returns a worker, if it can one that has the file open, or nil.
func takeIdle(path string) *worker {
	idleMutex.Lock()
	defer idleMutex.Unlock()
	if len(idle) == 0 {
		return nil
	}
	at := max(slices.IndexFunc(idle, func(w *worker) bool { return w.path == path }), 0)
	w := idle[at]
	idle = slices.Delete(idle, at, at+1)
	w.retire.Stop()
	return w
}

// rest puts the worker first among the idle ones.
func (w *worker) rest(path string) {
	idleMutex.Lock()
	defer idleMutex.Unlock()
	w.path, idle = path, slices.Insert(idle, 0, w)
	w.retire = time.AfterFunc(idleLimit, func() {
		idleMutex.Lock()
		defer idleMutex.Unlock()
		if at := slices.Index(idle, w); at >= 0 {
			idle = slices.Delete(idle, at, at+1)
			w.stop()
		}
	})
}

func startWorker(ctx context.Context) (*worker, error) {
	if err := acquire(ctx, starting); err != nil {
		return nil, err
	}
	defer func() { <-starting }()
	self, err := os.Executable()
	if err != nil {
		return nil, cannotStart(err)
	}
	// The worker ends when its input does, so also with this process.
	cmd := program.Command(context.WithoutCancel(ctx), "", self, workerArgument, cacheFolder)
	cmd.Dir = filepath.Dir(self) // Windows cannot remove a folder that a process is in
	in, inErr := cmd.StdinPipe()
	out, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, cannotStart(err)
	}
	if err := cmd.Start(); err != nil {
		return nil, cannotStart(err)
	}
	w := &worker{cmd: cmd, requests: gob.NewEncoder(in), output: bufio.NewReader(out)}
	w.replies = gob.NewDecoder(w.output)
	greeting, err := w.exchange(ctx, nil)
	if err == nil && greeting.Failure != "" {
		w.stop()
		err = errors.New(greeting.Failure)
	}
	return w, cannotStart(err)
}

func cannotStart(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("PDFium could not be started: %w", err)
}

// exchange sends a request, if there is one, and waits for a reply. After an error the worker has been stopped.
func (w *worker) exchange(ctx context.Context, q *request) (r reply, err error) {
	limited, cancel := program.Limit(ctx, timeLimit)
	defer cancel()
	spare := context.AfterFunc(limited, func() { _ = w.cmd.Process.Kill() })
	if q != nil {
		err = w.requests.Encode(q)
	}
	if err == nil {
		err = w.replies.Decode(&r)
	}
	if err == nil {
		r.data = make([]byte, r.Length)
		_, err = io.ReadFull(w.output, r.data)
	}
	if spare() && err == nil {
		return r, nil
	}
	w.stop()
	switch {
	case ctx.Err() != nil:
		return reply{}, ctx.Err()
	case limited.Err() != nil:
		return reply{}, fmt.Errorf("%w, since PDFium %w", errStopped, context.Cause(limited))
	}
	return reply{}, fmt.Errorf("%w, since PDFium's process ended (%v)", errStopped, w.cmd.ProcessState)
}

func (w *worker) stop() {
	_ = w.cmd.Process.Kill() // it may have ended
	_ = w.cmd.Wait()
}
