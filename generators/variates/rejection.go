package variates

import (
	"errors"
	"fmt"
	"math"

	"github.com/crush-rng/crush/generators/variates/internal/hints"
	"github.com/crush-rng/crush/generators/variates/law"
)

// Rejection draws from a density by way of a hat that lies above it.
type Rejection struct {
	// Density need not integrate to 1.
	Density func(x float64) float64
	// Propose draws x from the distribution whose density is in proportion to the hat, and
	// returns the height of the hat there.
	Propose func(*Stream) (x, hat float64)
	// Squeeze, if it is not nil, is cheap and lies below the density. What falls
	// under it is accepted with no call of Density.
	Squeeze func(x float64) float64
}

// roundingSlack is how far rounding may lift a density above a hat that touches it.
const roundingSlack = 1 + 1e-6

// Sampler returns the sampler. A draw fails if it finds the hat below the density,
// or the squeeze above it.
func (r Rejection) Sampler() (*Sampler, error) {
	if r.Density == nil || r.Propose == nil {
		return nil, errors.New("rejection needs a density and a proposal")
	}
	return single(Varies, func(s *Stream) float64 {
		for tries := 0; s.mayTry(tries); tries++ {
			x, hat := r.Propose(s)
			squeeze := 0.0
			if r.Squeeze != nil {
				squeeze = r.Squeeze(x)
			}
			height := s.Uniform() * hat
			if height < squeeze && squeeze <= hat || r.accepts(s, x, height, squeeze, hat) {
				return x
			}
		}
		return math.NaN()
	}), nil
}

// accepts makes the full comparison, and checks the bounds while it has the density.
func (r Rejection) accepts(s *Stream, x, height, squeeze, hat float64) bool {
	density := r.Density(x)
	if !(density <= hat*roundingSlack && squeeze <= density*roundingSlack) {
		s.fail(fmt.Errorf("at %g the density is %g, which is not between the squeeze, %g, and the hat, %g", x, density, squeeze, hat))
	}
	return height < density
}

// logConcaveRejection uses Devroye's hat, which fits every log-concave density:
// at a distance of y/peak from the mode it is peak·min(1, e^(1-y)). A try passes
// one time in four. The squeeze falls in steps, from the mode to each side.
func logConcaveRejection(l *law.Law) (*Sampler, error) {
	mode := hints.Of(l).Mode
	if !hints.Of(l).LogConcave {
		return nil, errors.New("it needs a density whose logarithm is concave")
	}
	const steps = 64
	peak, low := l.Prob(mode), l.Quantile(0.001)
	step := (l.Quantile(0.999) - low) / steps
	if !(step > 0) {
		return nil, errors.New("the distribution is narrower than the gap between floats")
	}
	var floors [steps]float64
	for i := range floors {
		floors[i] = min(l.Prob(low+float64(i)*step), l.Prob(low+float64(i+1)*step))
	}
	return Rejection{
		Density: l.Prob,
		Propose: func(s *Stream) (x, hat float64) {
			// Half of the hat's area is flat, and half is in its two tails.
			y, hat := 4*s.Uniform()-2, peak
			if beyond := math.Abs(y) - 1; beyond > 0 {
				y, hat = math.Copysign(1-math.Log(beyond), y), peak*beyond
			}
			return mode + y/peak, hat
		},
		Squeeze: func(x float64) float64 {
			if i := (x - low) / step; i >= 0 && i < steps {
				return floors[int(i)]
			}
			return 0
		},
	}.Sampler()
}
