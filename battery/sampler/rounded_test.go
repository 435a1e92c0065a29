package sampler_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dustin/go-humanize"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/battery/sampler"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/tests"
)

// A writer appends a number to a file, rounded in its own way.
type writer func(file []byte, x float64) []byte

func printf(format string) writer {
	return func(file []byte, x float64) []byte { return fmt.Appendf(file, format+"\n", x) }
}

func (w writer) of(round func(float64) float64) writer {
	return func(file []byte, x float64) []byte { return w(file, round(x)) }
}

func steps(size float64) func(float64) float64 {
	return func(x float64) float64 { return math.Round(x/size) * size }
}

func bfloat16(x float64) float64 {
	bits := math.Float32bits(float32(x))
	return float64(math.Float32frombits((bits + 0x7fff + bits>>16&1) &^ 0xffff))
}

func float16(file []byte, x float64) []byte {
	_, exponent := math.Frexp(x)
	exponent = max(exponent, -13)
	bits := uint16(exponent+13)<<10 + uint16(math.RoundToEven(math.Ldexp(math.Abs(x), 11-exponent)))
	return binary.LittleEndian.AppendUint16(file, bits|uint16(math.Float64bits(x)>>63)<<15)
}

func float32s(file []byte, x float64) []byte {
	return binary.LittleEndian.AppendUint32(file, math.Float32bits(float32(x)))
}

const savedValues = 50_000

func array(kind string) string {
	return fmt.Sprintf("\x93NUMPY\x01\x00\x76\x00%-117s\n", fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%d,), }", kind, savedValues))
}

func saved(t *testing.T, data []byte, f external.Format) sampler.Source {
	t.Helper()
	path := filepath.Join(t.TempDir(), "sample")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	f.Numbers = true
	src, err := external.File(t.Context(), path, f)
	if err != nil {
		t.Fatal(err)
	}
	return sampler.FromFloats(src)
}

func (d draw) scaled(mean, scale float64) draw {
	return func(r *rand.Rand) float64 { return mean + scale*d(r) }
}

func TestRoundedSamplesPassOnlyIfTheirSamplerIsRight(t *testing.T) {
	t.Parallel()
	var uniform draw = (*rand.Rand).Float64
	for _, c := range trial.Cases(1, []struct {
		dist, reading, header string
		write                 writer
		right, wrong          draw
	}{
		{"uniform", "1 decimal", "", printf("%.1f"), uniform, uniform.scaled(0, 0.98)},
		{"normal:mean=20,sd=3", "steps of 0.5", "", printf("%g").of(steps(0.5)), normal.scaled(20, 3), normal.scaled(20, 3.15)},
		{"normal:mean=1000,sd=200", "steps of 10", "", printf("%.0f").of(steps(10)), normal.scaled(1000, 200), normal.scaled(1010, 200)},
		{"normal", "2 significant digits", "", printf("%.2g"), normal, normal.scaled(0, 1.05)},
		{"normal", "2 decimals", array("<f4"), writer(float32s).of(steps(0.01)), normal, normal.scaled(0.05, 1)},
		{"normal", "bfloat16", "", printf("%v").of(bfloat16), normal, normal.scaled(0, 0.95)},
		{"normal", "float16 precision", array("<f2"), float16, normal, normal.scaled(0, 1.05)},
		{"normal:mean=50000,sd=5000", "grouped in threes", "", func(file []byte, x float64) []byte {
			return fmt.Appendln(file, humanize.FormatFloat("#,###.##", x))
		}, normal.scaled(50000, 5000), normal.scaled(50000, 5250)},
		{"poisson:mean=4", "int64", "", func(file []byte, x float64) []byte {
			return binary.LittleEndian.AppendUint64(file, uint64(x))
		}, poisson, poisson.scaled(0, 1.1)},
	}) {
		for verdict, d := range map[battery.Verdict]draw{battery.Pass: c.right, battery.Fail: c.wrong} {
			random, data := rand.New(rand.NewPCG(1, 2)), []byte(c.header)
			for range savedValues {
				data = c.write(data, d(random))
			}
			r := run(t, c.dist, saved(t, data, external.Format{}), sampler.Options{})
			if r.Verdict != verdict || !strings.Contains(r.Reading, c.reading) || (r.Missed != nil) != (verdict == battery.Pass) {
				t.Errorf("%s with %s: %s, as %q, want %s: %q", c.dist, c.reading, r.Verdict, r.Reading, verdict, failures(r))
			}
		}
	}
}

func TestNearRelativesAreNamed(t *testing.T) {
	for _, c := range trial.Cases(2, []struct {
		dist, fits string
		mistake    tests.Mistake
		draw       draw
	}{
		{"exponential:rate=4", "exponential:rate=0.25", tests.RateForScale, exponential.scaled(0, 4)},
		{"normal:sd=9", "normal:sd=3", tests.VarianceForDeviation, normal.scaled(0, 3)},
		{"normal:variance=4", "normal:variance=16", tests.VarianceForDeviation, normal.scaled(0, 4).printed('f', 1)},
		{"poisson:mean=4", "poisson:mean=4", tests.OffByOne, poisson.scaled(1, 1)},
		{"integers:min=1,max=6", "integers:min=1,max=5", tests.OffByOne, func(r *rand.Rand) float64 { return float64(1 + r.IntN(5)) }},
		{"integers:min=1,max=6", "integers:min=0,max=6", tests.OffByOne, func(r *rand.Rand) float64 { return float64(r.IntN(7)) }},
		{"exponential", "exponential", tests.RoundedTowardZero, func(r *rand.Rand) float64 { return math.Floor(10*exponential(r)) / 10 }},
		{"normal:sd=9", "", "", normal.scaled(0, 5)},
	}) {
		got := run(t, c.dist, c.draw.source(), sampler.Options{Options: ofValues, Values: 20_000}).NearFits
		named := func(f battery.NearFit) bool { return f.Distribution == c.fits && f.Mistake == c.mistake }
		if c.fits == "" && got != nil || c.fits != "" && (len(got) != 1 || !slices.ContainsFunc(got, named)) {
			t.Errorf("%s: got %+v, want %s by %s", c.dist, got, c.fits, c.mistake)
		}
	}
}

// A sampler that has the bias which a pass leaves open fails about half the time.
func TestMissedBiasIsWhereFailuresBegin(t *testing.T) {
	trial.Long(t)
	t.Parallel()
	opts := sampler.Options{Options: battery.Options{Tests: []int{1002}, NoRetest: true}, Values: 2000}
	missed := run(t, "uniform", draw((*rand.Rand).Float64).source(), opts).Missed
	failed := 0
	for opts.Seed = range uint64(100) {
		if run(t, "uniform", draw(func(r *rand.Rand) float64 {
			if r.Float64() < missed.Chance {
				return r.Float64() / 2
			}
			return 0.5 + r.Float64()/2
		}).source(), opts).Verdict == battery.Fail {
			failed++
		}
	}
	if failed < 30 || failed > 70 {
		t.Errorf("%d of 100 runs failed at %+v", failed, missed)
	}
}
