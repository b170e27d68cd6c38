package noise

import (
	"math"
	"math/rand/v2"

	"catchword/engine/learn"
)

// A model's memory is a sample of what it was first trained on. Each number is
// kept in a byte, as twentieths of a standard deviation from the network's mean.
const (
	memoryRows  = 768
	memorySteps = 20
)

// memorise draws about as many rows of plain text as of noise and of doubtful
// boxes, since adapting must keep the boundary between them. The three kinds part
// at log odds of -2 and 4, set by eye.
func memorise(network *learn.MLP, s *learn.Samples) []byte {
	random := rand.New(rand.NewPCG(3, 3))
	width := network.Inputs()
	var memory []byte
	var kept [3]int
	for range 200 * memoryRows {
		row := s.X[random.IntN(len(s.Weights))*width:][:width]
		odds := logOdds(network, row)[0]
		kind := int(oneIf(odds > -2) + oneIf(odds > 4))
		kept[kind]++
		if kept[kind] > memoryRows/3 {
			if len(memory) == memoryRows*width {
				break
			}
			continue
		}
		for i, v := range row {
			v = (v - network.Mean[i]) * network.Scale[i] * memorySteps
			if !known(v) {
				v = 0
			}
			memory = append(memory, byte(int8(math.Round(float64(min(max(v, -127), 127))))))
		}
	}
	return memory
}

// recall returns the remembered rows, laid end to end, and twice as many blends
// of two of them, which hold the network to its old answers between the rows too.
func (model *Model) recall() []float32 {
	network, rows := model.second, make([]float32, len(model.memory))
	for k, b := range model.memory {
		i := k % len(network.Mean)
		rows[k] = network.Mean[i]
		if network.Scale[i] != 0 {
			rows[k] += float32(int8(b)) / memorySteps / network.Scale[i]
		}
	}
	random, width := rand.New(rand.NewPCG(5, 5)), len(network.Mean)
	n := len(rows) / width
	for range 2 * n {
		a, b, t := rows[random.IntN(n)*width:], rows[random.IntN(n)*width:], random.Float32()
		for i := range width {
			rows = append(rows, a[i]+t*(b[i]-a[i]))
		}
	}
	return rows
}
