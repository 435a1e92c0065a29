package battery

import (
	"context"
	"io"
	"slices"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests/points"
)

// thirtyBits claims only the top 30 bits of a source.
type thirtyBits struct{ generators.Source }

func (s thirtyBits) Info() generators.Info {
	info := s.Source.Info()
	info.Bits = 30
	return info
}

func (s thirtyBits) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	r, err := s.Source.Open(ctx, seed)
	if err != nil {
		return nil, err
	}
	return units.Map(r, 4, 4, func(dst, src []byte) {
		for i, w := range word.Cast[uint32](src) {
			word.Cast[uint32](dst)[i] = w &^ 3
		}
	}), nil
}

// This is a small form of Crush 11, which sees past the 30th bit.
func TestThirtyBitsAreNotFailedForTheLastTwo(t *testing.T) {
	b := New("low bits", points.BirthdaySpacings{Reps: 20, Points: 2800, Cells: 1 << 32, Dims: 1})
	b.TopBits = true
	src := thirtyBits{generator(t, "mt19937", generators.All)}
	one := mustRun(t, b, src, Options{Seed: 1, Workers: 1})
	if one.Layout != LeftAligned || one.Verdict != Pass {
		t.Errorf("%s, with the verdict %s: %+v", one.Layout, one.Verdict, one.Tests)
	}
	if many := mustRun(t, b, src, Options{Seed: 1, Workers: 8}); !slices.Equal(valuesOf(many), valuesOf(one)) {
		t.Errorf("eight workers give %v, and one %v", valuesOf(many), valuesOf(one))
	}
}
