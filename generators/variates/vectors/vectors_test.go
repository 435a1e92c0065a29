package vectors

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/internal/sampletest"
	"github.com/crush-rng/crush/internal/math/prob"
)

func covariance() *mat.Dense { return mat.NewDense(3, 3, []float64{4, 1, -1, 1, 2, 0.5, -1, 0.5, 3}) }

func TestNormal(t *testing.T) {
	mean := []float64{1, -2, 30}
	sampletest.Gaussian(t, sampletest.Must(t)(Normal(mean, covariance())), 1e-12, func(i int) float64 { return mean[i] }, covariance().At)
}

func TestStudent(t *testing.T) {
	columns := sampletest.Columns(t, sampletest.Must(t)(Student([]float64{5}, covariance(), 3.5)), 50_000)
	sampletest.Fit(t, sampletest.Law(t, "t:df=3.5,location=5,scale=2"), columns[0])
	// The quadratic form has Fisher's distribution only if the coordinates share their divisor.
	var inverse mat.Dense
	if err := inverse.Inverse(covariance()); err != nil {
		t.Fatal(err)
	}
	var forms []float64
	for i := range columns[0] {
		x := mat.NewVecDense(3, []float64{columns[0][i] - 5, columns[1][i] - 5, columns[2][i] - 5})
		forms = append(forms, mat.Inner(x, &inverse, x)/3)
	}
	sampletest.Fit(t, sampletest.Law(t, "f:df1=3,df2=3.5"), forms)
}

func uniformMargins(t *testing.T, m *variates.Sampler) [][]float64 {
	t.Helper()
	columns := sampletest.Columns(t, m, 30_000)
	for _, column := range columns {
		sampletest.Fit(t, sampletest.Law(t, "uniform"), column)
	}
	return columns
}

// holdCorner compares the share of draws below a corner with its chance.
func holdCorner(t *testing.T, columns [][]float64, corner []float64, chance float64) {
	t.Helper()
	var count int64
	for i := range columns[0] {
		inside := true
		for j, column := range columns {
			inside = inside && column[i] <= corner[j]
		}
		if inside {
			count++
		}
	}
	sampletest.Judge(t, fmt.Sprint("the count below ", corner), prob.Binomial(count, int64(len(columns[0])), max(chance, 1e-300)))
}

// The distribution functions are those of Nelsen, An Introduction to Copulas.
func TestCopulasHaveTheirDistributionFunctions(t *testing.T) {
	sum := func(u []float64, f func(float64) float64) (total float64) {
		for _, x := range u {
			total += f(x)
		}
		return total
	}
	for name, c := range map[string]struct {
		build  func(int, float64) (*variates.Sampler, error)
		cdf    func(u []float64, theta float64) float64
		thetas map[int][]float64
	}{
		"clayton": {Clayton, func(u []float64, theta float64) float64 {
			return math.Pow(max(0, 1+sum(u, func(x float64) float64 { return math.Pow(x, -theta) - 1 })), -1/theta)
		}, map[int][]float64{2: {-1, -0.6, 1e-6, 2, 150}, 3: {-0.5, -0.3, 0.7}}},
		"gumbel": {Gumbel, func(u []float64, theta float64) float64 {
			return math.Exp(-math.Pow(sum(u, func(x float64) float64 { return math.Pow(-math.Log(x), theta) }), 1/theta))
		}, map[int][]float64{2: {1, 1.001, 2, 100}, 3: {1.6}}},
		"frank": {Frank, func(u []float64, theta float64) float64 {
			logs := sum(u, func(x float64) float64 { return math.Log(math.Expm1(-theta*x) / math.Expm1(-theta)) })
			return -math.Log1p(math.Exp(logs)*math.Expm1(-theta)) / theta
		}, map[int][]float64{2: {-300, -4, 1e-9, 5, 25}, 3: {1e-9, 0.5, 20}}},
		"plackett": {func(_ int, theta float64) (*variates.Sampler, error) { return Plackett(theta) }, func(u []float64, theta float64) float64 {
			s := 1 + (theta-1)*(u[0]+u[1])
			return (s - math.Sqrt(s*s-4*u[0]*u[1]*theta*(theta-1))) / (2 * (theta - 1))
		}, map[int][]float64{2: {1e-9, 0.2, 6, 1e9}}},
	} {
		for dims, thetas := range c.thetas {
			if testing.Short() {
				thetas = thetas[len(thetas)-1:]
			}
			for _, theta := range thetas {
				t.Run(fmt.Sprint(name, dims, "/", theta), func(t *testing.T) {
					columns := uniformMargins(t, sampletest.Must(t)(c.build(dims, theta)))
					for _, corner := range [][]float64{{0.03, 0.03, 0.5}, {0.2, 0.7, 0.4}, {0.5, 0.5, 0.5}, {0.8, 0.3, 0.9}, {0.97, 0.97, 0.97}} {
						holdCorner(t, columns, corner[:dims], c.cdf(corner[:dims], theta))
					}
				})
			}
		}
	}
}

func TestStrongestDependenceKeepsUniformMargins(t *testing.T) {
	if testing.Short() {
		t.Skip("other tests take each copula at a weaker dependence")
	}
	for _, build := range []func(int, float64) (*variates.Sampler, error){Clayton, Gumbel, Frank} {
		for dims := 2; dims <= 3; dims++ {
			uniformMargins(t, sampletest.Must(t)(build(dims, maxTheta)))
		}
	}
}

func TestEllipticalCopulas(t *testing.T) {
	const rho = 0.6
	correlation := mat.NewDense(2, 2, []float64{1, rho, rho, 1})
	// The chances below (0.05, 0.05) are from quadrature of the conditional distributions in SciPy.
	for tail, m := range map[float64]*variates.Sampler{
		0.0155227: sampletest.Must(t)(NormalCopula(correlation)),
		0.0235551: sampletest.Must(t)(StudentCopula(correlation, 2)),
	} {
		columns := uniformMargins(t, m)
		holdCorner(t, columns, []float64{0.5, 0.5}, 0.25+math.Asin(rho)/(2*math.Pi))
		holdCorner(t, columns, []float64{0.05, 0.05}, tail)
	}
}

func TestEveryArrangementIsAsLikely(t *testing.T) {
	for _, c := range []struct{ n, k, arrangements int }{{4, 4, 24}, {5, 2, 20}, {14, 3, 14 * 13 * 12}} {
		const each = 40
		if testing.Short() && c.arrangements > 100 {
			continue
		}
		values, err := sampletest.Must(t)(Sample(1, c.n, c.k)).Sample(sampletest.Stream(t), each*c.arrangements)
		if err != nil {
			t.Fatal(err)
		}
		counts := map[string]float64{}
		for draw := range slices.Chunk(values, c.k) {
			sorted := slices.Compact(slices.Sorted(slices.Values(draw)))
			if len(sorted) != c.k || sorted[0] < 1 || sorted[c.k-1] > float64(c.n) {
				t.Fatalf("%v is not %d of %d", draw, c.k, c.n)
			}
			counts[fmt.Sprint(draw)]++
		}
		chiSquare := float64(c.arrangements-len(counts)) * each
		for _, count := range counts {
			chiSquare += (count - each) * (count - each) / each
		}
		sampletest.Judge(t, fmt.Sprint(c), prob.ChiSquare(chiSquare, float64(c.arrangements-1)))
	}
	sampletest.Fit(t, sampletest.Law(t, "integers:max=999999999999"), sampletest.Columns(t, sampletest.Must(t)(Sample(0, 1e12, 3)), 5000)[2])
}

// matrices returns some draws, and the values that each place took.
func matrices(t *testing.T, m *variates.Sampler) (list []*mat.Dense, columns [][]float64) {
	columns = sampletest.Columns(t, m, 5000)
	for i := range columns[0] {
		var entries []float64
		for _, column := range columns {
			entries = append(entries, column[i])
		}
		list = append(list, mat.NewDense(m.Columns, m.Columns, entries))
	}
	return list, columns
}

func TestOrthogonalMatricesAreUniform(t *testing.T) {
	list, columns := matrices(t, sampletest.Must(t)(Orthogonal(3)))
	var determinants, traces []float64
	for _, q := range list {
		var product mat.Dense
		if product.Mul(q, q.T()); !mat.EqualApprox(&product, mat.NewDiagDense(3, []float64{1, 1, 1}), 1e-13) {
			t.Fatalf("%v is not orthogonal", q)
		}
		determinants, traces = append(determinants, mat.Det(q)), append(traces, mat.Trace(q)*mat.Trace(q))
	}
	// On the sphere in three dimensions each coordinate is uniform.
	for _, column := range columns {
		sampletest.Fit(t, sampletest.Law(t, "uniform:min=-1,max=1"), column)
	}
	sampletest.Mean(t, "determinant", determinants, 0)
	sampletest.Mean(t, "squared trace", traces, 1)
}

func TestCorrelationsHaveTheirBetaLaw(t *testing.T) {
	for _, eta := range []float64{0.5, 1, 4} {
		_, columns := matrices(t, sampletest.Must(t)(Correlation(4, eta)))
		for _, place := range []int{1, 3, 6, 11} {
			floats.AddConst(1, columns[place])
			floats.Scale(0.5, columns[place])
			sampletest.Fit(t, sampletest.Law(t, fmt.Sprint("beta:a=", eta+1, ",b=", eta+1)), columns[place])
		}
	}
}

func TestCorrelationsHaveTheirEigenvalues(t *testing.T) {
	for _, want := range [][]float64{{0, 0.3, 0.7, 3}, {1, 1, 1}, {1}} {
		list, _ := matrices(t, sampletest.Must(t)(CorrelationWithEigenvalues(want)))
		for _, c := range list[:200] {
			var eigen mat.EigenSym
			eigen.Factorize(mat.NewSymDense(len(want), c.RawMatrix().Data), false)
			if !floats.EqualApprox(eigen.Values(nil), want, 1e-12) || !mat.Equal(c, c.T()) || mat.Trace(c) != float64(len(want)) {
				t.Fatalf("%v has eigenvalues %v, want %v", c, eigen.Values(nil), want)
			}
		}
	}
}
