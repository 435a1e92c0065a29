//go:build !amd64 || purego

package gf2poly

func addSmallVector(_, _, _ []uint64) bool { return false }
