//go:build !amd64 || purego

package parity

func columnsVector(*[64]int64, []uint64) int           { return 0 }
func distancesVector([]int64, []uint64, []uint64) bool { return false }
