package score

// jaroWinkler is Jaro's similarity with Winkler's bonus of a tenth for each of
// up to four equal first characters, which is given above 0.7.
//
// Each character takes the first free equal one in its window. Windows only
// move on, so a queue of places for each symbol makes this linear.
func jaroWinkler(a, b []int32, symbols int) float64 {
	if len(a) == 0 && len(b) == 0 {
		return 1
	}
	places := make([][]int32, symbols)
	for j, s := range b {
		places[s] = append(places[s], int32(j))
	}
	window := max(0, max(len(a), len(b))/2-1)
	taken := make([]bool, len(b))
	var matched []int32
	for i, s := range a {
		queue := places[s]
		for len(queue) > 0 && int(queue[0]) < i-window {
			queue = queue[1:]
		}
		if len(queue) > 0 && int(queue[0]) <= i+window {
			taken[queue[0]], queue = true, queue[1:]
			matched = append(matched, s)
		}
		places[s] = queue
	}
	if len(matched) == 0 {
		return 0
	}
	k, misplaced := 0, 0
	for j, s := range b {
		if taken[j] {
			if matched[k] != s {
				misplaced++
			}
			k++
		}
	}
	m := float64(len(matched))
	jaro := (m/float64(len(a)) + m/float64(len(b)) + (m-float64(misplaced/2))/m) / 3
	if jaro <= 0.7 {
		return jaro
	}
	prefix := 0
	for prefix < min(4, len(a), len(b)) && a[prefix] == b[prefix] {
		prefix++
	}
	return jaro + 0.1*float64(prefix)*(1-jaro)
}
