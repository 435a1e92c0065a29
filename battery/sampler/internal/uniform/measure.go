package uniform

import (
	"fmt"
	"math"

	"github.com/crush-rng/crush/battery/sampler/internal/grid"
	"github.com/crush-rng/crush/generators/variates/law"
)

// How many bits of a number are tested, at most.
const (
	// mostBits spares the last places of a sampler whose uniforms have 31 or 32 bits.
	mostBits = 30
	// singleBits does the same for arithmetic in float32.
	singleBits = 16
	// A decimal grid of more than roughBits meets that of the sampler's uniforms, and
	// a float64 has errors in its last places. Both give up spareBits.
	roughBits, spareBits = 24, 6
	// A cell with a chance below 2^-pointBits is as good as a point.
	pointBits = 44
)

// probes is how many quantiles stand for a distribution.
const probes = 64

// measure finds what the numbers carry, from the cells at some quantiles.
func (t *Transform) measure() {
	l := t.Distribution
	for i := range probes {
		x := l.Quantile((float64(i) + 0.5) / probes)
		c, _ := t.cell(x)
		t.Carried += min(-math.Log2(c.width), 64) / probes
		if doubt := t.Grid.Doubt(x); doubt > 0 && x > t.outermost[0] && x < t.outermost[1] {
			t.Grain = max(t.Grain, between(t.tails(x), t.tails(x+doubt)).width)
		}
	}
	bits := t.Carried
	if !l.Discrete() {
		f := fitIn64(l)
		t.Grain = max(t.Grain, f.grain)
		switch {
		case t.Grid.Narrow():
			bits = min(bits, singleBits)
		case !t.Grid.Rounded():
			t.points = f.widest <= 1.0/(1<<pointBits)
		case bits > roughBits:
			bits = max(bits-spareBits, roughBits)
		}
		bits = min(bits, -math.Log2(max(f.widest, t.Grain))-spareBits)
	}
	t.Bits = int(max(1, min(math.Round(bits), mostBits)))
}

// A float64Fit says how well float64s hold a continuous distribution.
type float64Fit struct {
	// held is the chance of the values that lie between the outermost cells. Among
	// them, widest is the greatest chance of one float64, and grain how far an image
	// strays from the uniform number that crush's own quantile made it of.
	held, widest, grain float64
}

func fitIn64(l *law.Law) float64Fit {
	t := laidOut(l, grid.Grid{})
	lowest := t.outermostCell(0).width
	f := float64Fit{held: 1 - lowest - t.outermostCell(1).width}
	for i := 0; i < probes && f.held > 0; i++ {
		u := lowest + f.held*(float64(i)+0.5)/probes
		x := l.Quantile(u)
		if math.Abs(x) < t.tiny {
			continue
		}
		c, _ := t.cell(x)
		start := Fraction(c.start).Unit()
		f.widest = max(f.widest, c.width)
		f.grain = max(f.grain, start-u, u-start-c.width)
	}
	// Interpolation puts an edge off by about the square of a cell's chance.
	f.grain = max(f.grain, f.widest*f.widest)
	return f
}

// MostValues returns how many can be judged before an error of so much in the
// distribution function shows. It does once it nears 1/√values.
func MostValues(grain float64) float64 {
	const mostError = 0.25
	return math.Floor(mostError * mostError / (grain * grain))
}

// Check returns an error if float64s cannot hold a distribution well enough to judge
// so many of its values.
func Check(l *law.Law, values int64) error {
	if l.Discrete() {
		return nil
	}
	const (
		leastHeld = 1e-3
		fewest    = 100
	)
	f := fitIn64(l)
	most := MostValues(f.grain)
	switch low, high := l.Quantile(0.25), l.Quantile(0.75); {
	case !(f.held >= leastHeld) && high-low > math.Abs(low)*0x1p-30:
		return fmt.Errorf("float64 cannot hold %s: nearly all of its values underflow or overflow", l.Name())
	case !(f.held >= leastHeld) || !(most >= fewest):
		return fmt.Errorf("float64 cannot hold %s: nearly all of it lies within rounding error of %g", l.Name(), l.Quantile(0.5))
	case float64(values) > most:
		return fmt.Errorf("float64 cannot hold %s finely enough for %d values: rounding errors would show past %.0f", l.Name(), values, most)
	}
	return nil
}
