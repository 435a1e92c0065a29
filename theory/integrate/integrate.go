// Package integrate estimates integrals over the unit cube, by randomised
// quasi-Monte Carlo or by plain Monte Carlo, and measures how fast the error of
// each falls with the number of points.
//
// Each replicate of a rule gives an unbiased estimate, and the replicates are
// independent. Their spread gives the confidence interval.
//
// Start with [Integral]. [Lookup] has standard integrands to try rules on.
package integrate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/crush-rng/crush/theory/internal/cube"
	"github.com/crush-rng/crush/theory/internal/parallel"
	"github.com/crush-rng/crush/theory/points"
)

// Options say how much work is done. Results do not depend on Workers.
type Options struct {
	// Points is how many a replicate has. With 0, a finite set gives all of its own,
	// and any other rule the greatest power of its base up to 65536.
	Points uint64
	// Replicates is at least 2, and 0 stands for 32.
	Replicates int
	// Level is the confidence of an interval, and 0 stands for 0.95.
	Level float64
	Seed  uint64
	// Workers is how many replicates run at once. 0 stands for one on each core.
	Workers int
	// Progress, if set, is told how many points are done. Its calls do not overlap.
	Progress func(done, total int)
}

const (
	defaultPoints = 1 << 16
	maxReplicates = 1 << 20
)

func (o *Options) settle(f Integrand, rules ...Rule) error {
	o.Replicates, o.Level = cmp.Or(o.Replicates, 32), cmp.Or(o.Level, 0.95)
	switch {
	case f.F == nil || f.Dims < 1 || f.Dims > cube.MaxDimensions:
		return fmt.Errorf("an integrand needs a function, and from 1 to %d dimensions", cube.MaxDimensions)
	case o.Replicates < 2 || o.Replicates > maxReplicates:
		return fmt.Errorf("an error is measured with 2 to %d replicates, not %d", maxReplicates, o.Replicates)
	case !(o.Level > 0 && o.Level < 1):
		return fmt.Errorf("the level is %g, and must be between 0 and 1, such as 0.95", o.Level)
	case len(rules) == 0:
		return errors.New("there is no rule to integrate with")
	}
	for _, rule := range rules {
		if err := rule.check(f.Dims); err != nil {
			return err
		}
	}
	return nil
}

// run returns each rule's estimates, by size and then by replicate.
func (o *Options) run(ctx context.Context, f Integrand, rules []Rule, sizes [][]uint64) ([][][]float64, error) {
	estimates, work := make([][][]float64, len(rules)), 0.0
	for i, list := range sizes {
		work += float64(slices.Max(list)) * float64(o.Replicates)
		for range list {
			estimates[i] = append(estimates[i], make([]float64, o.Replicates))
		}
	}
	if err := parallel.Afford(ctx, o.Workers, work*float64(f.Dims)); err != nil {
		return nil, err
	}
	meter := parallel.Meter{Report: o.Progress, Total: int(work)}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	// The error of For is the context's, whose cause says more.
	_ = parallel.For(ctx, o.Workers, len(rules)*o.Replicates, func(task int) {
		i, replicate := task%len(rules), task/len(rules)
		means, err := rules[i].means(ctx, f, sizes[i], o.Seed, replicate, meter.Add)
		if err != nil {
			stop(fmt.Errorf("%s: %w", rules[i].Name, err))
		}
		for k, mean := range means {
			estimates[i][k][replicate] = mean
		}
	})
	return estimates, context.Cause(ctx)
}

// An Estimate is an integral, with its confidence interval from Low to High.
type Estimate struct {
	Integrand Integrand
	Rule      string
	// Randomisations are nil for plain Monte Carlo.
	Randomisations []points.Randomisation
	Points, Seed   uint64
	Replicates     int

	Value, StandardError float64
	Level, Low, High     float64
}

// Integral estimates the integral of f. The interval is Student's, on the
// replicates.
func Integral(ctx context.Context, f Integrand, rule Rule, o Options) (*Estimate, error) {
	if err := o.settle(f, rule); err != nil {
		return nil, err
	}
	n := cmp.Or(o.Points, slices.Max(rule.sizes(defaultPoints)))
	if rule.Set != nil && n > rule.Set.Len() {
		return nil, fmt.Errorf("%d points are too many: %s has only %d", n, rule.Name, rule.Set.Len())
	}
	estimates, err := o.run(ctx, f, []Rule{rule}, [][]uint64{{n}})
	if err != nil {
		return nil, err
	}
	mean := stat.Mean(estimates[0][0], nil)
	standardError := rootMeanSquare(estimates[0][0], mean) / math.Sqrt(float64(o.Replicates-1))
	reach := -standardError * distuv.StudentsT{Sigma: 1, Nu: float64(o.Replicates - 1)}.Quantile((1-o.Level)/2)
	return &Estimate{
		Integrand: f, Rule: rule.Name, Randomisations: rule.randomisations(), Points: n, Seed: o.Seed, Replicates: o.Replicates,
		Value: mean, StandardError: standardError, Level: o.Level, Low: mean - reach, High: mean + reach,
	}, nil
}

// rootMeanSquare measures the distance of values from a centre, without underflow.
func rootMeanSquare(values []float64, centre float64) float64 {
	return floats.Distance(values, slices.Repeat([]float64{centre}, len(values)), 2) / math.Sqrt(float64(len(values)))
}

// A Convergence has the error of some rules against the number of points.
type Convergence struct {
	Integrand  Integrand
	Seed       uint64
	Replicates int
	Curves     []Curve
}

// A Curve has the errors of one rule.
type Curve struct {
	Rule string
	// Randomisations are nil for plain Monte Carlo.
	Randomisations []points.Randomisation
	// Errors has the root mean square error of one replicate, for each of Points.
	Points []uint64
	Errors []float64
}

// Rate returns the power of the number of points by which the error goes: the slope
// of a line through the logarithms, over the larger half of the sizes. Plain Monte
// Carlo has -1/2. There is none with fewer than two sizes, or an error of 0.
func (c Curve) Rate() (rate float64, ok bool) {
	if len(c.Points) < 2 || len(c.Errors) != len(c.Points) {
		return 0, false
	}
	var x, y []float64
	for i := (len(c.Points) - 1) / 2; i < len(c.Points); i++ {
		x, y = append(x, math.Log(float64(c.Points[i]))), append(y, math.Log(c.Errors[i]))
	}
	_, rate = stat.LinearRegression(x, y, nil, false)
	return rate, !math.IsNaN(rate - rate)
}

// Converge measures each rule at the powers of its base, up to Points. A finite set
// is measured once, with all of its points. Where the integral is not known, the
// error is the standard deviation of the replicates.
func Converge(ctx context.Context, f Integrand, rules []Rule, o Options) (*Convergence, error) {
	if err := o.settle(f, rules...); err != nil {
		return nil, err
	}
	var sizes [][]uint64
	for _, rule := range rules {
		sizes = append(sizes, rule.sizes(cmp.Or(o.Points, defaultPoints)))
	}
	estimates, err := o.run(ctx, f, rules, sizes)
	if err != nil {
		return nil, err
	}
	c := &Convergence{Integrand: f, Seed: o.Seed, Replicates: o.Replicates}
	for i, rule := range rules {
		curve := Curve{Rule: rule.Name, Randomisations: rule.randomisations(), Points: sizes[i]}
		for _, values := range estimates[i] {
			if f.Known {
				curve.Errors = append(curve.Errors, rootMeanSquare(values, f.Exact))
			} else {
				curve.Errors = append(curve.Errors, stat.StdDev(values, nil))
			}
		}
		c.Curves = append(c.Curves, curve)
	}
	return c, nil
}
