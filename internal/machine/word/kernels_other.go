//go:build !amd64 || purego

package word

func narrowVector([]uint32, []uint64, uint) int  { return 0 }
func reverseVector([]uint32, []uint32, uint) int { return 0 }
