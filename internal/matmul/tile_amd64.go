package matmul

import "golang.org/x/sys/cpu"

//go:noescape
func tileAVX512(c *float32, cRow int, a *float32, aRow, aCol int, panel *float32, depth int)

//go:noescape
func quarterAVX2(c *float32, cRow int, a *float32, aRow, aCol int, panel *float32, depth int)

func assembled() (found []tiler) {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		found = append(found, inQuarters(quarterAVX2))
	}
	if cpu.X86.HasAVX512F {
		found = append(found, func(c []float32, cRow int, a []float32, aRow, aCol int, panel []float32, depth int) {
			tileAVX512(&c[0], 4*cRow, &a[0], 4*aRow, 4*aCol, &panel[0], depth)
		})
	}
	return found
}
