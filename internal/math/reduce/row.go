package reduce

import (
	"math"
	"math/big"
	"math/bits"
)

const (
	// wordBits is the size of the entries that a row keeps in machine words.
	wordBits = 62
	// floatBits is the size above which a row's floating-point copy is scaled
	// down, so that a product of two rows cannot overflow.
	floatBits = 300
	// cancelled is the squared cosine below which a floating-point inner product
	// has lost too many bits, and is taken again exactly.
	cancelled = 0x1p-24
)

// A row is an exact vector, with a floating-point copy and its place in the
// Gram–Schmidt orthogonalisation.
type row struct {
	// The entries are in large when isLarge is set. Otherwise they are in small,
	// and none is larger than limit.
	small   []int64
	large   []big.Int
	isLarge bool
	limit   float64

	// approx is the vector divided by 2^exp, and norm is its squared length. All
	// the fields below describe the rows so scaled.
	approx []float64
	exp    int
	norm   float64

	// dots[j] is the inner product with the j-th Gram–Schmidt vector, and mu[j]
	// is that over the vector's squared length. The first known are up to date.
	dots, mu []float64
	known    int
	// height is the squared length of this row's own Gram–Schmidt vector.
	height float64
}

// scratch holds temporaries, to spare the allocator.
type scratch struct{ x, y, factor, product, sum big.Int }

func newRow(vector []*big.Int, width int) *row {
	r := new(row)
	r.pad(width)
	for i, x := range vector {
		if x.BitLen() > wordBits {
			r.enlarge()
		}
		if r.isLarge {
			r.large[i].Set(x)
		} else {
			r.small[i] = x.Int64()
		}
	}
	r.refresh(new(scratch))
	return r
}

// extend pads a slice with zeros to at least n elements.
func extend[T int64 | float64 | big.Int](s []T, n int) []T {
	if n > cap(s) {
		// Room to spare, as a spectral test adds one dimension after another.
		s = append(make([]T, 0, n+8), s...)
	}
	return s[:max(n, len(s))]
}

func (r *row) pad(width int) {
	r.small, r.approx = extend(r.small, width), extend(r.approx, width)
	if r.isLarge {
		r.large = extend(r.large, width)
	}
}

// enlarge moves the entries out of machine words.
func (r *row) enlarge() {
	if r.isLarge {
		return
	}
	r.large, r.isLarge = extend(r.large, len(r.small)), true
	for i, x := range r.small {
		r.large[i].SetInt64(x)
	}
}

// entry returns entry i, in spare if need be.
func (r *row) entry(i int, spare *big.Int) *big.Int {
	if r.isLarge {
		return &r.large[i]
	}
	return spare.SetInt64(r.small[i])
}

func (r *row) vector() []*big.Int {
	entries := make([]big.Int, len(r.small))
	v := make([]*big.Int, len(entries))
	for i := range v {
		v[i] = entries[i].Set(r.entry(i, &entries[i]))
	}
	return v
}

// subtract takes x·2^shift times other from r. That factor is a whole number.
// The floating-point copy is stale until refresh.
func (r *row) subtract(other *row, x float64, shift int, s *scratch) {
	whole := scale(x, shift)
	if !r.isLarge && !other.isLarge {
		if limit := r.limit + float64(math.Abs(whole)*other.limit); limit < 1<<wordBits {
			r.limit = limit
			factor, dst := int64(whole), r.small[:len(other.small)]
			for i, y := range other.small {
				dst[i] -= factor * y
			}
			return
		}
	}
	r.enlarge()
	zeros := 0
	if math.Abs(whole) >= 1<<wordBits {
		frac, exp := math.Frexp(x)
		whole, zeros = frac*(1<<53), exp+shift-53
	}
	s.factor.SetInt64(int64(whole))
	for i := range r.large {
		if y := other.entry(i, &s.y); y.Sign() != 0 {
			s.product.Mul(&s.factor, y)
			r.large[i].Sub(&r.large[i], s.product.Lsh(&s.product, uint(zeros)))
		}
	}
}

// refresh rebuilds what follows from the entries.
func (r *row) refresh(s *scratch) {
	size := 0
	if r.isLarge {
		for i := range r.large {
			size = max(size, r.large[i].BitLen())
		}
		if size <= wordBits {
			r.isLarge = false
			for i := range r.large {
				r.small[i] = r.large[i].Int64()
			}
		}
	}
	r.exp, r.known = max(0, size-floatBits), 0
	if r.isLarge {
		for i := range r.large {
			r.approx[i] = toFloat(&r.large[i], r.exp, &s.x)
		}
	} else {
		var largest int64
		for i, x := range r.small {
			r.approx[i] = float64(x)
			largest = max(largest, x, -x)
		}
		r.limit = float64(largest)
	}
	r.norm = dot(r.approx, r.approx)
}

// toFloat returns x/2^exp.
func toFloat(x *big.Int, exp int, spare *big.Int) float64 {
	drop := max(0, x.BitLen()-wordBits)
	return scale(float64(spare.Rsh(x, uint(drop)).Int64()), drop-exp)
}

// inner returns the inner product of the scaled rows, with a small relative
// error even when they are nearly orthogonal.
func (r *row) inner(other *row, s *scratch) float64 {
	d := dot(r.approx, other.approx)
	if d/r.norm*d >= cancelled*other.norm {
		return d
	}
	if !r.isLarge && !other.isLarge && r.limit*other.limit < float64(int64(1)<<(wordBits-bits.Len(uint(len(r.small))))) {
		var sum int64
		for i, x := range r.small {
			sum += x * other.small[i]
		}
		return float64(sum)
	}
	return toFloat(r.exactInner(other, s), r.exp+other.exp, &s.x)
}

// exactInner returns the inner product, which lives in s.
func (r *row) exactInner(other *row, s *scratch) *big.Int {
	s.sum.SetInt64(0)
	for i := range r.small {
		s.sum.Add(&s.sum, s.product.Mul(r.entry(i, &s.x), other.entry(i, &s.y)))
	}
	return &s.sum
}

// dot keeps four sums, so that an addition need not wait for the last. Here and
// elsewhere, float64 around a product keeps arm64 from fusing it.
func dot(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	for len(x) >= 4 && len(y) >= 4 {
		s0 += float64(x[0] * y[0])
		s1 += float64(x[1] * y[1])
		s2 += float64(x[2] * y[2])
		s3 += float64(x[3] * y[3])
		x, y = x[4:], y[4:]
	}
	for i, v := range x {
		s0 += float64(v * y[i])
	}
	return (s0 + s1) + (s2 + s3)
}
