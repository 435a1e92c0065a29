package word

import "testing"

func TestWindow(t *testing.T) {
	bits := []uint64{0x0123456789abcdef, 0xfedcba9876543210}
	for at, want := range map[int]uint64{0: bits[0], 4: 0x123456789abcdeff, 60: 0xffedcba987654321, 64: bits[1], 112: 0x3210 << 48} {
		if got := Window(bits, at); got != want {
			t.Errorf("at %d: %#x, want %#x", at, got, want)
		}
	}
}
