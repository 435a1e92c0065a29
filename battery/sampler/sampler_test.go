package sampler_test

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/battery/sampler"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/generators/variates/law"
)

func ExampleRun() {
	normal, err := law.Parse("normal")
	if err != nil {
		panic(err)
	}
	// The sum of four uniform numbers has the right mean and variance, but tails that are too light.
	four := sampler.FromSeed("four", func(seed uint64) func() float64 {
		r := rand.New(rand.NewPCG(seed, 0))
		return func() float64 { return math.Sqrt(3) * (r.Float64() + r.Float64() + r.Float64() + r.Float64() - 2) }
	})
	result, err := sampler.Run(context.Background(), normal, four, sampler.Options{Values: 30_000})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Verdict, result.Findings(1003)[0].Statistic)
	// Output: fail Moments kurtosis
}

type draw func(*rand.Rand) float64

func (d draw) source() sampler.Source {
	return sampler.FromSeed("draws", func(seed uint64) func() float64 {
		r := rand.New(rand.NewPCG(seed, 7))
		return func() float64 { return d(r) }
	})
}

func (d draw) printed(format byte, precision int) draw {
	return func(r *rand.Rand) float64 {
		x, _ := strconv.ParseFloat(strconv.FormatFloat(d(r), format, precision, 64), 64)
		return x
	}
}

func (d draw) single() draw { return func(r *rand.Rand) float64 { return float64(float32(d(r))) } }

var (
	normal      draw = (*rand.Rand).NormFloat64
	exponential draw = (*rand.Rand).ExpFloat64
	poisson     draw = func(r *rand.Rand) float64 { return distuv.Poisson{Lambda: 4, Src: r}.Rand() }
	ofValues         = battery.Options{Tests: []int{1001, 1002, 1003, 1004}}
)

func parse(t testing.TB, text string) *law.Law {
	t.Helper()
	l, err := law.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func run(t testing.TB, text string, src sampler.Source, opts sampler.Options) *battery.Result {
	t.Helper()
	result, err := sampler.Run(t.Context(), parse(t, text), src, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func failures(r *battery.Result) (found []string) {
	for _, test := range r.Tests {
		for _, f := range r.Findings(test.Number) {
			found = append(found, f.Statistic+": "+f.Seen)
		}
	}
	return found
}

func TestWrongSamplersFail(t *testing.T) {
	t.Parallel()
	var last float64
	for _, c := range trial.Cases(2, []struct {
		law, want string
		values    int64
		draw      draw
	}{
		{"poisson:mean=30", "Moments skewness", 1e5, func(r *rand.Rand) float64 { return math.Round(30 + math.Sqrt(30)*normal(r)) }},
		{"normal", "Fit AD", 1e4, func(*rand.Rand) float64 { return 0 }},
		{"normal", "Tails highest", 1e6, func(r *rand.Rand) float64 { return max(-4, min(normal(r), 4)) }},
		{"weights:w=1/1/2", "values of 2,", 4e6, func(r *rand.Rand) float64 { return min(math.Floor(4.02*r.Float64()), 2) }},
		{"integers:max=999", "values of 0,", 1e6, func(r *rand.Rand) float64 { return math.Floor(max(1000.3*r.Float64()-0.3, 0)) }},
		{"normal", "Moments variance", 1e6, func(r *rand.Rand) float64 { return 1.01 * normal(r) }},
		{"normal", "Tails lowest", 1e5, func(r *rand.Rand) float64 { return normal(r) - 12*math.Floor(r.Float64()+1e-4) }},
		{"uniform", "more closely", 1e5, func(*rand.Rand) float64 { last = math.Mod(last+math.Phi, 1); return last }},
		{"normal", "Moments kurtosis", 5e5, func(r *rand.Rand) float64 {
			sum := -6.0
			for range 12 {
				sum += r.Float64()
			}
			return sum
		}},
	}) {
		opts := sampler.Options{Options: ofValues, Values: c.values}
		if found := failures(run(t, c.law, c.draw.source(), opts)); !strings.Contains(strings.Join(found, "\n"), c.want) {
			t.Errorf("%s: want %q among the failures %q", c.law, c.want, found)
		}
	}
}

func TestEqualNumbersHaveNoSkewness(t *testing.T) {
	opts := sampler.Options{Options: battery.Options{Tests: []int{1003}}, Values: 1024}
	found := strings.Join(failures(run(t, "normal", draw(func(*rand.Rand) float64 { return 1 }).source(), opts)), "\n")
	if !strings.Contains(found, "the skewness is undefined") || strings.Contains(found, "NaN") {
		t.Error(found)
	}
}

func TestBatteryFindsDependenceThatFits(t *testing.T) {
	r, x := rand.New(rand.NewPCG(1, 2)), 0.0
	result := run(t, "normal", sampler.FromFunc("series", func() float64 {
		x = 0.1*x + math.Sqrt(0.99)*r.NormFloat64()
		return x
	}), sampler.Options{Values: 3e5})
	for _, test := range result.Tests {
		if found := result.Findings(test.Number); result.OfLaw(test.Number) && len(found) > 0 {
			t.Errorf("the law is right, yet %v", found)
		}
	}
	if result.Verdict != battery.Fail {
		t.Errorf("verdict %s", result.Verdict)
	}
}

func TestSoundSamplersPassOnTheBitsThatTheyCarry(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	for _, c := range []struct {
		law, precision string
		bits           int
		draw           draw
	}{
		{"normal", "float64", 30, normal},
		{"normal", "float32", 16, normal.single()},
		{"normal", "6 decimals", 16, normal.single().printed('f', 6)},
		{"normal", "1 decimal", 5, normal.printed('f', 1)},
		{"exponential", "2 decimals", 8, exponential.printed('f', 2)},
		{"exponential", "2 significant digits", 8, exponential.printed('e', 1)},
		{"normal:mean=5e6,sd=1e6", "3 significant digits", 9, draw(func(r *rand.Rand) float64 { return 5e6 + 1e6*normal(r) }).printed('g', 3)},
		{"normal:mean=1e9,sd=0.01", "float64", 12, func(r *rand.Rand) float64 { return 1e9 + normal(r)/100 }},
		{"uniform", "float32", 16, func(r *rand.Rand) float64 { return float64(r.Float32()) }},
		{"uniform", "float64", 30, func(r *rand.Rand) float64 { return float64(r.Int32()) / math.MaxInt32 }},
		{"normal", "float64", 30, func(r *rand.Rand) float64 { return distuv.UnitNormal.Quantile(float64(r.Uint32()|2) / (1 << 32)) }},
		{"poisson:mean=4", "", 3, poisson},
		{"bernoulli:p=0.001", "", 1, func(r *rand.Rand) float64 { return math.Floor(r.Float64() + 0.001) }},
	} {
		result := run(t, c.law, c.draw.source(), sampler.Options{Values: 2e5})
		if result.Verdict != battery.Pass || result.Bits > c.bits || result.Bits < c.bits-1 || !strings.Contains(result.Reading, c.precision) {
			t.Errorf("%s with %s: %s on %d bits of %q: %q", c.law, c.precision, result.Verdict, result.Bits, result.Reading, failures(result))
		}
	}
}

func TestPValuesAreUniform(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("calibration takes seconds")
	}
	for text, d := range map[string]draw{"exponential": exponential, "normal": normal.printed('f', 1), "integers:max=99": func(r *rand.Rand) float64 { return float64(r.IntN(100)) }} {
		opts := sampler.Options{Options: ofValues, Values: 2e4}
		opts.Repeat, opts.NoRetest = 100, true
		for _, test := range run(t, text, d.source(), opts).Tests {
			for _, s := range test.Statistics {
				if s.LogTail() < math.Log(1e-4) {
					t.Errorf("%s, %s: %s", text, s.Name, s.Seen)
				}
			}
		}
	}
}

func TestValueOutsideTheSupportIsNamed(t *testing.T) {
	for _, c := range []struct {
		law   string
		draw  draw
		value float64
		place int
	}{
		{"normal", normal, math.NaN(), 5000},
		{"normal", normal, math.Inf(1), 1},
		{"exponential", exponential, -1e-20, 17},
		{"poisson:mean=4", poisson, 2.5, 9999},
		// Only the battery reads this far.
		{"poisson:mean=4", poisson, -1, 20000},
	} {
		r, place := rand.New(rand.NewPCG(1, 2)), 0
		result := run(t, c.law, sampler.FromFunc("draws", func() float64 {
			if place++; place == c.place {
				return c.value
			}
			return c.draw(r)
		}), sampler.Options{Options: battery.Options{Bytes: 16 << 10}, Values: 1e4})
		want := fmt.Sprintf("Support: the value %v, number %d, is outside the support of %s", c.value, c.place, c.law)
		if got := failures(result); result.Verdict != battery.Fail || !slices.Equal(got, []string{want}) {
			t.Errorf("%s: got %q, want %q", result.Verdict, got, want)
		}
	}
}

func TestQuantilesAreThoseOfTheSample(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	values := make([]float64, 10000)
	var text bytes.Buffer
	for i := range values {
		values[i] = r.NormFloat64()
		fmt.Fprintln(&text, values[i])
	}
	src, err := external.Reader(t.Context(), "pipe", &text, external.Format{Numbers: true})
	if err != nil {
		t.Fatal(err)
	}
	result := run(t, "normal", sampler.FromFloats(src), sampler.Options{Options: ofValues})
	slices.Sort(values)
	n, distance := float64(len(values)), result.Tests[1].Statistics[0]
	for _, q := range distance.Quantiles {
		if want := values[int(q.Below*n)]; math.Abs(q.Observed-want) > 0.003 || math.Abs(q.Expected-distuv.UnitNormal.Quantile(q.Below)) > 0.1 {
			t.Errorf("%+v, where the sample has %g", q, want)
		}
	}
	want := -n
	for i, x := range values {
		rank := float64(2*i + 1)
		want -= (rank*math.Log(distuv.UnitNormal.CDF(x)) + (2*n-rank)*math.Log(distuv.UnitNormal.CDF(-x))) / n
	}
	if len(distance.Quantiles) < 50 || math.Abs(distance.Value-want) > 0.02 {
		t.Errorf("A² is %g, want %g; %d quantiles", distance.Value, want, len(distance.Quantiles))
	}
}

func TestShardsCheckpointsAndStorageKeepTheResult(t *testing.T) {
	opts := sampler.Options{Options: battery.Options{Seed: 3, Repeat: 2}, Values: 2e4}
	whole := run(t, "poisson:mean=4", poisson.source(), opts)
	same := func(how string, got *battery.Result) {
		t.Helper()
		if diff := trial.Diff(whole, got, trial.Timeless); diff != "" {
			t.Errorf("%s:\n%.2000s", how, diff)
		}
	}
	var parts []*battery.Result
	for i := range 3 {
		shard := opts
		shard.Shard = battery.Shard{Index: i + 1, Count: 3}
		parts = append(parts, trial.Reread(t, run(t, "poisson:mean=4", poisson.source(), shard)))
	}
	merged, err := battery.Merge(parts...)
	if err != nil {
		t.Fatal(err)
	}
	same("in shards", merged)
	opts.Checkpoint = filepath.Join(t.TempDir(), "kept")
	same("with a checkpoint", run(t, "poisson:mean=4", poisson.source(), opts))
	same("resumed", run(t, "poisson:mean=4", poisson.source(), opts))
}

func TestRetestsLeaveTheLaterRunsTheirNumbers(t *testing.T) {
	trial.Long(t)
	t.Parallel()
	r := rand.New(rand.NewPCG(1, 2))
	var text []byte
	for range 100000 {
		text = append(strconv.AppendFloat(text, r.NormFloat64(), 'g', -1, 64), '\n')
	}
	src, err := external.Reader(t.Context(), "-", bytes.NewReader(text), external.Format{Numbers: true})
	normal, unknown := law.Parse("normal")
	if err != nil || unknown != nil {
		t.Fatal(err, unknown)
	}
	result, err := sampler.Run(t.Context(), normal, sampler.FromFloats(src), sampler.Options{Options: battery.Options{Repeat: 500}})
	if err != nil || result.Verdict != battery.Pass {
		t.Errorf("%+v, %v", result.Verdict, err)
	}
}

func TestRunRefuses(t *testing.T) {
	for want, c := range map[string]struct {
		src  sampler.Source
		opts sampler.Options
	}{
		"nil":                  {sampler.FromFunc("none", nil), sampler.Options{}},
		"not 5":                {normal.source(), sampler.Options{Values: 5}},
		"not 33":               {normal.source(), sampler.Options{Bits: 33}},
		"another distribution": {normal.source(), sampler.Options{Options: battery.Options{Baseline: &battery.Result{Law: "cauchy"}}}},
		"read again":           {sampler.FromFunc("once", rand.NormFloat64), sampler.Options{Options: battery.Options{Checkpoint: "kept"}, Values: 1000}},
	} {
		if result, err := sampler.Run(t.Context(), parse(t, "normal"), c.src, c.opts); result != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

func BenchmarkRun(b *testing.B) {
	for b.Loop() {
		run(b, "normal", normal.source(), sampler.Options{Values: 1 << 22})
	}
}
