//go:build !amd64 && !arm64

package matmul

func assembled() []tiler { return nil }
