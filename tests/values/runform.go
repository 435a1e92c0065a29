package values

import "math"

// runCovariance returns the covariance of the counts of runs in a long sample,
// divided by its size. The counts are linear in those of ordered stretches: see runsOf.
func runCovariance() (covariance [runLengths][runLengths]float64) {
	// These are the covariances of each count of stretches with the counts of runs.
	var mixed [runLengths + 1][runLengths]float64
	for i := range mixed {
		var row [runLengths + 1]float64
		for j := range row {
			row[j] = stretchCovariance(i+1, j+1)
		}
		mixed[i] = runsOf(row)
	}
	for class := range covariance {
		var column [runLengths + 1]float64
		for i := range column {
			column[i] = mixed[i][class]
		}
		covariance[class] = runsOf(column)
	}
	return covariance
}

// stretchCovariance is the same for the counts of ordered stretches of a numbers
// and of b. Two stretches that share no number are independent. Two that share one
// are both in order just when their union is, and k numbers are with chance 1/k!.
func stretchCovariance(a, b int) float64 {
	inOrder := func(k int) float64 { return 1 / math.Gamma(float64(k+1)) }
	sum := 0.0
	for start := 1 - b; start < a; start++ {
		union := max(a, start+b) - min(0, start)
		sum += inOrder(union) - float64(inOrder(a)*inOrder(b))
	}
	return sum
}

// An ldl holds the factors of a covariance L·D·Lᵀ: D on its diagonal, and L below.
// Unlike gonum's factors, they are rounded alike on every processor.
type ldl [runLengths][runLengths]float64

var runFactors = factor(runCovariance())

func factor(f ldl) ldl {
	for i := range f {
		for j := i + 1; j < runLengths; j++ {
			f[j][i] /= f[i][i]
			for k := i + 1; k < runLengths; k++ {
				f[j][k] -= float64(f[j][i] * f[i][k])
			}
		}
	}
	return f
}

func (f *ldl) logDeterminant() float64 {
	product := 1.0
	for i := range f {
		product *= f[i][i]
	}
	return math.Log(product)
}

// runForm is the quadratic form of x in the inverse of runCovariance.
func runForm(x [runLengths]float64) float64 {
	sum := 0.0
	for i := range x {
		sum += x[i] * x[i] / runFactors[i][i]
		for j := i + 1; j < runLengths; j++ {
			x[j] -= float64(runFactors[j][i] * x[i])
		}
	}
	return sum
}
