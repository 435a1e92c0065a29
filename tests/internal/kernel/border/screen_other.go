//go:build !amd64 || purego

package border

func screenVector([]Set, []uint32, int, int) int { return 0 }
