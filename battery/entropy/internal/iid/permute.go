package iid

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/dustin/go-humanize"

	"github.com/crush-rng/crush/battery"
)

// Shuffles counts the shuffles whose statistic was above, equal to and below that of the samples.
type Shuffles struct{ Above, Equal, Below int }

// A statistic fails if, of MostShuffles, no more than tail are as high or as low. So it has
// passed as soon as there are more on each side, and most need only some dozens.
const (
	MostShuffles = 10_000
	tail         = 5
)

func (s *Shuffles) passed() bool { return s.Above+s.Equal > tail && s.Below+s.Equal > tail }

// permute appends the permutation tests (5.1) to some others. Once a test has failed the
// verdict is settled, and the rest get only enough shuffles to show where else to look.
func permute(ctx context.Context, samples []byte, opts Options, tests []Test) ([]Test, error) {
	s := shuffler{Options: opts, samples: samples, orders: make([]*order, max(opts.Workers, 1))}
	p := populationOf(samples)
	for i := range s.orders {
		s.orders[i] = &order{population: p}
	}
	for _, stage := range []struct {
		families []family
		glance   int
	}{{cheap, 100}, {[]family{compression}, 20}} {
		limit := MostShuffles
		if Failed(tests) {
			limit = stage.glance
		}
		more, err := s.test(ctx, stage.families, limit)
		if err != nil {
			return nil, err
		}
		tests = append(tests, more...)
	}
	return tests, nil
}

// A shuffler has an order for each worker.
type shuffler struct {
	Options
	samples []byte
	orders  []*order
	done    int
}

// A trial is a family with its tests.
type trial struct {
	family
	tests []Test
}

func (t trial) passed() bool {
	return !slices.ContainsFunc(t.tests, func(test Test) bool { return !test.Shuffles.passed() })
}

func (s *shuffler) test(ctx context.Context, families []family, limit int) ([]Test, error) {
	first := s.orders[0]
	first.samples = append(first.samples[:0], s.samples...)
	first.convert()
	var trials []trial
	for _, f := range families {
		t := trial{family: f}
		for i, value := range f.measure(first) {
			t.tests = append(t.tests, Test{Name: f.names[i], Value: value, Shuffles: &Shuffles{}})
		}
		trials = append(trials, t)
	}
	open := slices.Clone(trials)
	for n := 0; n < limit && len(open) > 0; n += len(s.orders) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// The shuffles count in the order of their numbers, so the workers do not matter.
		for _, values := range s.measure(open, n, min(len(s.orders), limit-n)) {
			for i, t := range open {
				t.count(values[i])
			}
		}
		open = slices.DeleteFunc(open, trial.passed)
	}
	var tests []Test
	for _, t := range trials {
		for _, test := range t.tests {
			tests = append(tests, judge(test, limit))
		}
	}
	return tests, nil
}

// measure returns the statistics of each trial for so many shuffles, from some number on.
func (s *shuffler) measure(trials []trial, from, shuffles int) [][][]float64 {
	values := make([][][]float64, shuffles)
	var workers sync.WaitGroup
	for i, o := range s.orders[:shuffles] {
		workers.Go(func() {
			o.samples = append(o.samples[:0], s.samples...)
			shuffle(o.samples, s.Seed, from+i)
			o.convert()
			for _, t := range trials {
				values[i] = append(values[i], t.measure(o))
			}
		})
	}
	workers.Wait()
	s.done += shuffles
	if s.Progress != nil {
		s.Progress(s.done)
	}
	return values
}

func (t trial) count(values []float64) {
	for i, test := range t.tests {
		switch s := test.Shuffles; {
		case s.passed():
		case values[i] > test.Value:
			s.Above++
		case values[i] < test.Value:
			s.Below++
		default:
			s.Equal++
		}
	}
}

func judge(t Test, limit int) Test {
	s := t.Shuffles
	side, reached := "high", s.Above+s.Equal
	if s.Below < s.Above {
		side, reached = "low", s.Below+s.Equal
	}
	t.Seen = fmt.Sprintf("It is as %s in %d of %s shuffles.", side, reached, humanize.Comma(int64(s.Above+s.Equal+s.Below)))
	switch {
	case s.passed():
		t.Verdict = battery.Pass
	case limit < MostShuffles:
		t.Verdict = battery.Suspect
	default:
		t.Verdict = battery.Fail
	}
	return t
}

// shuffle is that of Fisher and Yates. Each draw of SplitMix64 gives two indices, as the
// digits of a fraction. For a million samples that favours no pair by more than 1 in 2^24.
func shuffle(samples []byte, seed uint64, number int) {
	state := rand.NewPCG(seed, uint64(number)).Uint64()
	for n := len(samples); n > 1; n -= 2 {
		state += 0x9e3779b97f4a7c15
		x := (state ^ state>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		i, rest := bits.Mul64(x^x>>31, uint64(n))
		j, _ := bits.Mul64(rest, uint64(n-1))
		samples[i], samples[n-1] = samples[n-1], samples[i]
		samples[j], samples[n-2] = samples[n-2], samples[j]
	}
}
