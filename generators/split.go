package generators

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/crush-rng/crush/internal/text/suggest"
)

// A Split is a way to get several streams from one generator.
type Split int

// The splits, for K streams and the seed N.
const (
	// SplitSeeds gives the streams the seeds N, N+1, …, N+K-1.
	SplitSeeds Split = iota
	// SplitJump starts them at equal distances along the stream of N. They are
	// the generator's standard streams if it has any.
	SplitJump
	// SplitLeapfrog deals the values of N out to them in turn.
	SplitLeapfrog
	// SplitStreams takes streams 0 to K-1 of the seed N, from a source that is [Streamed].
	SplitStreams
)

var splitNames = []string{"seeds", "jump", "leapfrog", "streams"}

// String returns the name that the command line uses.
func (s Split) String() string {
	if s < 0 || int(s) >= len(splitNames) {
		return fmt.Sprintf("Split(%d)", int(s))
	}
	return splitNames[s]
}

// MarshalText returns the split's name.
func (s Split) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText sets the split from its name.
func (s *Split) UnmarshalText(name []byte) error {
	i := slices.Index(splitNames, string(name))
	if i < 0 {
		return suggest.Unknown("split", string(name), splitNames)
	}
	*s = Split(i)
	return nil
}

// maxStreams is the most streams that a generator is split into.
const maxStreams = 4096

func checkStreamCount(k int) error {
	if k < 1 || k > maxStreams {
		return fmt.Errorf("the number of streams is %d, and must be from 1 to %d", k, maxStreams)
	}
	return nil
}

// seedRuns are the seeds N for which N to N+k-1 are all seeds of a source.
type seedRuns struct {
	each     Seeds
	k        uint64
	fallback uint64 // one such N
}

// runsOf returns the seeds that begin a run of k, or nil if all do.
func runsOf(info Info, k int) (Seeds, error) {
	if info.Seeds == nil {
		return nil, nil
	}
	runs := seedRuns{each: info.Seeds, k: uint64(k)}
	first, found := runs.search(0)
	if !found {
		// A range that is hardly longer than k is met at its start.
		first = info.Seeds.Draw(0)
		if err := runs.Check(first); err != nil {
			return nil, fmt.Errorf("%s has no %d consecutive seeds: %w", info.Name, k, err)
		}
	}
	runs.fallback = first
	return runs, nil
}

func (r seedRuns) Check(seed uint64) error {
	if err := r.each.Check(seed); err != nil {
		return err
	}
	for i := uint64(1); i < r.k; i++ {
		if err := r.each.Check(seed + i); err != nil {
			return fmt.Errorf("stream %d of %d would have seed %d, but %w", i+1, r.k, seed+i, err)
		}
	}
	return nil
}

func (r seedRuns) Draw(random uint64) uint64 {
	if seed, found := r.search(random); found {
		return seed
	}
	return r.fallback
}

func (r seedRuns) search(random uint64) (seed uint64, found bool) {
	const tries = 200
	more := rand.NewPCG(random, random)
	for range tries {
		if seed = r.each.Draw(random); r.Check(seed) == nil {
			return seed, true
		}
		random = more.Uint64()
	}
	return 0, false
}

// hasStreams reports whether the period holds n standard streams.
func (e *Entry) hasStreams(n float64) bool {
	return e.StreamLog2 > 0 && math.Log2(n)+float64(e.StreamLog2) <= e.PeriodLog2
}

// spacing returns the distance between k streams. Without a standard one, the
// streams share 0.618 of the period, or of 2^128 if that is less, and the distance
// is odd. Equal shares of the whole period, or a power of two, would test only an
// artefact: an LCG's streams then differ by little more than a constant.
func (e *Entry) spacing(k int) *big.Int {
	if e.hasStreams(float64(k)) {
		return new(big.Int).Lsh(big.NewInt(1), uint(e.StreamLog2))
	}
	log2 := int(math.Floor(e.PeriodLog2 + 1e-6)) // a period such as 2^31 - 2 counts as 2^31
	if log2 <= 0 {
		log2 = e.StateBits
	}
	if log2 <= 0 || log2 > 128 {
		log2 = 128
	}
	golden, _ := new(big.Int).SetString("9e3779b97f4a7c15f39cc0605cedc834", 16) // 0.618…·2^128
	distance := golden.Rsh(golden, uint(128-log2))
	distance.Quo(distance, big.NewInt(int64(k)))
	return distance.SetBit(distance, 0, 1)
}

// openJumped opens k streams of the entry, which can jump.
func (e *Entry) openJumped(ctx context.Context, seed uint64, k int) ([]io.ReadCloser, error) {
	engine, err := e.start(seed)
	if err != nil {
		return nil, err
	}
	// One engine walks ahead and is copied, as it may keep the work of a jump.
	walker, ok := engine.(Jumper)
	if !ok {
		return nil, fmt.Errorf("%s %w", e.Name, ErrCannotJump)
	}
	distance := e.spacing(k)
	return openEach(ctx, k, func(i int) (io.ReadCloser, error) {
		stream := e.Start(seed)
		if i > 0 {
			if err := walker.Jump(ctx, distance); err != nil {
				return nil, err
			}
			state, err := walker.MarshalBinary()
			if err == nil {
				err = stream.UnmarshalBinary(state)
			}
			if err != nil {
				return nil, fmt.Errorf("%s: %w", e.Name, err)
			}
		}
		return filled(e.Width, stream.Fill), nil
	})
}

// openEach opens k streams, or none.
func openEach(ctx context.Context, k int, open func(i int) (io.ReadCloser, error)) ([]io.ReadCloser, error) {
	var streams streamSet
	for i := range k {
		if err := ctx.Err(); err != nil {
			return nil, errors.Join(err, streams.Close())
		}
		r, err := open(i)
		if err != nil {
			return nil, errors.Join(err, streams.Close())
		}
		streams = append(streams, r)
	}
	return streams, nil
}

// A streamSet is streams that close together.
type streamSet []io.ReadCloser

func (s streamSet) Close() error {
	var first error
	for _, r := range s {
		first = cmp.Or(first, r.Close())
	}
	return first
}
