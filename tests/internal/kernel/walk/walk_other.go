//go:build !amd64 || purego

package walk

func (*Walker) countVector(*Counts, []uint64, int) int { return 0 }
