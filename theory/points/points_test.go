package points_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/points"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func load[T any](t *testing.T, path string) (data T) {
	t.Helper()
	if err := json.Unmarshal(must(os.ReadFile(path)), &data); err != nil {
		t.Fatal(err)
	}
	return data
}

func take(s points.Set, first uint64, count int) [][]float64 {
	values := make([]float64, count*s.Dimensions())
	if err := s.Fill(values, first); err != nil {
		panic(err)
	}
	return slices.Collect(slices.Chunk(values, s.Dimensions()))
}

func chosen(name string, coordinates []int) points.Set {
	return must(points.Project(must(points.Lookup(name, slices.Max(coordinates))), coordinates))
}

func TestPointsOfOtherPrograms(t *testing.T) {
	outside := load[struct {
		Points []struct {
			Origin, Set string
			Coordinates []int
			Index       uint64
			Point       []float64
		}
	}](t, "testdata/outside.json")
	sets := map[string]points.Set{}
	for _, want := range outside.Points {
		key := fmt.Sprint(want.Set, want.Coordinates)
		if sets[key] == nil {
			sets[key] = chosen(want.Set, want.Coordinates)
		}
		got := take(sets[key], want.Index, 1)[0]
		if !slices.EqualFunc(got, want.Point, func(a, b float64) bool { return math.Abs(a-b) < 1e-15 }) {
			t.Errorf("%s, point %d: got %v, and %s gives %v", want.Set, want.Index, got, want.Origin, want.Point)
		}
	}
}

var everyKind = []string{
	"sobol", "sobol:order=natural", "faure", "faure:base=37", "niederreiter", "niederreiter:base=3", "halton", "korobov:n=1021,a=76",
	"polynomial:p=1033,a=800", "polynomial:base=3,p=2200,a=55", "mrg:m=11,a=2/0/5", "xorshift32",
	"wichmann-hill1:m=30269/30307/30323,a=171/172/170",
}

func TestSkippingAgreesWithStepping(t *testing.T) {
	for _, name := range everyKind {
		plain := must(points.Lookup(name, 3))
		sets := []points.Set{plain}
		for _, r := range randomisations {
			if s, err := points.Randomise(plain, r, 5); !errors.Is(err, theory.ErrNotApplicable) {
				sets = append(sets, must(s, err))
			}
		}
		for k, s := range sets {
			for _, first := range []uint64{0, s.Len() - 300} {
				for i, point := range take(s, first, 300) {
					if alone := take(s, first+uint64(i), 1)[0]; !slices.Equal(alone, point) || slices.Min(point) < 0 || slices.Max(point) >= 1 {
						t.Fatalf("%s, form %d, point %d+%d: %v in a run, and %v alone", name, k, first, i, point, alone)
					}
				}
			}
			if s.Fill(make([]float64, 6), s.Len()-1) == nil || s.Fill(make([]float64, 4), 0) == nil {
				t.Errorf("%s fills past its end, or part of a point", name)
			}
		}
	}
}

func TestLongFillInManyDimensions(t *testing.T) {
	s := must(points.Sobol(200))
	if got, want := take(s, 3, 1000)[999], take(s, 1002, 1)[0]; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The tuples along a full cycle are all the points, but for a fixed one.
func TestGeneratorGivesItsOwnTuples(t *testing.T) {
	for name, states := range map[string]int{
		"lcg:m=256,a=141,c=7": 256, "lcg:m=1021,a=65,c=0": 1021, "mrg:m=7,a=1/4": 49, "lfib:m=4,r=5,s=2,op=add": 1024,
		"xorshift:w=16,a=7,b=9,c=8": 65536, "wichmann-hill1:m=7/11/13,a=3/2/6": 1001,
	} {
		const dims = 6
		e := must(catalogue.Lookup(name))
		s := must(points.OfGenerator(e, dims))
		have := map[[dims]int]bool{}
		// Every coordinate is a multiple of 1/states.
		key := func(point []float64) (k [dims]int) {
			for j, x := range point {
				k[j] = int(math.Round(x * float64(states)))
			}
			return k
		}
		for _, point := range take(s, 0, int(s.Len())) {
			have[key(point)] = true
		}
		if len(have) != states {
			t.Errorf("%s has %d distinct points, want %d", name, len(have), states)
		}
		g, outputs := must(e.New(1)), make([]float64, 500)
		for i := range outputs {
			if outputs[i] = math.Ldexp(float64(g.Next()), -e.Width); i >= dims && !have[key(outputs[i-dims:i])] {
				t.Fatalf("%s gives %v, which is not among its points", name, outputs[i-dims:i])
			}
		}
	}
}

func TestDirectionNumberFiles(t *testing.T) {
	want := take(must(points.Sobol(4)), 0, 64)
	for _, text := range []string{
		"d s a m_i\n2 1 0 1\n3 2 1 1 3\n4 3 1 1 3 1",
		"\ufeff2\t1\t0\t1 \r\n\r\n3\t2\t1\t1 3 \r\n4\t3\t1\t1 3 1 \r\n",
		"# mine\n1,0,0,1,,\n2,1,0,1,,\n3,2,1,1,3.0,\n4,3,1,1,3.0,1.0\n",
	} {
		if got := take(must(points.ReadSobol(strings.NewReader(text), 4)), 0, 64); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%q gives other points", text)
		}
	}
	for text, want := range map[string]string{
		"":                       "no direction numbers",
		"2 1 0 1":                "reach 2 dimensions, not 3",
		"2 1 0 1\n3 2 1 1 2":     "line 2: m2 is 2, and must be odd",
		"2 1 0 1\n3 2 1 1 5":     "line 2: m2 is 5",
		"2 1 0 1\n\n3 2 1 1":     "line 3: degree 2 needs 2",
		"2 1 0 1\n3 2 0 1 1":     "line 2: the polynomial x^2 + 1 has a factor",
		"2 1 0 1\n3 2 2 1 1":     "line 2: a is 2",
		"2 1 0 1\n3 1 0 1":       "line 2: dimension 3 has the polynomial of dimension 2",
		"2 1 0 1\n4 2 1 1 3":     "line 2: the dimension is 4, and should be 3",
		"2 1 0 1\n3 2 1 1 three": `line 2: "three" is not a whole number`,
	} {
		if _, err := points.ReadSobol(strings.NewReader(text), 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestBadNames(t *testing.T) {
	for name, want := range map[string]string{
		"sobel":                       `did you mean "sobol"`,
		"halton:base=2":               "no parameters",
		"faure:base=2":                "at least 3",
		"faure:base=9":                "must be a prime",
		"niederreiter:base=0":         "must be a prime",
		"korobov:n=7":                 "a is missing",
		"korobov:n=0,a=1":             "from 2 to 2^53",
		"lattice:n=7,z=1/2":           "too few for 3",
		"polynomial:p=1,q=1/1/1":      "degree 0",
		"polynomial:p=19,q=1/2/16":    "from 1 to 15",
		"polynomial:p=4,a=2":          "divides a^2",
		"sobol:order=odd":             "unknown order",
		"sobol:file=testdata/nothing": "cannot read",
		"mt19937":                     "2^19937 states",
		"mrg32k3a":                    "2^192 states",
		"splitmix64":                  "does not apply",
	} {
		if _, err := points.Lookup(name, 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestWeights(t *testing.T) {
	for text, want := range map[string]string{"2": "[2 2]", "1/j^2": "[1 0.25]", "3/j": "[3 1.5]", "0.5^j": "[0.5 0.25]", "3, 2,1": "[3 2]"} {
		if got := fmt.Sprint(must(must(points.ParseWeights(text)).Values(2))); got != want {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{"", "-1", "NaN", "inf", "1,,2", "j", "1/j^x"} {
		if _, err := points.ParseWeights(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func ExampleRandomise() {
	sobol, _ := points.Sobol(2)
	scrambled, _ := points.Randomise(sobol, points.Owen, 1)
	xy := make([]float64, 2*4096)
	_ = scrambled.Fill(xy, 0)
	var sum float64
	for p := range slices.Chunk(xy, 2) {
		sum += p[0] * p[1]
	}
	fmt.Printf("%.4f\n", sum/4096)
	// Output: 0.2500
}

func BenchmarkFill(b *testing.B) {
	sobol := must(points.Sobol(16))
	for name, s := range map[string]points.Set{
		"sobol": sobol, "owen": must(points.Randomise(sobol, points.Owen, 1)), "halton": must(points.Halton(16)), "faure": must(points.Faure(16, 0)),
	} {
		b.Run(name, func(b *testing.B) {
			values := make([]float64, 16*4096)
			b.SetBytes(8 * int64(len(values)))
			for b.Loop() {
				_ = s.Fill(values, 0)
			}
		})
	}
}
