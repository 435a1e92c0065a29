package factor

import (
	"context"
	"math/big"
	"math/bits"
)

// wheel is the stride of the second stage: 2·3·5·7.
const wheel = 210

// curves is Lenstra's method. A curve finds the factor p when the number of its
// points modulo p has every prime factor below a bound, but for one that may be
// a hundred times as large.
func (s *splitter) curves(ctx context.Context) *big.Int {
	sigma := int64(6)
	for _, round := range []struct{ bound, curves int }{{500, 12}, {2000, 30}, {11_000, 110}, {50_000, 300}} {
		if s.spent(ctx) {
			break
		}
		prime := sieve(100*round.bound + wheel)
		for range round.curves {
			if d := s.tryCurve(ctx, sigma, round.bound, prime); d != nil {
				return d
			}
			sigma++
		}
	}
	return nil
}

// A curve is By² = x³ + Ax² + x modulo n, in Montgomery's form.
type curve struct {
	*splitter
	// a24 is (A+2)/4.
	a24        big.Int
	t, u, v, w big.Int
}

// A point is the ratio x/z. That is enough to double it, and to add two points
// whose difference is known.
type point struct{ x, z big.Int }

func (s *splitter) tryCurve(ctx context.Context, sigma int64, bound int, prime []bool) *big.Int {
	// Suyama's curves have a number of points that 12 divides.
	c := curve{splitter: s}
	u, v, three := big.NewInt(sigma*sigma-5), big.NewInt(4*sigma), big.NewInt(3)
	p := new(point)
	p.x.Exp(u, three, nil)
	p.z.Exp(v, three, nil)
	denominator := new(big.Int).Mul(&p.x, v)
	if c.a24.ModInverse(denominator.Lsh(denominator, 4), s.n) == nil {
		d, _ := s.divisor(denominator)
		return d
	}
	s.mul(&c.a24, &c.a24, c.t.Exp(c.t.Sub(v, u), three, nil))
	s.mul(&c.a24, &c.a24, c.t.Add(c.t.Mul(u, three), v))

	for q := 2; q <= bound; q++ {
		if !prime[q] {
			continue
		}
		if s.spent(ctx) {
			return nil
		}
		power := q
		for power*q <= bound {
			power *= q
		}
		p = c.multiple(p, power)
	}
	if d, done := s.divisor(&p.z); done {
		return d
	}
	return c.secondStage(ctx, p, bound, prime)
}

// secondStage looks for a prime q = wheel·i ± j with q·p at infinity modulo a
// factor. There, wheel·i·p and j·p have the same x.
func (c *curve) secondStage(ctx context.Context, p *point, bound int, prime []bool) *big.Int {
	var small [wheel / 2]*point
	for j := 1; j < len(small); j += 2 {
		small[j] = c.multiple(p, j)
	}
	first := bound / wheel * wheel
	stride, previous, giant := c.multiple(p, wheel), c.multiple(p, first-wheel), c.multiple(p, first)
	all := big.NewInt(1)
	for centre := first; centre+wheel/2 < len(prime) && !c.spent(ctx); centre += wheel {
		for j := 1; j < len(small); j += 2 {
			if prime[centre-j] || prime[centre+j] {
				c.mul(&c.t, &giant.x, &small[j].z)
				c.mul(&c.u, &giant.z, &small[j].x)
				c.mul(all, all, c.t.Sub(&c.t, &c.u))
			}
		}
		c.add(previous, giant, stride, previous)
		previous, giant = giant, previous
	}
	d, _ := c.divisor(all)
	return d
}

// multiple returns k·p, for k positive, by Montgomery's ladder.
func (c *curve) multiple(p *point, k int) *point {
	low, high := new(point), new(point)
	low.x.Set(&p.x)
	low.z.Set(&p.z)
	c.double(high, p)
	for i := bits.Len(uint(k)) - 2; i >= 0; i-- {
		if k>>i&1 == 1 {
			c.add(low, low, high, p)
			c.double(high, high)
		} else {
			c.add(high, low, high, p)
			c.double(low, low)
		}
	}
	return low
}

// add sets sum to p + q. It may be any of the other three.
func (c *curve) add(sum, p, q, difference *point) {
	c.mul(&c.u, c.t.Sub(&p.x, &p.z), c.w.Add(&q.x, &q.z))
	c.mul(&c.v, c.t.Add(&p.x, &p.z), c.w.Sub(&q.x, &q.z))
	c.t.Add(&c.u, &c.v)
	c.w.Sub(&c.u, &c.v)
	c.mul(&c.t, &c.t, &c.t)
	c.mul(&c.w, &c.w, &c.w)
	c.mul(&c.t, &c.t, &difference.z)
	c.mul(&sum.z, &c.w, &difference.x)
	sum.x.Set(&c.t)
}

// double sets twice to 2·p. It may be p.
func (c *curve) double(twice, p *point) {
	c.mul(&c.u, c.t.Add(&p.x, &p.z), &c.t)
	c.mul(&c.v, c.t.Sub(&p.x, &p.z), &c.t)
	c.mul(&twice.x, &c.u, &c.v)
	c.t.Sub(&c.u, &c.v)
	c.mul(&c.w, &c.t, &c.a24)
	c.mul(&twice.z, &c.t, c.w.Add(&c.w, &c.v))
}
