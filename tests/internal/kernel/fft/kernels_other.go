//go:build !amd64 || purego

package fft

func spreadVector([]float64, []uint8, []uint8, *byteTable, *byteTable) bool { return false }
func splitVector(int, []float64, []float64, int) bool                       { return false }
func addPowersVector([]float64, []float64) bool                             { return false }
