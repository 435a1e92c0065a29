//go:build !amd64 || purego

package euclid

func runVector([]Result, []uint32) int { return 0 }
