package variates

import "math"

func boxMuller(s *Stream) float64 {
	if s.hasSpare = !s.hasSpare; !s.hasSpare {
		return s.spare
	}
	radius := math.Sqrt(-2 * math.Log(s.Uniform()))
	sin, cos := math.Sincos(2 * math.Pi * s.Uniform())
	s.spare = radius * sin
	return radius * cos
}

func polar(s *Stream) float64 {
	if s.hasSpare = !s.hasSpare; !s.hasSpare {
		return s.spare
	}
	for tries := 0; s.mayTry(tries); tries++ {
		x, y := 2*s.Uniform()-1, 2*s.Uniform()-1
		if square := float64(x*x) + float64(y*y); square < 1 {
			stretch := math.Sqrt(-2 * math.Log(square) / square)
			s.spare = y * stretch
			return x * stretch
		}
	}
	return math.NaN()
}

// A ziggurat covers half of the normal curve with layers of equal area. The
// lowest has the tail in it. Go's own ziggurat, which gonum uses, has only 32 bits
// for a value; this takes 53, and the layer from other bits.
type ziggurat struct {
	// Layer i reaches out to width[i], and from height[i] up to height[i+1].
	width, height [layers + 1]float64
}

const (
	layers = 256
	// tailStart makes the top layer end at the peak (Marsaglia and Tsang, 2000).
	tailStart = 3.6541528853610088
)

func bell(x float64) float64 { return math.Exp(-x * x / 2) }

func newZiggurat() *ziggurat {
	var z ziggurat
	area := tailStart*bell(tailStart) + math.Sqrt(math.Pi/2)*math.Erfc(tailStart/math.Sqrt2)
	z.width[0], z.width[1], z.height[1] = area/bell(tailStart), tailStart, bell(tailStart)
	for i := 2; i < layers; i++ {
		z.height[i] = z.height[i-1] + area/z.width[i-1]
		z.width[i] = math.Sqrt(-2 * math.Log(z.height[i]))
	}
	z.height[layers] = 1
	return &z
}

func (z *ziggurat) draw(s *Stream) float64 {
	for tries := 0; s.mayTry(tries); tries++ {
		random := s.Uint64()
		i := random % layers
		x := float64(int64(random)>>10|1) / (1 << 53) * z.width[i]
		switch {
		case math.Abs(x) < z.width[i+1]:
			return x
		case i == 0:
			return math.Copysign(normalTail(s), x)
		case z.height[i]+float64(s.Uniform()*(z.height[i+1]-z.height[i])) < bell(x):
			return x
		}
	}
	return math.NaN()
}

// normalTail draws beyond tailStart, by rejection from an exponential distribution.
func normalTail(s *Stream) float64 {
	for tries := 0; s.mayTry(tries); tries++ {
		if x := -math.Log(s.Uniform()) / tailStart; x*x < -2*math.Log(s.Uniform()) {
			return tailStart + x
		}
	}
	return math.NaN()
}
