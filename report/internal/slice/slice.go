// Package slice has what the standard package slices lacks.
package slice

// Map returns f of each item. The result is never nil, so its JSON is an array.
func Map[From, To any](list []From, f func(From) To) []To {
	out := make([]To, len(list))
	for i, item := range list {
		out[i] = f(item)
	}
	return out
}
