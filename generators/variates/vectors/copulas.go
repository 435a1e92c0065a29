package vectors

import (
	"cmp"
	"fmt"
	"math"

	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/internal/check"
	"github.com/crush-rng/crush/internal/math/prob"
)

// maxTheta keeps e^-θ a normal float. Kendall's tau is then above 0.99.
const maxTheta = 500

func checkCopula(dims int, theta, least float64) error {
	if err := check.Count("dims", dims, 2, check.MaxValues); err != nil {
		return err
	}
	if err := check.Between("theta", theta, least, maxTheta); err != nil {
		return fmt.Errorf("%w in %d dimensions", err, dims)
	}
	return nil
}

// independent is the copula to which each family tends as its dependence fades.
func independent(dims int) *variates.Sampler {
	return &variates.Sampler{Size: dims, Uniforms: dims, Append: func(dst []float64, s *variates.Stream) []float64 {
		for range dims {
			dst = append(dst, s.Uniform())
		}
		return dst
	}}
}

// faint is a theta that moves no uniform number.
const faint = 1e-20

// Clayton returns a sampler of Clayton's copula, in which small values come
// together. Theta is at least -1/(dims-1), and Kendall's tau is θ/(θ+2).
func Clayton(dims int, theta float64) (*variates.Sampler, error) {
	if err := checkCopula(dims, theta, -1/float64(dims-1)); err != nil {
		return nil, err
	}
	if math.Abs(theta) < faint {
		return independent(dims), nil
	}
	return &variates.Sampler{Size: dims, Uniforms: dims, Append: func(dst []float64, s *variates.Stream) []float64 {
		// Each coordinate inverts its distribution given those before it, which enter only
		// through the sum 1 + Σ(u^-θ - 1).
		logSum := 0.0
		for k := range dims {
			growth := -theta * math.Log(s.Uniform()) / max(1+float64(float64(k)*theta), 0)
			var logPower float64 // of u^-θ = 1 + sum·(e^growth - 1)
			if theta > 0 {
				logPower = prob.Sum(0, logSum+growth+prob.Complement(-growth))
			} else {
				logPower = math.Log1p(math.Exp(logSum) * math.Expm1(growth))
			}
			dst = append(dst, inside(math.Exp(-logPower/theta)))
			logSum += growth
		}
		return dst
	}}, nil
}

// Gumbel returns a sampler of Gumbel's copula, in which large values come
// together. Theta is at least 1, and Kendall's tau is 1 - 1/θ.
func Gumbel(dims int, theta float64) (*variates.Sampler, error) {
	if err := checkCopula(dims, theta, 1); err != nil {
		return nil, err
	}
	if theta == 1 {
		return independent(dims), nil
	}
	alpha := 1 / theta
	return &variates.Sampler{Size: dims, Uniforms: dims + 2, Append: func(dst []float64, s *variates.Stream) []float64 {
		// The coordinates are independent given one positive stable variate, as in
		// Marshall and Olkin's construction. This is its power α, by Kanter's formula.
		angle, wait := math.Pi*s.Uniform(), -math.Log(s.Uniform())
		shared := math.Pow(math.Sin(alpha*angle), alpha) * math.Pow(math.Sin((1-alpha)*angle)/wait, 1-alpha) / math.Sin(angle)
		for range dims {
			dst = append(dst, inside(math.Exp(-math.Pow(-math.Log(s.Uniform()), alpha)/shared)))
		}
		return dst
	}}, nil
}

// Frank returns a sampler of Frank's copula, whose extremes do not come together.
// Theta may be negative only in two dimensions.
func Frank(dims int, theta float64) (*variates.Sampler, error) {
	least := 0.0
	if dims == 2 {
		least = -maxTheta
	}
	if err := checkCopula(dims, theta, least); err != nil {
		return nil, err
	}
	if math.Abs(theta) < faint {
		return independent(dims), nil
	}
	// blend returns -log(rest + share·e^-θ)/θ, where share + rest = 1.
	blend := func(share, rest float64) float64 {
		if change := share * math.Expm1(-theta); math.Abs(change) < 0.5 {
			return inside(-math.Log1p(change) / theta)
		}
		return inside(-math.Log(rest+float64(share*math.Exp(-theta))) / theta)
	}
	if dims == 2 {
		return pair(func(u, w float64) float64 {
			rest := (1 - w) * math.Exp(-theta*u)
			return blend(w/(w+rest), rest/(w+rest))
		}), nil
	}
	return &variates.Sampler{Size: dims, Uniforms: dims + 2, Append: func(dst []float64, s *variates.Stream) []float64 {
		// Here the shared variate has the logarithmic series distribution, which Kemp draws
		// as a mixture of geometric ones.
		logFailure := prob.Complement(-theta * s.Uniform())
		shared := 1 + math.Floor(math.Log(s.Uniform())/logFailure)
		for range dims {
			logShare := math.Log(s.Uniform()) / shared
			dst = append(dst, blend(math.Exp(logShare), -math.Expm1(logShare)))
		}
		return dst
	}}, nil
}

// Plackett returns a sampler of Plackett's copula of two numbers. Theta is the
// odds ratio of the four parts into which any point cuts the square.
func Plackett(theta float64) (*variates.Sampler, error) {
	if err := cmp.Or(check.Positive("theta", theta), check.Between("theta", theta, 1e-9, 1e9)); err != nil {
		return nil, err
	}
	return pair(func(u, w float64) float64 {
		// The distribution of v given u leads to a quadratic equation.
		spread, square := w*(1-w), (theta-1)*(theta-1)
		middle := 2*spread*(u*theta*theta+1-u) + theta*(1-2*spread)
		root := math.Sqrt(theta * (theta + 4*spread*u*(1-u)*square))
		return inside((middle - (1-2*w)*root) / (2 * (theta + spread*square)))
	}), nil
}

// pair returns the copula whose second number has the given quantile at w, when
// the first is u.
func pair(quantile func(u, w float64) float64) *variates.Sampler {
	return &variates.Sampler{Size: 2, Uniforms: 2, Append: func(dst []float64, s *variates.Stream) []float64 {
		u := s.Uniform()
		return append(dst, u, quantile(u, s.Uniform()))
	}}
}
