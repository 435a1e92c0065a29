// Package mem gives tests their large buffers. The buffers come from regions
// that are reused between tests and backed by huge pages where the system has
// them, since page faults and TLB misses would otherwise cost more than the work.
package mem

import (
	"context"
	"unsafe"

	"github.com/crush-rng/crush/internal/machine/word"
)

// cacheLine is the alignment of every buffer.
const cacheLine = 64

// An Arena is the memory of one running test. It serves one goroutine.
type Arena struct {
	region []byte
	size   int // how much of region the test may use
	used   int
	asked  int64
}

// Asked returns the bytes that have been asked for, also beyond the arena.
func (a *Arena) Asked() int64 { return a.asked }

type arenaKey struct{}

// With returns a context in which [Make] and [Dirty] draw on the arena.
func With(ctx context.Context, a *Arena) context.Context {
	return context.WithValue(ctx, arenaKey{}, a)
}

// Make returns n zeroed elements that start on a cache line. They are valid only
// until the test returns, and are not given back before then, so a test makes
// its buffers once and not in a loop. Without room in the context's arena they
// come from the heap.
func Make[T word.Plain](ctx context.Context, n int) []T {
	s, reused := take[T](ctx, n)
	if reused {
		clear(s)
	}
	return s
}

// Dirty is [Make] without the zeroing.
func Dirty[T word.Plain](ctx context.Context, n int) []T {
	s, _ := take[T](ctx, n)
	return s
}

// Mark returns a function that gives back every buffer made after the mark.
func Mark(ctx context.Context) (release func()) {
	a, ok := ctx.Value(arenaKey{}).(*Arena)
	if !ok {
		return func() {}
	}
	used := a.used
	return func() { a.used = used }
}

func take[T word.Plain](ctx context.Context, n int) (s []T, reused bool) {
	var t T
	bytes := roundUp(n*int(unsafe.Sizeof(t)), cacheLine)
	a, ok := ctx.Value(arenaKey{}).(*Arena)
	if ok {
		a.asked += int64(bytes)
	}
	if !ok || bytes > a.size-a.used {
		return word.Aligned[T](n), false
	}
	a.used += bytes
	return word.Cast[T](a.region[a.used-bytes : a.used])[:n:n], true
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }
