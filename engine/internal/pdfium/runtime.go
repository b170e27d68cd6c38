package pdfium

import (
	"context"
	"io"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/klippa-app/go-pdfium"
	"github.com/klippa-app/go-pdfium/webassembly"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
)

// A library is PDFium's compiled code. It has one instance at a time.
type library struct {
	pool   pdfium.Pool
	memory *memory // of that instance
}

// loadLibrary compiles PDFium, or takes the compiled code from a cache folder. It does without one that is damaged or read-only.
func loadLibrary(cache string) (*library, error) {
	defer debug.FreeOSMemory()
	if cache != "" {
		if lib, err := compile(cache); err == nil {
			return lib, nil
		}
		_ = os.RemoveAll(cache) // the next start fills it again
	}
	return compile("")
}

func compile(cache string) (*library, error) {
	config := wazero.NewRuntimeConfig().
		WithCoreFeatures(api.CoreFeaturesV2 | experimental.CoreFeaturesExceptionHandling).
		WithDebugInfoEnabled(false)
	if cache != "" {
		compiled, err := wazero.NewCompilationCacheWithDir(cache)
		if err != nil {
			return nil, err
		}
		config = config.WithCompilationCache(compiled)
	}
	lib := &library{memory: &memory{}}
	ctx := experimental.WithCompilationWorkers(context.Background(), runtime.NumCPU())
	ctx = experimental.WithMemoryAllocator(ctx, experimental.MemoryAllocatorFunc(func(_, _ uint64) experimental.LinearMemory {
		lib.memory = &memory{}
		return lib.memory
	}))
	var err error
	lib.pool, err = webassembly.Init(webassembly.Config{
		Context: ctx, RuntimeConfig: config, MaxIdle: 1, MaxTotal: 1,
		FSConfig: wazero.NewFSConfig(), Stdout: io.Discard, Stderr: io.Discard,
	})
	return lib, err
}

func (l *library) instance() (pdfium.Pdfium, error) {
	return l.pool.GetInstanceWithContext(context.Background())
}
