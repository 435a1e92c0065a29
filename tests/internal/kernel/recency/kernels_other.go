//go:build !amd64 || purego

package recency

func multiplyVector(*[lanes]float64, []uint32) int  { return 0 }
func splitVector([]uint32, []uint32, int, int) int  { return 0 }
func unpackVector([]uint32, []uint64, int, int) int { return 0 }
