package bitstring

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/hamming"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// AutoCor counts the bits that differ from the bit Lag places later (TestU01's
// sstring_AutoCor). The count is binomial, and is scaled to be nearly standard
// normal. Replications are summed, and scaled again.
//
// With up to 2^18 pairs of bits in all, the tails are the binomial ones, and TestU01's
// normal p-value is kept as the original.
type AutoCor struct {
	Reps int
	// Length is the bits of a replication (n). It is cut so that the bits compared
	// fill whole words, and those must be at least 100.
	Length     int64
	Drop, Bits int
	// Lag (d) is at most half of Length, and at most 2^28.
	Lag int
}

// About implements [tests.Test].
func (AutoCor) About() tests.About {
	return tests.About{Name: "AutoCor", Flaw: tests.DependentBits, Detects: "correlation between bits a fixed distance apart"}
}

// pairs returns how many bits a replication compares with later ones.
func (t AutoCor) pairs() int64 { return (t.Length - int64(t.Lag)) / int64(t.Bits) * int64(t.Bits) }

// words returns those of a replication. As in TestU01, the last is not looked at if
// Bits divides Lag.
func (t AutoCor) words() int64 { return (t.pairs()+int64(t.Lag))/int64(t.Bits) + 1 }

// ahead returns how many uint64s must follow one before it can be compared.
func (t AutoCor) ahead() int { return t.Lag/64 + 1 }

// block returns the most uint64s that are read at a time.
func (t AutoCor) block() int { return max(blockWords, 2*t.ahead()) }

// Needs implements [tests.Test].
func (t AutoCor) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.CommonBits(t.Reps, t.Drop, t.Bits),
		kit.Within("Length", t.Length, 2, kit.MaxCount),
		kit.Within("Lag", int64(t.Lag), 1, min(t.Length/2, 1<<28)),
	); err != nil {
		return tests.Needs{}, err
	}
	if t.pairs() < 100 {
		return tests.Needs{}, kit.Refuse("Length", fmt.Sprintf("is too small: it gives %d pairs of bits, and the normal distribution needs 100", t.pairs()))
	}
	return kit.Cost{Words: float64(t.words()), Memory: 16 * int64(t.block()), Nanos: 0.2 + 0.008*float64(t.Bits)}.Times(t.Reps, "Length")
}

// Run implements [tests.Test].
func (t AutoCor) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	counts, err := kit.Replicate(ctx, in, t.Reps, t.words(), func(ctx context.Context) kit.Replication[int64] {
		buf := mem.Dirty[uint64](ctx, t.block()+t.ahead()+1)
		return func(in *tests.Input) (int64, error) { return t.count(in, buf) }
	})
	if err != nil {
		return nil, err
	}
	subject := fmt.Sprintf("the number of bits that differ from the one at lag %d", t.Lag)
	unlike, pairs := kit.Sum(counts), t.pairs()*int64(len(counts))
	root := math.Sqrt(float64(pairs))
	normal := kit.Normal("AutoCor", float64(2*unlike-pairs)/root, subject)
	s := kit.Approximate(normal, kit.StepError(2/root))
	if pairs <= kit.MostCoarse {
		s = kit.Corrected(kit.Discrete(normal.Name, normal.Value, prob.Binomial(unlike, pairs, 0.5), normal.Seen), normal)
	}
	s.FirstLevel = kit.FirstLevel(ctx, counts, func(count int64) tests.Statistic {
		return kit.Score(float64(2*count-t.pairs()) / math.Sqrt(float64(t.pairs())))
	})
	s.Evidence.Lags = []int64{int64(t.Lag)}
	return []tests.Statistic{s}, nil
}

// count returns how many pairs of one replication differ.
func (t AutoCor) count(in *tests.Input, buf []uint64) (int64, error) {
	field := kit.Field{Drop: t.Drop, Bits: t.Bits}
	step := field.BlockBits(t.block())
	var unlike int64
	held, pairs := 0, t.pairs() // buf[:held] is read and not yet compared
	for unread := t.words() * int64(t.Bits); unread > 0; unread -= step {
		n := min(unread, step)
		if err := field.Read(in, buf[held:], n); err != nil {
			return 0, err
		}
		held += int((n + 63) / 64)
		if ready := int(min(int64(held-t.ahead()), pairs/64)); ready > 0 {
			unlike += hamming.Lagged(buf, ready, t.Lag)
			held, pairs = copy(buf, buf[ready:held]), pairs-64*int64(ready)
		}
	}
	for at := 0; pairs > 0; at, pairs = at+64, pairs-64 {
		differ := buf[at/64] ^ word.Window(buf[:held], at+t.Lag)
		unlike += int64(bits.OnesCount64(differ >> max(64-pairs, 0)))
	}
	return unlike, nil
}
