//go:build !amd64 || purego

package word

func packVector([]uint64, []uint32, int, int) int { return 0 }
