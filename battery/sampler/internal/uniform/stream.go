package uniform

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
)

// The table of cells that a Stream has met has room for 2^spareCacheBits times as
// many as the numbers usually fall in, and at most for 2^mostCacheBits.
const spareCacheBits, mostCacheBits = 5, 20

// A Stream maps one stream of numbers.
type Stream struct {
	*Transform
	random *rand.ChaCha8
	// cache holds cells by a hash of their number. A width of 0 marks a free place.
	cache     []cached
	cacheBits int
}

type cached struct {
	x float64
	cell
}

// Start returns a Stream whose random choices depend on the seed alone.
func (t *Transform) Start(seed uint64) *Stream {
	s := &Stream{Transform: t, random: Dither(seed)}
	if t.Carried < mostCacheBits-2 {
		s.cacheBits = min(int(t.Carried)+spareCacheBits, mostCacheBits)
	}
	s.cache = make([]cached, 1<<s.cacheBits)
	return s
}

// Dither returns the generator of the random choices within cells.
func Dither(seed uint64) *rand.ChaCha8 {
	// The words keep this generator apart from any that a sampler makes of the seed.
	key := [32]byte([]byte("seed....a place within a cell..."))
	binary.LittleEndian.PutUint64(key[:], seed)
	return rand.NewChaCha8(key)
}

// Map returns the image of the next number, or reports that it is outside the support.
func (s *Stream) Map(x float64) (_ Fraction, inside bool) {
	if s.isPoint(x) {
		below, above := s.Distribution.LogTails(x)
		if below <= above {
			return Fraction(max(math.Exp(below), Least)), s.Distribution.Contains(x)
		}
		return Fraction(-max(math.Exp(above), Least)), s.Distribution.Contains(x)
	}
	key := math.Float64bits(x)
	entry := &s.cache[(key^key>>32)*0x9e3779b97f4a7c15>>(64-s.cacheBits)]
	if entry.x != x || entry.width == 0 {
		c, inside := s.cell(x)
		if !inside {
			return 0, false
		}
		*entry = cached{x, c}
	}
	share := float64(float64(int64(s.random.Uint64()>>11|1)) * 0x1p-53)
	u := entry.start + float64(share*entry.width)
	// Which half it falls in cannot be predicted, so this is done without a branch.
	u -= float64(int64(math.Float64bits(0.5-u) >> 63))
	if u < -0.5 {
		u++ // the outermost cell above reaches past the median
	}
	if math.Abs(u) < Least {
		u = math.Copysign(Least, entry.start)
	}
	return Fraction(u), true
}
