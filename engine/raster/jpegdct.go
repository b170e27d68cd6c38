package raster

import (
	"encoding/binary"
	"math"
)

// The inverse cosine transform of Arai, Agui and Nakajima needs five
// multiplications for eight values, because the rest are folded into the
// quantiser by dctScale. Numbers are fixed-point, with dctBits after the point.
const (
	dctBits = 14

	root2     = 23170 // 2 cos(4π/16)
	twoCos2   = 30274 // 2 cos(2π/16)
	cosGap    = 17734 // 2 (cos(2π/16) - cos(6π/16))
	cosSum    = 42813 // 2 (cos(2π/16) + cos(6π/16))
	levelBits = dctBits + 3
	midGrey   = 128<<levelBits + 1<<(levelBits-1) // with a half, to round
)

func dctScale(frequency uint8) float64 {
	if frequency == 0 {
		return 1
	}
	return math.Cos(float64(frequency)*math.Pi/16) * math.Sqrt2
}

func level(v int64) uint64 {
	v >>= levelBits
	return uint64((v&^(v>>63))|(255-v)>>63) & 255
}

// inverseDCT writes the eight by eight pixels of a block to the corner of pix,
// and clears the block. used marks the coefficients, other than the first,
// that may not be zero; bare paper has none or few.
func inverseDCT(pix []byte, stride int, b *[64]int64, used uint64) {
	b[0] += midGrey
	if used == 0 {
		flat := level(b[0]) * 0x0101010101010101
		for y := range 8 {
			binary.LittleEndian.PutUint64(pix[y*stride:], flat)
		}
		return
	}
	var rows [8][8]int64
	for x := range 8 {
		if used>>x&0x0101010101010100 == 0 {
			v := b[x]
			rows[0][x], rows[1][x], rows[2][x], rows[3][x], rows[4][x], rows[5][x], rows[6][x], rows[7][x] = v, v, v, v, v, v, v, v
			continue
		}
		e0, e1, e2, e3 := evenPart(b[x], b[x+16], b[x+32], b[x+48])
		o0, o1, o2, o3 := oddPart(b[x+8]+b[x+56], b[x+8]-b[x+56], b[x+40]+b[x+24], b[x+40]-b[x+24])
		rows[0][x], rows[1][x], rows[2][x], rows[3][x] = e0+o0, e1+o1, e2+o2, e3+o3
		rows[7][x], rows[6][x], rows[5][x], rows[4][x] = e0-o0, e1-o1, e2-o2, e3-o3
	}
	*b = [64]int64{}
	for y := range rows {
		r := &rows[y]
		e0, e1, e2, e3 := evenPart(r[0], r[2], r[4], r[6])
		o0, o1, o2, o3 := oddPart(r[1]+r[7], r[1]-r[7], r[5]+r[3], r[5]-r[3])
		p0, p1, p2, p3, p4, p5, p6, p7 := e0+o0, e1+o1, e2+o2, e3+o3, e3-o3, e2-o2, e1-o1, e0-o0
		out := pix[y*stride:][:8]
		if uint64(p0|p1|p2|p3|p4|p5|p6|p7) < 256<<levelBits {
			out[0], out[1], out[2], out[3] = byte(p0>>levelBits), byte(p1>>levelBits), byte(p2>>levelBits), byte(p3>>levelBits)
			out[4], out[5], out[6], out[7] = byte(p4>>levelBits), byte(p5>>levelBits), byte(p6>>levelBits), byte(p7>>levelBits)
			continue
		}
		out[0], out[1], out[2], out[3] = byte(level(p0)), byte(level(p1)), byte(level(p2)), byte(level(p3))
		out[4], out[5], out[6], out[7] = byte(level(p4)), byte(level(p5)), byte(level(p6)), byte(level(p7))
	}
}

// evenPart and oddPart are the halves of the transform of eight values. They
// are apart so that the compiler inlines them.
func evenPart(c0, c2, c4, c6 int64) (e0, e1, e2, e3 int64) {
	sum := c2 + c6
	turn := (c2-c6)*root2>>dctBits - sum
	return c0 + c4 + sum, c0 - c4 + turn, c0 - c4 - turn, c0 + c4 - sum
}

// oddPart takes the sums and differences of coefficients 1 and 7, and 5 and 3.
func oddPart(sum17, gap17, sum53, gap53 int64) (o0, o1, o2, o3 int64) {
	shared := (gap53 + gap17) * twoCos2
	o0 = sum17 + sum53
	o1 = (shared-gap53*cosSum)>>dctBits - o0
	o2 = (sum17-sum53)*root2>>dctBits - o1
	return o0, o1, o2, (shared-gap17*cosGap)>>dctBits - o2
}
