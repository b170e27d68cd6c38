package matmul

//go:noescape
func quarterNEON(c *float32, cRow int, a *float32, aRow, aCol int, panel *float32, depth int)

func assembled() []tiler { return []tiler{inQuarters(quarterNEON)} }
