package models

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/internal/sampletest"
)

// A counter counts the uniforms that are taken of a stream.
type counter struct {
	*variates.Stream
	taken int
}

func (c *counter) Uint64() uint64 { c.taken++; return c.Stream.Uint64() }

func TestExamplesRepeatAndTakeTheUniformsThatTheyClaim(t *testing.T) {
	for _, k := range Kinds() {
		m, c := sampletest.Must(t)(Parse(t.Context(), k.Example)), &counter{Stream: sampletest.Stream(t)}
		first, err := m.Sample(variates.NewStream(c), 5)
		if err != nil {
			t.Fatal(err)
		}
		if second, _ := m.Sample(sampletest.Stream(t), 5); !slices.Equal(first, second) {
			t.Errorf("%s: one seed gave %v and %v", k.Example, first, second)
		}
		if m.Size != variates.Varies && (len(first) != 5*m.Size || c.taken != 5*m.Uniforms) {
			t.Errorf("%s: 5 draws made %d numbers of %d uniforms, and each claims %d of %d", k.Example, len(first), c.taken, m.Size, m.Uniforms)
		}
	}
}

// Each parameter of each example is given awkward values in turn.
func TestOddParametersGiveAnErrorOrNumbers(t *testing.T) {
	for _, k := range Kinds() {
		if testing.Short() && k.Name == "field" {
			continue // An embedding that fails is a long search.
		}
		_, given, _ := strings.Cut(k.Example, ":")
		for item := range strings.SplitSeq(strings.ReplaceAll(k.Parameters, " or ", ", "), ", ") {
			key, _, _ := strings.Cut(item, "=")
			others := slices.DeleteFunc(strings.Split(given, ","), func(field string) bool { return strings.HasPrefix(field, key+"=") })
			for _, value := range []string{"0", "-1", "1", "0.5", "3", "1e300", "-1e300", "1e-300", "x", "1/2/3", "0/0/0/0"} {
				text := k.Name + ":" + strings.Join(append(others, key+"="+value), ",")
				m, err := Parse(t.Context(), text)
				if err != nil {
					continue
				}
				if values, err := m.Sample(sampletest.Stream(t), 3); err != nil || slices.ContainsFunc(values, math.IsNaN) {
					t.Errorf("%s: got %v, %v", text, values, err)
				}
			}
		}
	}
}

func TestMatricesFromFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("cov.csv", []byte("x,y\n4,1\n1,2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	want := [][]float64{{4, 1}, {1, 2}}
	sampletest.Gaussian(t, sampletest.Must(t)(Parse(t.Context(), "mvnormal:cov=cov.csv,mean=3/4")), 1e-12,
		func(i int) float64 { return float64(3 + i) }, func(i, j int) float64 { return want[i][j] })
}

func TestImpossibleParameters(t *testing.T) {
	for text, want := range map[string]string{
		"normal:variance=-1,method=polar":               "variance is -1, and must be above 0",
		"normal:metod=polar":                            `"method"`,
		"brownain":                                      `"brownian"`,
		"mvnormal:cov=1/2/2/1":                          "not positive definite: its least eigenvalue is -1",
		"mvnormal:cov=-1":                               "row 1 has -1 on the diagonal",
		"mvnormal:cov=1/0.5/0.4/1":                      "not symmetric: row 1, column 2 has 0.5, and row 2, column 1 has 0.4",
		"mvnormal:cov=1/2/3":                            "is 1 by 3, and must be square",
		"mvnormal:cov=1/0/0/1,mean=1/2/3":               "mean has 3 numbers, and must have 2",
		"mvnormal:cov=none.csv":                         "cannot read none.csv",
		"mvnormal:rho=-0.6,dims=3":                      "not positive definite",
		"mvt:df=0":                                      "df is 0",
		"normal-copula:corr=2/0/0/2":                    "must have 1",
		"clayton-copula:theta=-0.6,dims=3":              "must be from -0.5 to 500 in 3 dimensions",
		"frank-copula:theta=-1,dims=3":                  "must be from 0 to",
		"gumbel-copula:theta=0.5":                       "must be from 1 to",
		"plackett-copula:theta=0":                       "must be above 0",
		"sample:n=5,k=6":                                "k is 6, and must be from 1 to 5",
		"correlation:eigenvalues=1/2":                   "add up to 3",
		"correlation:eigenvalues=-1/3":                  "none may be negative",
		"poisson-process:rate=1/-1":                     "none may be negative",
		"brownian:times=1/1":                            "must rise",
		"brownian:steps=3,order=1/1/2":                  "entry 2",
		"brownian:steps=3,order=1/2":                    "names 2 times",
		"brownian:steps=3,variance=-2":                  "variance is -2",
		"fbm:hurst=1,steps=4":                           "between 0 and 1",
		"field:points=8,length=1,variogram=matern":      "nu is 0",
		"field:points=8,length=1,nu=2":                  "takes no nu",
		"field:points=8/8,length=1,variogram=cosine":    "the dimension is 2",
		"field:points=8/8/8,length=1":                   "the number of axes is 3",
		"arma:steps=5,ar=0.5/0.5":                       "not stationary",
		"garch:steps=5,omega=1,alpha=0.3,beta=0.7":      "the variance is not finite",
		"garch:steps=5,omega=1,alpha=0.1,gamma=-0.2":    "must not be negative",
		"garch:steps=5,omega=1,alpha=0.1,beta=0.1,df=2": "df is 2",
	} {
		sampletest.Refuses(t, want)(Parse(t.Context(), text))
	}
	if !testing.Short() {
		sampletest.Refuses(t, "the circulant embedding fails")(Parse(t.Context(), "field:points=32,length=0.1,variogram=cosine"))
	}
}
