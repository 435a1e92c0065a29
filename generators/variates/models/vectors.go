package models

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/internal/check"
	"github.com/crush-rng/crush/generators/variates/vectors"
	"github.com/crush-rng/crush/internal/text/args"
)

// A builder is the build function of a kind that is quick to set up.
type builder func(*args.Args) (*variates.Sampler, error)

func (b builder) build(_ context.Context, a *args.Args) (*variates.Sampler, error) { return b(a) }

func kind(name, group, parameters, example, summary string, b builder) Kind {
	return Kind{name, group, parameters, example, summary, b.build}
}

func vectorKinds() []Kind {
	return []Kind{
		kind("mvnormal", "vector", normalParameters, "mvnormal:cov=4/1/1/2,mean=10/20", "Normal, by its covariance matrix",
			func(a *args.Args) (*variates.Sampler, error) { return vectors.Normal(a.List("mean"), matrix(a, "cov")) }),
		kind("mvt", "vector", "df, scale or rho=0, dims=2, mean=0", "mvt:df=5,rho=0.5", "Student's t, by its scale matrix",
			func(a *args.Args) (*variates.Sampler, error) {
				return vectors.Student(a.List("mean"), matrix(a, "scale"), a.Float("df", required))
			}),
		kind("normal-copula", "copula", "corr or rho=0, dims=2", "normal-copula:rho=0.7", "By a correlation matrix",
			func(a *args.Args) (*variates.Sampler, error) { return vectors.NormalCopula(matrix(a, "corr")) }),
		kind("t-copula", "copula", "df, corr or rho=0, dims=2", "t-copula:df=4,rho=0.7", "The same, with joint extremes",
			func(a *args.Args) (*variates.Sampler, error) {
				return vectors.StudentCopula(matrix(a, "corr"), a.Float("df", required))
			}),
		kind("clayton-copula", "copula", "theta, dims=2", "clayton-copula:theta=2", "Small values come together", archimedean(vectors.Clayton)),
		kind("frank-copula", "copula", "theta, dims=2", "frank-copula:theta=5", "No joint extremes", archimedean(vectors.Frank)),
		kind("gumbel-copula", "copula", "theta, dims=2", "gumbel-copula:theta=2", "Large values come together", archimedean(vectors.Gumbel)),
		kind("plackett-copula", "copula", "theta", "plackett-copula:theta=6", "A pair with a constant odds ratio",
			func(a *args.Args) (*variates.Sampler, error) { return vectors.Plackett(a.Float("theta", required)) }),
		kind("permutation", "arrangement", "n, first=1", "permutation:n=10", "n successive numbers, shuffled",
			func(a *args.Args) (*variates.Sampler, error) {
				return vectors.Permutation(first(a), count(a, "n", required))
			}),
		kind("sample", "arrangement", "n, k, first=1", "sample:n=49,k=6", "k of them, without replacement",
			func(a *args.Args) (*variates.Sampler, error) {
				return vectors.Sample(first(a), int(a.Whole("n", required, 1, 1e12)), count(a, "k", required))
			}),
		kind("orthogonal", "matrix", "dims", "orthogonal:dims=3", "Uniform, in Haar's sense",
			func(a *args.Args) (*variates.Sampler, error) { return vectors.Orthogonal(count(a, "dims", required)) }),
		kind("correlation", "matrix", "dims or eigenvalues, eta=1 or eigenvalues", "correlation:dims=3", "Uniform for eta=1, or with given eigenvalues",
			func(a *args.Args) (*variates.Sampler, error) {
				if a.Has("eigenvalues") {
					return vectors.CorrelationWithEigenvalues(a.List("eigenvalues"))
				}
				return vectors.Correlation(count(a, "dims", required), a.Float("eta", 1))
			}),
	}
}

const normalParameters = "cov or rho=0, dims=2, mean=0"

// NormalParameters returns the mean and the covariance matrix of the multivariate normal
// distribution that text describes, as in "mvnormal:cov=4/1/1/2,mean=10/20". It takes the
// same parameters as [Parse] does for mvnormal, and no other kind.
func NormalParameters(text string) (mean []float64, covariance *mat.SymDense, err error) {
	a := args.Split(text)
	if a.Name != "mvnormal" {
		return nil, nil, fmt.Errorf("%s is not mvnormal", a.Name)
	}
	a.Allow(normalParameters)
	factors, err := check.Cholesky("the covariance matrix", matrix(a, "cov"))
	if err == nil {
		covariance = &mat.SymDense{}
		factors.ToSym(covariance)
		mean, err = check.Vector("mean", a.List("mean"), factors.SymmetricDim())
	}
	if err := cmp.Or(a.Err(), err); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", a.Name, err)
	}
	return mean, covariance, nil
}

func archimedean(copula func(int, float64) (*variates.Sampler, error)) builder {
	return func(a *args.Args) (*variates.Sampler, error) {
		return copula(count(a, "dims", 2), a.Float("theta", required))
	}
}

func first(a *args.Args) int { return int(a.Whole("first", 1, -1e15, 1e15)) }

// matrix returns a parameter that is a file, or a square matrix row after row.
// Without it, the matrix has 1 on its diagonal and rho elsewhere.
func matrix(a *args.Args, key string) mat.Matrix {
	if !a.Has(key) {
		n, rho := int(a.Whole("dims", float64(max(2, len(a.List("mean")))), 1, 2000)), a.Between("rho", 0, -1, 1)
		m := mat.NewDense(n, n, slices.Repeat([]float64{rho}, n*n))
		for i := range n {
			m.Set(i, i, 1)
		}
		return m
	}
	rows := a.Rows(key)
	height, width := len(rows), len(rows[0])
	if height == 1 {
		if side := int(math.Sqrt(float64(width))); side*side == width {
			height, width = side, side
		}
	}
	if a.Has("dims") && count(a, "dims", 1) != height {
		a.Fail("dims is %s, and %s has %d rows", a.Text("dims"), key, height)
	}
	return mat.NewDense(height, width, slices.Concat(rows...))
}
