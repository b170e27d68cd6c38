package network

import (
	"sync"

	"catchword/internal/matmul"
)

// An arena hands out numbers that are all freed at once. It spares the garbage collector some megabytes for each line.
type arena struct {
	block []float32
	used  int
}

var arenas = sync.Pool{New: func() any { return new(arena) }}

func takeArena() *arena    { return arenas.Get().(*arena) }
func (a *arena) giveBack() { arenas.Put(a) }
func (a *arena) reset()    { a.used = 0 }

// take returns n numbers that may hold anything.
func (a *arena) take(n int) []float32 {
	if a.used+n > len(a.block) {
		a.block = make([]float32, 3*(a.used+n)/2) // what was taken stays valid in the old block
	}
	a.used += n
	return a.block[a.used-n : a.used : a.used]
}

func (a *arena) zeros(rows, cols int) matmul.Matrix {
	m := matmul.Dense(a.take(rows*cols), rows, cols)
	clear(m.Data)
	return m
}
