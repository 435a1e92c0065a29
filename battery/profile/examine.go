package profile

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery/internal/sample"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/guard"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/theory/probe"
)

// digestBytes is how much of the output a digest covers.
const digestBytes = 64 << 10

// Declared returns what a source says of itself, without reading it.
func Declared(src generators.Source, seed uint64) Profile {
	if src == nil {
		return Profile{}
	}
	info := src.Info()
	p := Profile{Source: info.Name, Width: info.Width, Bits: info.Bits, View: info.View, Seeded: info.Access == generators.Seeded}
	if p.Seeded {
		p.Seed, p.SeedsLog2 = seed, seedsLog2(info.Seeds)
	}
	if e := generators.Describe(src); e != nil {
		p.Family, p.StateBits, p.Period = e.Family, e.StateBits, declaredPeriod(e)
		p.Kind, p.Keyed, p.DistinctBits = e.Kind, e.Keyed, e.DistinctBits
	}
	return p
}

func seedsLog2(seeds generators.Seeds) float64 {
	switch s := seeds.(type) {
	case nil:
		return 64
	case generators.SeedRange:
		return math.Log2(float64(s.Max-s.Min) + 1)
	}
	return 0
}

// Of returns the profile of a source, from a seed if it takes one. The figures are those
// of what [generators.Describe] knows of it, so a view has those that still hold. If that is
// nothing, they come from probing its state, where the source allows it.
//
// Of reads the start of the output, and so uses up that much of a source that can be read only once.
func Of(ctx context.Context, src generators.Source, seed uint64, effort Effort) (Profile, error) {
	if src == nil {
		return Profile{}, errors.New("there is no source to examine")
	}
	if err := src.Info().Validate(); err != nil {
		return Profile{}, err
	}
	p := Declared(src, seed)
	if err := p.readOutput(ctx, src); err != nil {
		return Profile{}, err
	}
	if e := generators.Describe(src); e != nil {
		p.applyTheory(ctx, e, effort)
	} else if probe.CanProbe(src) {
		if err := p.probeState(ctx, src, effort); err != nil {
			return Profile{}, err
		}
	}
	return p, ctx.Err()
}

// readOutput fills in the digest and the sample.
func (p *Profile) readOutput(ctx context.Context, src generators.Source) error {
	output, err := head(ctx, src, p.Seed)
	if err != nil {
		return err
	}
	if access := src.Info().Access; access == generators.Restartable || access == generators.Seeded {
		again, err := head(ctx, src, p.Seed)
		if err != nil {
			return err
		}
		p.Varies = !bytes.Equal(output, again)
	}
	p.Digest, p.DigestBytes = fmt.Sprintf("%x", sha256.Sum256(output)), len(output)
	if top := Sample(sample.Of(output, p.Width)); !slices.Equal(top, p.Outputs()) {
		p.Sample = top
	}
	return nil
}

// head returns the first values of a source.
func head(ctx context.Context, src generators.Source, seed uint64) ([]byte, error) {
	var output []byte
	err := read(ctx, src, seed, func(r io.Reader) (err error) {
		output, err = io.ReadAll(io.LimitReader(r, digestBytes))
		return err
	})
	if err == nil && len(output) == 0 {
		return nil, fmt.Errorf("%s gave no data", plain.Source(src.Info().Name))
	}
	return output, err
}

// read gives a stream of the source to use.
func read(ctx context.Context, src generators.Source, seed uint64, use func(io.Reader) error) error {
	return guard.Call(src.Info().Name, func() error {
		r, err := src.Open(ctx, seed)
		if err != nil {
			return err
		}
		defer r.Close()
		return use(r)
	})
}

// Speed measures the bytes a second that one reader draws from a source. It is 0
// for a file or a single stream, and for a source that breaks.
func Speed(ctx context.Context, src generators.Source, seed uint64) float64 {
	const generatorTime, otherTime = 30 * time.Millisecond, 200 * time.Millisecond
	if src == nil || src.Info().Validate() != nil {
		return 0
	}
	if e := generators.Describe(src); e != nil && e.Start != nil {
		return e.Speed(generatorTime)
	}
	if access := src.Info().Access; access == generators.Once || access == generators.Stored {
		return 0
	}
	var speed float64
	_ = read(ctx, src, seed, func(r io.Reader) error { // the tests meet any error again
		block := make([]byte, digestBytes)
		// The first block waits for a command to start, and is not timed.
		_, err := io.ReadFull(r, block)
		for start, total := time.Now(), 0; err == nil && time.Since(start) < otherTime; {
			if _, err = io.ReadFull(r, block); err == nil {
				total += len(block)
				speed = float64(total) / max(time.Since(start), time.Microsecond).Seconds()
			}
		}
		return err
	})
	return speed
}
