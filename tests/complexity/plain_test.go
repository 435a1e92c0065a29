package complexity

import "pgregory.net/rapid"

// plainBits draws n bits, and loses the rest of the last word.
func plainBits(next func() uint32, drop, width, n int) []byte {
	bits := make([]byte, 0, n+width)
	for len(bits) < n {
		w := next()
		for i := range width {
			bits = append(bits, byte(w>>(31-drop-i)&1))
		}
	}
	return bits[:n]
}

func drawField(t *rapid.T) (drop, bits int) {
	bits = rapid.IntRange(1, 32).Draw(t, "bits")
	return rapid.IntRange(0, 32-bits).Draw(t, "drop"), bits
}
