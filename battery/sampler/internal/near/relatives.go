// Package near finds what a sample does fit, among the distributions that common
// mistakes make of the one that it failed.
package near

import (
	"math"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/sampler/internal/grid"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/tests"
)

// A relative is a distribution that may have been sampled by mistake.
type relative struct {
	battery.NearFit
	distribution *law.Law
	direction    grid.Direction
}

// A family collects the relatives of one distribution.
type family struct {
	stated    *law.Law
	args      *args.Args
	relatives []relative
}

// relativesOf returns them, the likelier mistakes first.
func relativesOf(l *law.Law, g grid.Grid) []relative {
	f := &family{stated: l, args: args.Split(l.Name())}
	if f.args.Err() != nil || f.args.Name == "mixture" {
		f.args = args.Split("") // it has no parameters of its own
	}
	f.confuseParameters()
	f.confuseConventions()
	for _, key := range []string{"n", "df", "df1", "df2", "min", "max", "from", "to"} {
		if x, ok := f.value(key); ok && (l.Discrete() || strings.HasPrefix(key, "df")) {
			f.add(tests.OffByOne, change{key, x - 1})
			f.add(tests.OffByOne, change{key, x + 1})
		}
	}
	if l.Discrete() {
		f.shift(tests.OffByOne, 1)
		f.shift(tests.OffByOne, -1)
	}
	if g.Rounded() {
		f.round(tests.RoundedTowardZero, grid.TowardZero)
		f.round(tests.RoundedDown, grid.Down)
		f.round(tests.RoundedUp, grid.Up)
	}
	return f.relatives
}

// confuseParameters adds the mistakes that go with the name of a parameter.
func (f *family) confuseParameters() {
	for _, key := range []string{"rate", "scale", "mean"} {
		if x, ok := f.value(key); ok && (key != "mean" || f.args.Name == "exponential" || f.args.Name == "poisson") {
			f.add(tests.RateForScale, change{key, 1 / x})
		}
	}
	for _, key := range []string{"sd", "sigma", "variance"} {
		if x, ok := f.value(key); ok {
			f.add(tests.VarianceForDeviation, change{key, math.Sqrt(x)})
			f.add(tests.VarianceForDeviation, change{key, x * x})
		}
	}
	if p, ok := f.value("p"); ok {
		f.add(tests.FailureForSuccess, change{"p", 1 - p})
	}
	for _, keys := range [][2]string{{"a", "b"}, {"df1", "df2"}, {"shape", "scale"}, {"shape", "rate"}, {"mean", "sd"}, {"location", "scale"}} {
		first, hasFirst := f.value(keys[0])
		second, hasSecond := f.value(keys[1])
		if hasFirst && hasSecond {
			f.add(tests.SwappedParameters, change{keys[0], second}, change{keys[1], first})
		}
	}
}

// confuseConventions adds what other libraries mean by the same name.
func (f *family) confuseConventions() {
	low, high := f.stated.Support()
	switch f.args.Name {
	case "uniform":
		f.add(tests.WidthForEnd, change{"max", low + high})
	case "vonmises":
		f.add(tests.OtherOrigin, change{"min", 0})
	case "pareto":
		f.shift(tests.OtherOrigin, -low) // Lomax's distribution
	case "negativebinomial":
		if n, _ := f.value("n"); n > 1 && n == math.Floor(n) {
			f.shift(tests.OtherOrigin, n) // trials, and not failures
		}
	}
}

func (f *family) value(key string) (x float64, given bool) {
	return f.args.Float(key, 0), f.args.Has(key)
}

type change struct {
	key   string
	value float64
}

// add adds the distribution with other parameters, if those are possible.
func (f *family) add(mistake tests.Mistake, changes ...change) {
	text := f.stated.Name()
	for _, c := range changes {
		text = args.Set(text, c.key, strconv.FormatFloat(c.value, 'g', 15, 64))
	}
	if l, err := law.Parse(text); err == nil {
		f.relatives = append(f.relatives, relative{NearFit: battery.NearFit{Mistake: mistake, Distribution: text}, distribution: l})
	}
}

func (f *family) shift(mistake tests.Mistake, by float64) {
	f.relatives = append(f.relatives, relative{NearFit: battery.NearFit{Mistake: mistake, Distribution: f.stated.Name(), Shift: by}, distribution: f.stated})
}

func (f *family) round(mistake tests.Mistake, direction grid.Direction) {
	f.relatives = append(f.relatives, relative{battery.NearFit{Mistake: mistake, Distribution: f.stated.Name()}, f.stated, direction})
}
