//go:build !amd64 || purego

package runs

func (*Tally) addVector([]uint64) int { return 0 }
func skipVector([]uint64) int         { return 0 }
