package points_test

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/points"
)

// The points are worked out by hand from the definitions of the formats.
func TestReadParameters(t *testing.T) {
	const (
		rule       = "[[0 0] [0.25 0.75] [0.5 0.5] [0.75 0.25]]"
		net        = "[[0 0] [0.5 0.25] [0.25 0.5] [0.75 0.75]]"
		sobol      = "[[0 0 0] [0.5 0.5 0.5] [0.75 0.25 0.25] [0.25 0.75 0.75]]"
		interlaced = "[[0] [0.5625] [0.375] [0.9375]]"
		latNet     = "# Input Command Line: -t net\n# Merit: 1\n# Parameters for a digital net in base 2\n"
	)
	for text, want := range map[string]string{
		"# lattice \n# a rule\n2 # s\n4 # n\n# z:\n1\n3\n":                             rule,
		"\ufeffMy rule\r\n#LATTICE,,\r\n2,,\r\n\r\n\"4\"\r\n1\r\n7":                    rule,
		"# Parameters for a lattice rule, embedded from 2 to 2\n2\n4\n1\n3":            rule,
		"# dnet\n2\n2\n2\n3\n4 2\n2 4\n":                                               net,
		"# dnet\n2\n2\n4 # points\n2\n2\t1\n1\t2\n":                                    net,
		fmt.Sprintf("# dnet\n2\n2\n2\n70\n%.0f %.0f\n%.0[2]f %.0[1]f", 0x1p69, 0x1p68): net,
		latNet + "2\n2\n2\n2 1\n1 2":                                                   net,
		latNet + "2\n2\n2\n# Columns of original gen.\n3 1\n3 2\n# Columns of scrambling matrices\n3 1\n3 1\n# Columns of scrambled gen.\n2 1\n1 2": net,
		latNet + "1\n2 # Interlacing factor\n2\n2\n2\n2 1\n1 2":                                                interlaced,
		"# dnet\n3\n1\n2\n2\n3 1\n":                                                                            fmt.Sprint([][]float64{{0}, {1. / 3}, {2. / 3}, {1. / 9}}),
		"# plattice\n2\n2\n2\n4\n1\n3\n":                                                                       "[[0 0] [0.25 0.75] [0.5 0.5] [0.75 0.25]]",
		"# Parameters for a polynomial lattice rule in base 2\n2\n2\n4\n1\n3":                                  "[[0 0] [0.25 0.75] [0.5 0.5] [0.75 0.25]]",
		"# soboljk\n# 3 dimensions\n2 1 0 1\n3 2 1 1 3\n":                                                      sobol,
		"d s a m_i\n2 1 0 1\n3 2 1 1 3\n":                                                                      sobol,
		"# sobol\n1 # the second coordinate\n1 3\n":                                                            sobol,
		"# Parameters for Sobol points, in JK format\n3 # 3 dimensions\n2 1 0 1\n3 2 1 1 3":                    sobol,
		"# Initial direction numbers m_{j,c} for Sobol points\n3 # s = 3 dimensions\n2 # k = 2, n = 4\n1\n1 3": sobol,
	} {
		set, err := points.Read(strings.NewReader(text), 0)
		if err != nil || !points.IsParameters([]byte(text)) {
			t.Errorf("%q is not recognised: %v", text, err)
		} else if got := fmt.Sprint(take(set, 0, 4)); got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{"", "0.5 0.5", "# lattice points\n0 0\n0.5 0.5", "# sobol\n,0,1\n0,0.5,0.5", "# sobol\nid x\n1 0.5\n2 0.25", "\x93NUMPY\x01\x00"} {
		if points.IsParameters([]byte(text)) {
			t.Errorf("%q passes for parameters", text)
		}
	}
}

func TestDamagedFileGetsItsLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"2\n4\n1\n3":                              "line 1: it does not start with the name of a format",
		"# lattice\n":                             "line 1: the file ends before the number of dimensions",
		"# lattice\n2x\n4\n1\n3":                  `line 2: the number of dimensions is "2x"`,
		"# lattice\n2\n1\n3":                      "line 3: the number of points is 1",
		"# lattice\n2\n4\n1":                      "line 4: the file ends after 1 of the 2 lines that the dimensions on line 2 need",
		"# lattice\n2\n4\n1\n3\n3":                "line 6: the file goes on",
		"# lattice\n2\n4\n1\n-3":                  `line 5: entry 2 of the vector is "-3"`,
		"# lattice\n2\n4\n1 3":                    "line 4: this line should have only entry 1",
		"# lattice\n2\n4\n1\x00":                  "line 4: the data is binary",
		"# plattice\n4\n1\n2\n21\n1":              "line 2: the base is 4, and must be a prime",
		"# plattice\n2\n1\n3\n7\n1":               "line 5: the modulus 7 has degree 2, and line 4 says 3",
		"# plattice\n2\n1\n2\n7\n4":               "line 6: entry 1 of the vector is 4, and must be from 1 to 3",
		"# dnet\n2\n1\n1000\n2\n2 1":              "line 4: 1000 is neither",
		"# dnet\n2\n1\n1024\n2\n2 1":              "line 6: the matrix has 2 columns, and line 4 asks for 10",
		"# dnet\n2\n1\n2\n2\n2 4":                 "line 6: column 2 is 4, and must be below 2^2",
		"# dnet\n2\n1\n2\n2\n2 1.5":               `line 6: a column is "1.5"`,
		"# dnet\n2\n2\n2\n2\n2 1":                 "line 6: the file ends after 1 of the 2",
		"# soboljk\n2 1 0 1\n3 2 1 1 2":           "line 3: m2 is 2, and must be odd",
		"# soboljk\n2 1 0 1\n4 3 1 1 3 1":         "line 3: the dimension is 4, and should be 3",
		"# soboljk\n":                             "line 1: the file ends before the direction numbers",
		"# sobol\n1\n1 3 1":                       "line 3: degree 2 needs 2 direction numbers",
		"# sobol\n4 # dimensions\n1\n1 3":         "line 4: the file ends after 2 of the 3",
		"# dnet\n2\n1\n2 # interlacing factor\n3": "line 5: there are 3 components",
	} {
		// Damage past the coordinates in use counts too.
		if _, err := points.Read(strings.NewReader(text), 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestWrittenParametersComeBack(t *testing.T) {
	for format, names := range map[points.Format][]string{
		points.LatticeFormat:    {"korobov:n=1021,a=76", "lcg:m=1021,a=65,c=0"},
		points.PolynomialFormat: {"polynomial:p=1033,a=800", "polynomial:p=250,a=17,base=3"},
		points.NetFormat:        {"sobol:order=natural", "faure", "niederreiter:base=3", "polynomial:p=1033,a=800", "xorshift32"},
		points.SobolFormat:      {"sobol"},
	} {
		for _, name := range names {
			set := must(points.Lookup(name, 7))
			var text bytes.Buffer
			if err := format.Write(&text, set); err != nil {
				t.Fatal(name, err)
			}
			back := must(points.Read(&text, 0))
			if last := set.Len() - 200; back.Len() != set.Len() || !reflect.DeepEqual(take(back, last, 200), take(set, last, 200)) {
				t.Errorf("%s comes back changed from the %s format", name, format)
			}
		}
	}
	sobol := must(points.Sobol(3))
	for format, set := range map[points.Format]points.Set{
		points.LatticeFormat:    must(points.Lookup("lcg:m=8,a=5,c=1", 2)),
		points.PolynomialFormat: must(points.Embedded(must(points.Lookup("polynomial:p=1033,a=800", 2)), 8)),
		points.NetFormat:        must(points.Randomise(sobol, points.Owen, 1)),
		points.SobolFormat:      must(points.Project(sobol, []int{2, 3})),
	} {
		var text bytes.Buffer
		if err := format.Write(&text, set); !errors.Is(err, theory.ErrNotApplicable) || text.Len() > 0 {
			t.Errorf("the %s format takes a set that it cannot hold: %v", format, err)
		}
	}
}

func TestAProjectionOfAsNetHasATValue(t *testing.T) {
	sobol, coordinates := must(points.Sobol(6)), []int{3, 5, 6}
	counted := must(points.Project(must(points.AsNet(sobol, 2, 8)), coordinates))
	got, err := points.TValue(t.Context(), counted, 8)
	if want := must(points.TValue(t.Context(), must(points.Project(sobol, coordinates)), 8)); err != nil || got != want {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
}

// Counting in boxes and the ranks of the matrices are two ways to one figure.
func TestAsNetAgreesWithTheMatrices(t *testing.T) {
	for name, m := range map[string]int{"sobol": 9, "niederreiter:base=3": 5, "faure": 3, "polynomial:p=1033,a=77": 10} {
		plain := must(points.Lookup(name, 6))
		survey := points.Survey{M: m, Order: 3}
		for _, set := range []points.Set{plain, must(points.Randomise(plain, points.Owen, 1)), must(points.Randomise(plain, points.DigitalShift, 1))} {
			counted := must(points.AsNet(set, points.Describe(set).Base, m))
			if got, want := must(points.TValue(t.Context(), counted, m)), must(points.TValue(t.Context(), set, m)); got != want {
				t.Errorf("%s: got %v, want %v", name, got, want)
			}
			if got, want := must(survey.Run(t.Context(), counted)), must(survey.Run(t.Context(), set)); !reflect.DeepEqual(got, want) {
				t.Errorf("%s: got %v, want %v", name, got, want)
			}
		}
	}
}
