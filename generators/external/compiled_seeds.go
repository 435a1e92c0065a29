package external

import (
	"bytes"
	"context"
	"math"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external/internal/fixed"
	"github.com/crush-rng/crush/generators/external/internal/native"
	"github.com/crush-rng/crush/internal/machine/word"
)

// otherSeed differs from probeSeed in both halves.
const otherSeed = 0x5bd1e9955bd1e995

// chooseSeeds settles which seeds the generator takes. Head is the start of probeSeed's stream.
func (c *compiled) chooseSeeds(ctx context.Context, spec native.Spec, d native.Description, head []byte) error {
	seeds := generators.SeedRange{Min: d.LeastSeed, Max: d.LargestSeed}
	switch {
	case spec.SeedBits != 0:
		seeds.Max = min(seeds.Max, math.MaxUint64>>(64-spec.SeedBits))
	case d.Engine && d.Width <= 32 && !c.info.Opaque:
		// A seed of a C++ engine is one of its values, whatever the width of their type.
		same, _, err := c.start(ctx, probeSeed+1<<32, false, len(head))
		if err != nil {
			return err
		}
		if bytes.Equal(same, head) {
			seeds.Max = math.MaxUint32
		}
	}
	if seeds != (generators.SeedRange{Max: math.MaxUint64}) && c.info.Access == generators.Seeded {
		c.info.Seeds = seeds
	}
	return nil
}

// OpenStarts lets [generators.OpenStarts] keep one process for all the seeds. It returns nil
// if seeding leaves something of the stream before, such as an index into a buffer.
func (c *compiled) OpenStarts(ctx context.Context) (generators.Starts, error) {
	if c.info.Opaque {
		return nil, nil
	}
	run, err := c.program.Starts(ctx)
	if err != nil {
		return nil, c.blame(err)
	}
	const values = 101 // a prime, so as to stop within any buffer
	size := values * c.raw.width / 8
	again := word.Aligned[byte](3 * size)
	err = run.Fill(again, []uint64{probeSeed, otherSeed, probeSeed})
	if err != nil || !bytes.Equal(again[size:2*size], c.heads[2][:size]) || !bytes.Equal(again[2*size:], c.heads[0][:size]) {
		run.Close()
		return nil, ctx.Err() // a generator may even refuse a second seed
	}
	return compiledStarts{run, c}, nil
}

type compiledStarts struct {
	*native.Starts
	of *compiled
}

func (s compiledStarts) Fill(dst []byte, seeds []uint64) error {
	raw := s.of.raw
	if raw.bits == raw.width {
		return s.of.blame(s.Starts.Fill(dst, seeds))
	}
	values := make([]uint64, len(dst)*8/raw.decodedWidth())
	given := word.Aligned[byte](len(values) * raw.width / 8)
	err := s.Starts.Fill(given, seeds)
	fixed.Load(values, given, raw.width/8)
	fixed.Store(dst, values, raw.decodedWidth()/8, raw.decodedWidth()-raw.bits)
	return s.of.blame(err)
}
