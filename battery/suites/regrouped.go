package suites

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/spare"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

// A regrouped test sees its words transposed. Each word is a row of fields, and
// as many words as a row has fields make a square, whose columns the test reads
// in their place. The inner test reads a fixed number of words.
type regrouped struct {
	tests.Test
	field int // bits
}

func (t regrouped) String() string {
	return fmt.Sprintf("%s, in fields of %d", battery.Row{Test: t.Test}.Parameters(), t.field)
}

func (t regrouped) Needs() (tests.Needs, error) {
	needs, err := t.Test.Needs()
	side := int64(32 / t.field)
	needs.Words = (needs.Words + side - 1) / side * side
	needs.Time += time.Duration(needs.Words * int64(log2(side)) / 2)
	return needs, err
}

func (t regrouped) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	needs, err := t.Needs()
	if err != nil {
		return nil, err
	}
	side := 32 / t.field
	columns := io.LimitReader(units.Reader(4*side, func(p []byte) (int, error) {
		rows, err := in.Take(len(p) / 4)
		for square := range slices.Chunk(rows, side) {
			transpose(square)
		}
		return copy(p, word.Cast[byte](rows)), err
	}), 4*needs.Words)
	// An idle worker's copy of the stream would not be transposed.
	ctx = spare.With(ctx, nil)
	stats, err := t.Test.Run(ctx, tests.NewInput(ctx, columns))
	if err == nil {
		_, err = io.Copy(io.Discard, columns)
	}
	return stats, err
}

// transpose swaps the two quarters off the diagonal, then does the same within
// each quarter, and so on down to single fields.
func transpose(square []uint32) {
	mask := uint32(0xffff)
	for step, shift := len(square)/2, uint(16); step > 0; step, shift = step/2, shift/2 {
		for i := 0; i < len(square); i = (i + step + 1) &^ step {
			moved := (square[i] ^ square[i+step]>>shift) & mask
			square[i] ^= moved
			square[i+step] ^= moved << shift
		}
		mask ^= mask << (shift / 2)
	}
}
