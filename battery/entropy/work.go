package entropy

import (
	"cmp"
	"context"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/entropy/internal/estimate"
	"github.com/crush-rng/crush/battery/entropy/internal/iid"
	"github.com/crush-rng/crush/battery/entropy/internal/noise"
	"github.com/crush-rng/crush/internal/machine/mem"
)

// leastWindow is about the fewest samples to which every estimator applies.
const leastWindow = 10_000

// windowSize returns the samples in a window, or 0 if there would not be two windows.
func windowSize(samples int, opts Options) int {
	size := cmp.Or(opts.Window, max(100_000, samples/100))
	if opts.Restart || samples < 2*size {
		return 0
	}
	return size
}

// A part of the work needs no other, and can go to any worker or shard.
type part func(ctx context.Context, found *Findings) error

// work is the assessment of one capture.
type work struct {
	Options
	*capture
	pool mem.Pool

	mu       sync.Mutex
	progress Progress
}

func newWork(c *capture, opts Options) *work {
	return &work{Options: opts, capture: c, pool: mem.Pool{Limit: opts.Memory}}
}

// run does the parts of its shard, and adds what they find to r.
func (w *work) run(ctx context.Context, r *Result) error {
	defer w.pool.Close()
	var parts []part
	for i, p := range w.parts(r.WindowSize) {
		if w.Shard.Count == 0 || i%w.Shard.Count+1 == w.Shard.Index {
			parts = append(parts, p)
		}
	}
	w.progress.Total = len(parts)
	found := make([]Findings, len(parts))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(w.Workers)
	for i, p := range parts {
		group.Go(func() error {
			defer w.report(func(p *Progress) { p.Done++ })
			return p(ctx, &found[i])
		})
	}
	err := group.Wait()
	for _, f := range found {
		r.add(f)
	}
	return err
}

func (w *work) report(change func(*Progress)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	change(&w.progress)
	if w.Progress != nil {
		w.Progress(w.progress)
	}
}

// parts lists the work, with the longest first.
func (w *work) parts(windowSize int) (parts []part) {
	sets := w.datasets(w.samples)
	if w.Restart {
		if w.Initial+w.Claim > 0 {
			sets = sets[len(sets)-1:] // the string of bits serves only an initial estimate
		}
		columns := transposed(w.samples)
		sets = append(sets, newDataset(OfColumns, columns))
		parts = append(parts, func(_ context.Context, found *Findings) error {
			found.Restart = &Restart{MostInRow: mostInRow(w.samples), MostInColumn: mostInRow(columns)}
			return nil
		})
	}
	if w.IID {
		parts = append(parts, w.testIID(sets))
	} else {
		for _, set := range sets {
			for i := range estimate.All {
				parts = append(parts, func(ctx context.Context, found *Findings) (err error) {
					found.Estimates, err = w.estimate(ctx, estimate.All[i:i+1], set)
					return err
				})
			}
		}
	}
	for bit := 0; bit < w.bits && w.bits > 1; bit++ {
		parts = append(parts, w.ofBit(bit))
	}
	for from, n := 0, len(w.samples); windowSize > 0 && from+windowSize <= n; from += windowSize {
		to := from + windowSize
		if to+windowSize > n {
			to = n
		}
		parts = append(parts, w.ofWindow(from, to))
	}
	if w.Claim > 0 {
		parts = append(parts, func(_ context.Context, found *Findings) error {
			found.Health = runHealthTests(w.samples, len(w.assessed), w.Claim, w.HealthAlpha)
			return nil
		})
	}
	return parts
}

// A dataset is one reading of some samples. Its input is made when it is first needed.
type dataset struct {
	of      Dataset
	samples []byte
	input   func() estimate.Input
}

func newDataset(of Dataset, samples []byte) dataset {
	return dataset{of, samples, sync.OnceValue(func() estimate.Input {
		return estimate.Input{Sequence: noise.New(samples), Noun: "sample"}
	})}
}

// datasets returns the string of bits, if the capture has more than two values, and the samples.
func (w *work) datasets(samples []byte) (sets []dataset) {
	if w.distinct() > 2 {
		sets = append(sets, dataset{of: OfBitstring, input: sync.OnceValue(func() estimate.Input {
			return estimate.Input{Sequence: noise.BitString(samples, len(w.assessed)), Noun: "bit"}
		})})
	}
	return append(sets, newDataset(OfSamples, samples))
}

func (w *work) estimate(ctx context.Context, estimators []estimate.Estimator, sets ...dataset) (all []Estimate, err error) {
	for _, set := range sets {
		in := set.input()
		found, err := estimate.Run(ctx, estimators, in, &w.pool)
		if err != nil {
			return nil, err
		}
		for _, e := range found {
			all = append(all, Estimate{e, set.of})
		}
	}
	return all, nil
}

// testIID is one part with the estimates, as its outcome chooses the estimators.
func (w *work) testIID(sets []dataset) part {
	return func(ctx context.Context, found *Findings) (err error) {
		found.IID = &IID{}
		opts := iid.Options{Seed: w.Seed, Workers: w.Workers, Progress: func(n int) { w.report(func(p *Progress) { p.Shuffles = n }) }}
		for _, set := range sets {
			if set.of == OfBitstring || found.IID.verdict() == battery.Fail {
				continue
			}
			tests, err := iid.Run(ctx, set.samples, opts)
			if err != nil {
				return err
			}
			for _, t := range tests {
				found.IID.Tests = append(found.IID.Tests, newIIDTest(t, set.of))
			}
		}
		estimators := estimate.All
		if found.IID.verdict() == battery.Pass {
			estimators = estimate.IID
		}
		found.Estimates, err = w.estimate(ctx, estimators, sets...)
		return err
	}
}

// ofViews returns the estimators for a bit or a window.
func (w *work) ofViews() []estimate.Estimator {
	if w.Thorough {
		return estimate.All
	}
	return estimate.Quick
}

func (w *work) ofBit(bit int) part {
	return func(ctx context.Context, found *Findings) error {
		s := noise.Bit(w.lanes[bit/8], bit%8)
		all, err := w.estimate(ctx, w.ofViews(), dataset{of: OfSamples, input: func() estimate.Input { return estimate.Input{Sequence: s, Noun: "bit"} }})
		if err == nil {
			e := lowest(all, 1)
			found.ByBit = []Bit{{Bit: bit, Ones: float64(s.Counts[1]) / float64(s.Len), MinEntropy: e.Value, Estimator: e.Name}}
		}
		return err
	}
}

func (w *work) ofWindow(from, to int) part {
	return func(ctx context.Context, found *Findings) error {
		all, err := w.estimate(ctx, w.ofViews(), w.datasets(w.samples[from:to])...)
		if err == nil {
			e := lowest(all, len(w.assessed))
			found.Windows = []Window{{From: from, To: to, MinEntropy: e.PerSample(len(w.assessed)), Estimator: e.Name}}
		}
		return err
	}
}
