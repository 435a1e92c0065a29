// Package seeding has the tests of the seeds battery. Each starts a source from seeds that
// people use together, and compares the streams. For a good seeding those are independent.
package seeding

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/probe"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/guard"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

const (
	// length is how many values are read of each stream. The verdict rests on the first
	// few, and the others show shifts, and how long a flaw lasts.
	length = 1024
	// tries bounds the search for seeds that the source takes.
	tries = 1000
	// freshBits is the least size of a seed at which two runs seldom meet the same seeds.
	freshBits = 24
)

// needs returns those of a test that starts so many streams of 64-bit values.
func needs(streams int) (tests.Needs, error) {
	return tests.Needs{Words: int64(2 * streams * length), Variable: true, Memory: int64(streams*length*8) + 2<<20, Time: time.Duration(streams) * 20 * time.Microsecond}, nil
}

// checkSource refuses a source whose seeds would not be those of its generator.
func checkSource(src generators.Source) error {
	if info := src.Info(); info.Interleave > 0 {
		return fmt.Errorf("the seeds battery compares the streams of %s itself, so it takes no interleaving", info.Name)
	}
	return nil
}

// seedSize returns the number of bits in the seeds that crush draws for a source.
func seedSize(info generators.Info) int {
	random, all := probe.Choices(0), uint64(0)
	for range 64 {
		all |= info.DrawSeed(random.Uint64())
	}
	return bits.Len64(all)
}

// A stream is the claimed bits of the first values for one seed, or for one of the source's own streams.
type stream struct {
	seed   uint64
	values []uint64
}

// A subject is a source during one run of a test.
type subject struct {
	ctx    context.Context
	src    generators.Source
	info   generators.Info
	random *rand.Rand
	// tried goes into the evidence of every statistic.
	tried tests.SeedEvidence
}

// examine runs a test, and completes its statistics.
func examine(ctx context.Context, src generators.Source, seed uint64, test func(*subject) ([]tests.Statistic, error)) ([]tests.Statistic, int64, error) {
	info := src.Info()
	s := &subject{ctx, src, info, probe.Choices(seed), tests.SeedEvidence{Values: length, SeedSize: seedSize(info), Few: info.Opaque}}
	statistics, err := test(s)
	if s.tried.SeedSize < freshBits {
		decideAtOnce(statistics)
	}
	for _, statistic := range statistics {
		e, found := statistic.Evidence.Seeds, *statistic.Evidence.Seeds
		*e = s.tried
		e.SeedBits, e.Twins, e.Lasts, e.Discard = found.SeedBits, found.Twins, found.Lasts, found.Discard
	}
	return statistics, int64(s.tried.Streams * length * info.Width / 8), err
}

// decideAtOnce is for statistics on seeds that are the same in every run. A retest or a
// repeat would count one chance result many times, so all results short of a failure are
// taken as one, whose chance is nearly 1.
func decideAtOnce(statistics []tests.Statistic) {
	for i, s := range statistics {
		if s.LogRight >= math.Log(battery.FailBelow) {
			statistics[i].LogLeft, statistics[i].LogRight, statistics[i].Inexact = 0, 0, 0
			statistics[i].Evidence.Seeds = &tests.SeedEvidence{}
		}
	}
}

// sample returns the size for the source: the usual one, or a small one if it is costly to start.
func (s *subject) sample(usual, few int) int {
	if s.tried.Few {
		return few
	}
	return usual
}

func (s *subject) takes(seed uint64) bool { return s.info.CheckSeed(seed) == nil }

func (s *subject) draw() uint64 { return s.info.DrawSeed(s.random.Uint64()) }

// read starts a stream of a source for each seed.
func (s *subject) read(src generators.Source, seeds []uint64) ([]stream, error) {
	starts, err := generators.OpenStarts(s.ctx, src)
	if err != nil {
		return nil, err
	}
	defer starts.Close()
	const batch = 32
	size := length * s.info.Width / 8
	data := word.Aligned[byte](batch * size)
	var streams []stream
	for some := range slices.Chunk(seeds, batch) {
		if err := starts.Fill(data[:len(some)*size], some); err != nil {
			return nil, err
		}
		for i, seed := range some {
			values := make([]uint64, length)
			probe.Values(values, data[i*size:], s.info)
			streams = append(streams, stream{seed, values})
		}
	}
	s.tried.Streams += len(seeds)
	return streams, nil
}

// zero returns the stream of seed 0, or none if the source refuses it. To end with an
// error is a fair way to refuse: whoever gives that seed finds out.
func (s *subject) zero() (streams []stream) {
	if s.takes(0) {
		_ = guard.Call(s.info.Name, func() (err error) { // a source that is broken meets its error again
			streams, err = s.read(s.src, []uint64{0})
			return err
		})
	}
	s.tried.ZeroRefused = streams == nil
	return streams
}

// statistic returns one that points to a kind of flaw.
func statistic(s tests.Statistic, flaw tests.Flaw, found tests.SeedEvidence) tests.Statistic {
	s.Evidence.Flaw, s.Evidence.Seeds = flaw, &found
	return s
}

// notApplicable returns a statistic that has too few streams to go on.
func notApplicable(name string, flaw tests.Flaw) tests.Statistic {
	return statistic(tests.Statistic{Name: name, Discrete: true, Moot: true, Seen: "too few of its seeds give different streams"}, flaw, tests.SeedEvidence{})
}

// lasting returns the evidence of a flaw that shows up to a value. Those just after it
// may have the same flaw too faintly to be seen, so twice as many are to be dropped.
func lasting(lasts int) tests.SeedEvidence {
	discard := 2 << bits.Len(uint(lasts-1))
	if discard > length/2 {
		discard = 0
	}
	return tests.SeedEvidence{Lasts: lasts, Discard: discard}
}

// The levels at which a value is taken to show a flaw, once its statistic is suspect.
// Of all the values of a stream, one passes the second by chance once in 10,000 times.
var logSuspect, logShows = math.Log(battery.SuspectBelow), math.Log(1e-7)
