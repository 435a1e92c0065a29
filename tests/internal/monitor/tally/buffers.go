package tally

import "github.com/crush-rng/crush/internal/machine/word"

// Sized returns a slice of n elements that starts with those of s. Its room at
// least doubles when it grows, which leaves less garbage than append does.
func Sized[T word.Plain](s []T, n int) []T {
	if n > cap(s) {
		s = append(word.Aligned[T](max(n, 2*cap(s)))[:0], s...)
	}
	return s[:n]
}

// Joined is like append, but grows the slice as [Sized] does.
func Joined[T word.Plain](s, more []T) []T {
	return append(Sized(s, len(s)+len(more))[:len(s)], more...)
}
