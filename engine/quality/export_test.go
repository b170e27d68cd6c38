package quality

// Findings is Assess with every problem that is found, whatever it costs.
func (m *Model) Findings(in Input) Assessment {
	a := m.Assess(in)
	in = in.usable()
	a.Problems = nil
	a.diagnose(&in, describe(&in, m.Spelling, false))
	return a
}
