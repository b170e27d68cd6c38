package cli

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"catchword/app"
)

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// progress shows a bar with the time left, and is nil unless someone is watching.
func (c *call) progress() app.Progress {
	if c.quiet || !isTerminal(c.Stderr) {
		return nil
	}
	return func(stage string, done, total int) { c.bar.show(c.Stderr, stage, done, total) }
}

// A progressBar is the one line at the foot of the terminal.
type progressBar struct {
	mu    sync.Mutex
	bar   *progressbar.ProgressBar
	stage string
	total int
}

func (p *progressBar) show(w io.Writer, stage string, done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if total == 0 {
		total = -1 // a spinner
	}
	if p.bar == nil || stage != p.stage || (total < 0) != (p.total < 0) {
		if p.bar != nil {
			_ = p.bar.Clear()
		}
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(stage),
			progressbar.OptionShowCount(), progressbar.OptionSetPredictTime(true), progressbar.OptionSetWidth(24),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(),
			progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetRenderBlankState(true))
	} else if total != p.total {
		p.bar.ChangeMax(total)
	}
	p.stage, p.total = stage, total
	_ = p.bar.Set(done)
}

// clear makes room for a line of text. The bar comes back with the next step.
func (p *progressBar) clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

// A barClearer lets rows and the bar share a terminal.
type barClearer struct {
	io.Writer
	bar *progressBar
}

func (b barClearer) Write(p []byte) (int, error) {
	b.bar.clear()
	return b.Writer.Write(p)
}
