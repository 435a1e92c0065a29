package trial

import (
	"context"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

// Func returns the endless stream of the words that next gives.
func Func(next func() uint32) io.Reader {
	return units.Reader(4, func(p []byte) (int, error) {
		words := word.Cast[uint32](p)
		for i := range words {
			words[i] = next()
		}
		return len(p), nil
	})
}

// Cycle returns the stream that repeats the given words for ever.
func Cycle(words ...uint32) io.Reader {
	i := -1
	return Func(func() uint32 {
		if i++; i == len(words) {
			i = 0
		}
		return words[i]
	})
}

// Survives checks a test on bad input. On every kernel path it must fail zeros
// and ones, and end with well-formed statistics on a short cycle. It must run on
// exactly the words that it needs, report one word less, and heed its context.
// The zero value of its type must be refused without a panic, if it is not valid.
func Survives[T tests.Test](t *testing.T, test T) {
	t.Helper()
	good, used := Run(t, test, Good(t, 1))
	cputest.Each(t, func(path string) {
		for _, cycle := range [][]uint32{{0}, {1<<32 - 1}, {0x243f6a88, 0x85a308d3, 0xd3198a2e}} {
			stats, _ := Run(t, test, Cycle(cycle...))
			if len(stats) != len(good) || len(cycle) == 1 && !slices.ContainsFunc(stats, Fails) {
				t.Errorf("%+v on %x, path %s: %+v", test, cycle, path, stats)
			}
		}
	})
	Run(t, test, io.LimitReader(Good(t, 1), 4*used))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, words := range []int64{0, used / 2, used - 1} {
		if _, err := test.Run(ctx, tests.NewInput(ctx, io.LimitReader(Good(t, 1), 4*words))); !errors.Is(err, tests.ErrShort) {
			t.Errorf("%+v on %d of %d words: error %v", test, words, used, err)
		}
	}
	var zero T
	if _, refused := zero.Needs(); refused != nil {
		var param *tests.ParamError
		if _, err := zero.Run(ctx, tests.NewInput(ctx, Good(t, 1))); !errors.As(err, &param) {
			t.Errorf("%T without parameters: error %v", zero, err)
		}
	}
	cancel()
	if _, err := test.Run(ctx, tests.NewInput(ctx, Good(t, 1))); !errors.Is(err, context.Canceled) {
		t.Errorf("%+v after a cancel: error %v", test, err)
	}
}
