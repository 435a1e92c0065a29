//go:build !amd64 || purego

package lincomp

func correctVector([]uint64, []uint64, uint64, uint64) int { return 0 }
