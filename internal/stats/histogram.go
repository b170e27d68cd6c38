package stats

// A Histogram counts the pixels of each grey level.
type Histogram [256]int32

// Total returns the number of pixels.
func (h *Histogram) Total() int {
	n := 0
	for _, count := range h {
		n += int(count)
	}
	return n
}

// Quantile returns the lowest level that, with all below it, has more than the
// share q of the pixels. It is 255 for an empty histogram.
func (h *Histogram) Quantile(q float64) byte { return h.QuantileOf(h.Total(), q) }

// QuantileOf is [Histogram.Quantile] for a caller that knows the total.
func (h *Histogram) QuantileOf(total int, q float64) byte {
	left := int(q * float64(total))
	for level, count := range h {
		left -= int(count)
		if left < 0 {
			return byte(level)
		}
	}
	return 255
}

// Otsu splits the pixels into a dark and a bright class by Otsu's method: it
// maximises n0 n1 (m0 - m1)², for classes of n pixels and mean level m. A
// threshold is the lowest level of the bright class. Where levels between the
// classes are empty, all thresholds from first to last are equally good. Both
// are 0 if the pixels have one level.
func (h *Histogram) Otsu() (first, last int) {
	var n, sum float64
	for level, count := range h {
		n += float64(count)
		sum += float64(count) * float64(level)
	}
	var dark, darkSum, best float64
	for level, count := range h {
		if dark > 0 && dark < n {
			gap := darkSum/dark - (sum-darkSum)/(n-dark)
			between := dark * (n - dark) * gap * gap
			if between > best {
				best, first, last = between, level, level
			} else if between == best {
				last = level
			}
		}
		dark += float64(count)
		darkSum += float64(count) * float64(level)
	}
	return first, last
}
