// Package sampletest holds samplers to their distributions, in tests.
package sampletest

import (
	"hash/fnv"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/math/prob"
)

// level is the tail below which a statistic fails. The tests have some thousands.
const level = 1e-6

// Stream returns a stream of aes-ctr, seeded by the name of the test.
func Stream(t testing.TB) *variates.Stream {
	t.Helper()
	entry, err := catalogue.Lookup("aes-ctr")
	if err != nil {
		t.Fatal(err)
	}
	name := fnv.New64a()
	name.Write([]byte(t.Name()))
	s, err := variates.Open(t.Context(), entry, name.Sum64())
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Must returns a function that ends the test on an error, and else passes on a sampler.
func Must(t testing.TB) func(*variates.Sampler, error) *variates.Sampler {
	return func(m *variates.Sampler, err error) *variates.Sampler {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
}

// Refuses returns a function that expects an error with the given words.
func Refuses(t testing.TB, words string) func(*variates.Sampler, error) {
	return func(_ *variates.Sampler, err error) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want an error with %q", err, words)
		}
	}
}

// Law parses a distribution.
func Law(t testing.TB, text string) *law.Law {
	t.Helper()
	l, err := law.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// Columns makes count draws, and returns the values that each place took.
func Columns(t testing.TB, m *variates.Sampler, count int) [][]float64 {
	t.Helper()
	values, err := m.Sample(Stream(t), count)
	if err != nil || len(values) != count*m.Size {
		t.Fatalf("%d values, want %d: %v", len(values), count*m.Size, err)
	}
	columns := make([][]float64, m.Size)
	for i, x := range values {
		columns[i%m.Size] = append(columns[i%m.Size], x)
	}
	return columns
}

// Judge fails the test if either tail is too small.
func Judge(t testing.TB, what string, tails prob.Tails) {
	t.Helper()
	if !(min(tails.Left, tails.Right) > math.Log(level)) {
		t.Errorf("%s: the tails are %.3g and %.3g", what, math.Exp(tails.Left), math.Exp(tails.Right))
	}
}

// Fit holds independent values to a distribution: to its support, to its distribution
// function at quantiles from one far tail to the other, and by a chi-square test
// of the classes between them.
func Fit(t testing.TB, l *law.Law, values []float64) {
	t.Helper()
	n := float64(len(values))
	var cuts []float64
	for p := 0.01; p*n > 20; p /= 3 {
		cuts = append(cuts, l.Quantile(p/3), l.UpperQuantile(p/3))
	}
	for p := 0.02; p < 0.99; p += 0.02 {
		cuts = append(cuts, l.Quantile(p))
	}
	slices.Sort(cuts)
	cuts = slices.DeleteFunc(slices.Compact(cuts), func(x float64) bool { return l.Survival(x)*n < 5 })
	cuts = append(cuts, math.Inf(1))
	counts := make([]int64, len(cuts))
	for _, x := range values {
		if !l.Contains(x) {
			t.Fatalf("%g is outside the support of %s", x, l.Name())
		}
		i, _ := slices.BinarySearch(cuts, x)
		counts[i]++
	}
	var below int64
	var chiSquare, before float64
	for i, cut := range cuts {
		chance := l.CDF(cut)
		below += counts[i]
		if chance < 1 {
			Judge(t, l.Name()+": the count up to a quantile", prob.Binomial(below, int64(n), chance))
		}
		expected := n * (chance - before)
		chiSquare += (float64(counts[i]) - expected) * (float64(counts[i]) - expected) / expected
		before = chance
	}
	if len(cuts) > 3 {
		Judge(t, l.Name()+": chi-square", prob.ChiSquare(chiSquare, float64(len(cuts)-1)))
	}
}

// Mean holds the mean of independent values to what it should be.
func Mean(t testing.TB, what string, values []float64, want float64) {
	t.Helper()
	mean, sd := stat.MeanStdDev(values, nil)
	Judge(t, what, prob.Normal((mean-want)/sd*math.Sqrt(float64(len(values)))))
}

// Products returns (x - meanX)(y - meanY) for each pair.
func Products(x, y []float64, meanX, meanY float64) []float64 {
	products := make([]float64, len(x))
	for i := range x {
		products[i] = (x[i] - meanX) * (y[i] - meanY)
	}
	return products
}

// Gaussian holds a sampler that is linear in its normals to its means and
// covariances. It finds them without sampling error, by setting each normal to 1 in
// turn, and then tests a sample of the first and last places too.
func Gaussian(t testing.TB, m *variates.Sampler, tolerance float64, mean func(i int) float64, covariance func(i, j int) float64) {
	t.Helper()
	draws, err := m.Sample(variates.OfPoints(axes(m.Uniforms)), m.Uniforms+1)
	if err != nil {
		t.Fatal(err)
	}
	responses := make([][]float64, m.Size)
	for i := range responses {
		for k := 1; k <= m.Uniforms; k++ {
			responses[i] = append(responses[i], draws[k*m.Size+i]-draws[i])
		}
		if !(math.Abs(draws[i]-mean(i)) <= 1e-10) {
			t.Fatalf("mean %d is %g, want %g", i, draws[i], mean(i))
		}
		for j := range i + 1 {
			if got := floats.Dot(responses[i], responses[j]); !(math.Abs(got-covariance(i, j)) <= tolerance) {
				t.Fatalf("covariance %d, %d is %.12g, want %.12g", i, j, got, covariance(i, j))
			}
		}
	}
	columns := Columns(t, m, 2000)
	for _, i := range []int{0, m.Size / 2, m.Size - 1} {
		if covariance(i, i) > 0 {
			Mean(t, "mean", columns[i], mean(i))
			Mean(t, "covariance", Products(columns[i], columns[0], mean(i), mean(0)), covariance(i, 0))
		}
	}
}

// axes is the point whose normals are all 0, and then those with a single 1.
type axes int

func (a axes) Dimensions() int { return int(a) }
func (a axes) Len() uint64     { return uint64(a) + 1 }

func (a axes) Fill(dst []float64, first uint64) error {
	for i := range dst {
		dst[i] = 0.5
		if int(first)+i/int(a) == i%int(a)+1 {
			dst[i] = math.Erfc(-1/math.Sqrt2) / 2
		}
	}
	return nil
}
