package bitstring

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/runs"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// BitRun reads words until a given number of runs of ones have begun (TestU01's
// sstring_Run). Its first statistic is a chi-square test of the lengths of the runs
// of zeros and of ones, which are geometric. Its second is the number of bits read,
// which is negative binomial. Replications are summed.
//
// Both are corrected, and TestU01's figures are kept as the originals. TestU01
// divides each term of the chi-square by np(1-p), where Pearson's has np, and it
// takes the variance of the bits as 8n, where it is 4n. The tails of the bits are
// exact for one replication, and err on the safe side for more.
//
// A replication also ends at 8192 bits past twice its mean, which a good source
// reaches with a chance below 1e-300.
type BitRun struct {
	Reps int
	// Runs is how many runs of ones a replication waits for (n). It is at least 20,
	// and at least Bits²·√Reps/16. If Reps is zero it may be less than that, and the
	// test of the lengths then does not apply.
	Runs       int64
	Drop, Bits int
}

// About implements [tests.Test].
func (BitRun) About() tests.About {
	return tests.About{Name: "BitRun", Flaw: tests.DependentBits, Detects: "runs of equal bits that are too long or too short"}
}

// Needs implements [tests.Test].
func (t BitRun) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.CommonBits(t.Reps, t.Drop, t.Bits),
		kit.Within("Runs", t.Runs, 2*kit.MinExpected, 1<<44/int64(kit.Reps(t.Reps))),
	); err != nil {
		return tests.Needs{}, err
	}
	if t.Reps > 0 && t.Runs < t.leastRuns() {
		return tests.Needs{}, kit.Refuse("Runs", fmt.Sprintf("is %d, and must be at least %d for these Bits and Reps", t.Runs, t.leastRuns()))
	}
	width := float64(t.Bits)
	return kit.Cost{
		Words: math.Ceil(4 * float64(t.Runs) / width), Variable: true, Memory: kit.FitBytes(t.Reps, 2), Nanos: 0.2 + 0.06*width,
	}.Times(t.Reps, "Runs")
}

// leastRuns is the least size for the test of the lengths. The last word brings a few
// runs too many, and that bias adds up.
func (t BitRun) leastRuns() int64 {
	return int64(math.Ceil(float64(t.Bits*t.Bits) / 16 * math.Sqrt(float64(kit.Reps(t.Reps)))))
}

// lengthsBias returns what those runs add to the mean of the chi-square. Of each bit there
// are from 0 to Bits/4, which both shift the counts and widen them.
func (t BitRun) lengthsBias(fit kit.Fit) float64 {
	width, fits := float64(t.Bits), 2*float64(kit.Reps(t.Reps))
	return (float64(fits*(width*width/48+width/16)) + float64(fit.DF)*width/8) / float64(t.Runs)
}

// classes returns how many classes the lengths of each kind of run fall in. It rounds
// as TestU01 does, which leaves one class less for some Runs of the form 10·2^k.
func (t BitRun) classes() int {
	return int(1 + float64(math.Log2E*math.Log(float64(t.Runs)/kit.MinExpected)))
}

// A runSample is what one replication saw.
type runSample struct {
	fits     [2]kit.Fit // by bit
	original float64    // TestU01's chi-square
	bits     int64
}

// Run implements [tests.Test].
func (t BitRun) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	dist := kit.Halving(t.classes())
	samples, err := kit.Replicate(ctx, in, t.Reps, 0, func(context.Context) kit.Replication[runSample] {
		buf := word.Aligned[uint64](blockWords)
		return func(in *tests.Input) (runSample, error) { return t.sample(in, buf, dist) }
	})
	if err != nil {
		return nil, err
	}
	lengths, total := t.lengths(samples, len(dist)), t.total(samples)
	lengths.FirstLevel = kit.FirstLevel(ctx, samples, func(s runSample) tests.Statistic { return t.lengths([]runSample{s}, len(dist)) })
	total.FirstLevel = kit.FirstLevel(ctx, samples, func(s runSample) tests.Statistic { return t.total([]runSample{s}) })
	return []tests.Statistic{lengths, total}, nil
}

func (t BitRun) sample(in *tests.Input, buf []uint64, dist []float64) (s runSample, err error) {
	var tally runs.Tally
	field, width := kit.Field{Drop: t.Drop, Bits: t.Bits}, int64(t.Bits)
	for begun, limit := int64(0), 8*t.Runs+8192; begun < t.Runs && s.bits < limit; {
		// No fewer words than these can hold the runs that are missing.
		perWord := (width + 1) / 2
		words := min((t.Runs-begun+perWord-1)/perWord, field.Words(limit-s.bits))
		if words > blockWords {
			words &^= blockWords - 1
		}
		if err := field.Blocks(in, buf, words*width, tally.Add); err != nil {
			return s, err
		}
		s.bits += words * width
		open, _ := tally.Open()
		begun = tally.AtLeast(1, 1) + int64(open)
	}
	for bit := range s.fits {
		s.fits[bit].DF = int64(len(dist) - 1)
		for i, count := range tally.Lengths(bit, len(dist)) {
			// The classes of the ones are numbered on from those of the zeros.
			class := kit.Class{First: bit*len(dist) + i, Expected: float64(dist[i] * float64(t.Runs))}
			s.fits[bit].Observe(class, count)
			excess := float64(count) - class.Expected
			s.original += excess * excess / (class.Expected * (1 - dist[i]))
		}
	}
	return s, nil
}

// lengths returns the statistic of the lengths, which fall in so many classes.
func (t BitRun) lengths(samples []runSample, classes int) tests.Statistic {
	var fits []kit.Fit
	var original float64
	for _, s := range samples {
		fits, original = append(fits, s.fits[:]...), original+s.original
	}
	fit := kit.Total(fits)
	right := fit.Statistic("BitRun", func(c kit.Class) string {
		length := c.First%classes + 1
		return describeRuns(c.First/classes, length, length == classes)
	})
	right = kit.Approximate(right, kit.BiasError(t.lengthsBias(fit), int(fit.DF)))
	if t.Runs < t.leastRuns() {
		right = kit.NotApplicable(right.Name, right.Value, fmt.Sprintf("a p-value needs %d runs with %d bits to a word", t.leastRuns(), t.Bits))
	}
	return kit.Corrected(right, kit.Continuous(right.Name, original, prob.ChiSquare(original, float64(fit.DF)), right.Seen))
}

// total returns the statistic of the number of bits.
func (t BitRun) total(samples []runSample) tests.Statistic {
	var read int64
	for _, s := range samples {
		read += s.bits
	}
	reps := int64(len(samples))
	mean := 4 * float64(reps*t.Runs)
	z := (float64(read) - mean) / math.Sqrt(mean)
	// A replication waits for 2n-1 changes of bit, counting from a zero before the
	// string, and the last comes somewhere in its last word.
	changes, early := reps*(2*t.Runs-1), read-reps*int64(t.Bits-1)-1
	tails := prob.Tails{Left: prob.Binomial(changes, read, 0.5).Right}
	if changes-1 < early {
		tails.Right = prob.Binomial(changes-1, early, 0.5).Left
	}
	seen := kit.Counted(read, mean, fmt.Sprintf("bits read in the wait for %d runs of ones", reps*t.Runs))
	s := kit.Discrete("BitRun bits", z, tails, seen)
	if reps > 1 {
		// The tails allow for every replication to end at the same end of its last word.
		slack := float64(reps) * float64(t.Bits-1)
		s = kit.Approximate(s, kit.VarianceError(1+slack*slack/12/mean))
	}
	return kit.Corrected(s, kit.Normal("BitRun bits", z/math.Sqrt2, "the number of bits"))
}

// bitNames are the plurals of the bits.
var bitNames = [2]string{"zeros", "ones"}

func describeRuns(bit, length int, orMore bool) string {
	if orMore {
		return fmt.Sprintf("runs of %s of length %d or more", bitNames[bit], length)
	}
	return fmt.Sprintf("runs of %s of length %d", bitNames[bit], length)
}
