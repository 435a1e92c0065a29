// Package identify recovers a generator's structure from its output alone: a
// recurrence over GF(2), a lagged Fibonacci rule, an LCG, a lattice or a cycle.
//
// Each search fits a rule to the start of the data, and then puts it to the last
// values, which it has not seen. Independent, uniform bits give any finding less
// than once in 10^10 runs.
//
// Structure is no verdict: a generator can be predictable, and yet good for
// simulation. Where constants are recovered, [Finding.Source] names a generator
// for the other theory packages to judge.
package identify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/guard"
)

// MaxBytes is the most output that is examined.
const MaxBytes = 4 << 20

// Options say what is read of a source.
type Options struct {
	// Seed is for a source that takes one.
	Seed uint64
	// Bytes is the most that is read. Zero, or more than MaxBytes, is MaxBytes.
	Bytes int64
}

// A Result is what the searches found.
type Result struct {
	// Width is the size of a value in bits, and Bytes how much was read.
	Width, Bytes int
	// Findings has at most one of each kind. The one that says most comes first.
	Findings []Finding
	// Skipped are the searches that lacked data.
	Skipped []Skip
}

// A Skip is a search that was left out, or cut short, for lack of data.
type Skip struct {
	Kind Kind
	// What says in a few words what could not be looked for.
	What string
	// NeedsBytes is the output that would be enough.
	NeedsBytes int
}

// Of examines the start of a source's output. To find nothing is no error.
func Of(ctx context.Context, src generators.Source, opts Options) (*Result, error) {
	if src == nil {
		return nil, errors.New("there is no source to identify")
	}
	if opts.Bytes < 0 {
		return nil, fmt.Errorf("cannot read %d bytes", opts.Bytes)
	}
	if opts.Bytes == 0 || opts.Bytes > MaxBytes {
		opts.Bytes = MaxBytes
	}
	info := src.Info()
	if err := info.Validate(); err != nil {
		return nil, err
	}
	data, err := read(ctx, src, opts)
	if err != nil {
		return nil, err
	}
	return examine(ctx, data, info.Width, opts.Seed)
}

// OfData is like [Of] for output in hand: little-endian values of 8, 16, 32 or 64
// bits.
func OfData(ctx context.Context, data []byte, width int) (*Result, error) {
	if !slices.Contains([]int{8, 16, 32, 64}, width) {
		return nil, fmt.Errorf("a width of %d bits is not 8, 16, 32 or 64", width)
	}
	return examine(ctx, data[:min(len(data), MaxBytes)], width, defaultSeed)
}

// read returns the start of the output.
func read(ctx context.Context, src generators.Source, opts Options) (data []byte, err error) {
	err = guard.Call(src.Info().Name, func() error {
		r, err := src.Open(ctx, opts.Seed)
		if err != nil {
			return err
		}
		defer r.Close()
		data, err = io.ReadAll(io.LimitReader(r, opts.Bytes))
		return err
	})
	return data, err
}

func examine(ctx context.Context, data []byte, width int, seed uint64) (*Result, error) {
	size := width / 8
	if len(data) < size {
		return nil, fmt.Errorf("there is no data to identify: not one value of %d bits", width)
	}
	own := newReading(data, width)
	result := &Result{Width: width, Bytes: len(own.values) * size, Skipped: skipped(own)}
	cycle := findCycle(own)
	if cycle != nil {
		// A second turn of the cycle would confirm any rule that fits the first, and
		// more data would not help.
		data = data[:(cycle.Start+cycle.Length)*size]
		own, result.Skipped = newReading(data, width), nil
	}
	readings := append([]*reading{own}, own.regrouped(data)...)

	binary, err := findBinary(ctx, readings)
	if err != nil {
		return nil, err
	}
	lagged := findLagged(ctx, readings, seed)
	explained := lagged != nil || binary != nil && len(binary.Positions) == binary.Bits
	lcg, planes, whole, err := findCongruential(ctx, readings, explained)
	if err != nil {
		return nil, err
	}
	// Among a billion pairs of lags, some fit any LCG or MRG of small modulus. So
	// lags give way to constants, unless they are about as short.
	generator := cmp.Or(lcg, lagged)
	if lcg == nil {
		if mrg := findMRG(ctx, readings, seed); mrg != nil && (lagged == nil || lagged.Long > 2*mrg.Degree+surplus) {
			generator, planes = withMRG(planes, mrg), nil
		}
	}
	if generator == nil && !explained && !whole {
		generator = findTruncated(readings)
	}
	for _, f := range []*Finding{generator, cycle, planes, binary} {
		// Once the generator is known, a grid and what shows at another width are only
		// its shadows.
		if f != nil && (generator == nil || f == cycle || f.Width == generator.Width && !f.isGrid()) {
			result.Findings = append(result.Findings, *f)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return result, nil
}

// skipped lists what the searches cannot reach with the data of a reading.
func skipped(r *reading) []Skip {
	var skips []Skip
	// note records a search that takes least values to start, and full to go all the way.
	note := func(kind Kind, least, full int, whole, part string) {
		if r.fit < least {
			part = whole
		}
		if r.fit < full {
			skips = append(skips, Skip{kind, part, valuesToFit(full) * r.width / 8})
		}
	}
	note(Cycle, leastFit, leastFit, "any cycle", "")
	note(F2, recurrenceNeeds(1), recurrenceNeeds(maxDegree), "any recurrence over GF(2)",
		fmt.Sprintf("recurrences over GF(2) of degree above %d", (r.fit-surplus)/2))
	note(Lagged, leastFit, maxLag+lagTrials, "any lagged Fibonacci rule", fmt.Sprintf("lags above %d", r.fit-lagTrials))
	first, last := rungs[0].needs(), rungs[len(rungs)-1].needs()
	if r.levels > 2 {
		last = recurrenceNeeds(maxMRGOrder)
	}
	note(LCG, first, fullStrideFit, "any LCG", "the widest truncated LCGs")
	note(Lattice, first, last, "any lattice", "the lattices of the larger states")
	return skips
}
