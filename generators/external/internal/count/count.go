// Package count measures the lines and words of a sample, for guesses at its layout.
package count

// Share returns the part of some items of which something is true.
func Share[T any](all []T, is func(T) bool) float64 {
	n := 0
	for _, x := range all {
		if is(x) {
			n++
		}
	}
	return float64(n) / float64(max(len(all), 1))
}

// Each counts the items that are alike.
func Each[T comparable](items []T) map[T]int {
	counts := map[T]int{}
	for _, item := range items {
		counts[item]++
	}
	return counts
}

// Usual returns the most common measure of some items, the larger of two that tie,
// and the part of the items that have it.
func Usual[T any](items []T, measure func(T) int) (value int, part float64) {
	counts := map[int]int{}
	for _, item := range items {
		m := measure(item)
		if counts[m]++; counts[m] > counts[value] || counts[m] == counts[value] && m > value {
			value = m
		}
	}
	return value, float64(counts[value]) / float64(max(len(items), 1))
}
