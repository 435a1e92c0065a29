package variates

import (
	"errors"
	"fmt"

	"github.com/crush-rng/crush/generators/variates/internal/check"
)

// Varies stands for a size, or a count of uniforms, that differs between draws.
const Varies = 0

// A Sampler draws one kind of object, as a list of numbers. What it draws depends
// on the stream alone. It may hold working space, so each goroutine needs its own.
type Sampler struct {
	// Size is how many numbers a draw has, or [Varies].
	Size int
	// Columns is the length of a row, if a draw is a matrix, and else 0.
	Columns int
	// Uniforms is the most uniform numbers that a draw takes, or [Varies]. It is
	// the dimension that a point set needs.
	Uniforms int
	// Append adds a draw to dst. It lets one sampler be built of others; the rest
	// of a program calls [Sampler.Draw].
	Append func(dst []float64, s *Stream) []float64
}

var errMissing = errors.New("a draw needs a sampler, and a stream that has a source")

// Draw appends one draw to dst. After an error the stream gives no more.
func (m *Sampler) Draw(dst []float64, s *Stream) ([]float64, error) {
	if m == nil || m.Append == nil || s == nil || s.source == nil {
		return dst, errMissing
	}
	if s.points != nil && s.err == nil {
		s.hasSpare = false
		s.fail(s.points.advance(m.Uniforms))
	}
	if s.err != nil {
		return dst, s.err
	}
	longer := m.Append(dst, s)
	if s.err != nil {
		return dst, s.err
	}
	return longer, nil
}

// Sample returns count draws, one after another.
func (m *Sampler) Sample(s *Stream, count int) (values []float64, err error) {
	if m == nil || m.Size < 0 {
		return nil, errMissing
	}
	if count < 0 {
		return nil, fmt.Errorf("cannot make %d draws", count)
	}
	values = make([]float64, 0, min(count, check.MaxValues/max(1, m.Size))*m.Size)
	for i := 0; i < count && err == nil; i++ {
		values, err = m.Draw(values, s)
	}
	return values, err
}

// Repeat returns the sampler of n independent draws side by side. From a point
// set they share one point.
func (m *Sampler) Repeat(n int) (*Sampler, error) {
	if m == nil || m.Append == nil {
		return nil, errMissing
	}
	if m.Size == Varies {
		return nil, errors.New("draws of varying length cannot be set side by side")
	}
	if err := check.Count("dims", n, 1, check.MaxValues/m.Size); err != nil {
		return nil, err
	}
	return &Sampler{Size: n * m.Size, Columns: m.Columns, Uniforms: n * m.Uniforms, Append: func(dst []float64, s *Stream) []float64 {
		for range n {
			dst = m.Append(dst, s)
		}
		return dst
	}}, nil
}

// single returns the sampler of one number.
func single(uniforms int, draw func(*Stream) float64) *Sampler {
	return &Sampler{Size: 1, Uniforms: uniforms, Append: func(dst []float64, s *Stream) []float64 {
		return append(dst, draw(s))
	}}
}

// maxTries bounds every loop of rejection. A method that accepts one try in ten
// thousand passes it with a chance below 1e-45.
const maxTries = 1 << 20

var errStuck = errors.New("a million tries in a row were rejected: the source is stuck, or the hat is far above the density")

// mayTry reports whether a loop of rejection may go on, and stops the stream if not.
func (s *Stream) mayTry(tries int) bool {
	if tries >= maxTries {
		s.fail(errStuck)
	}
	return s.err == nil
}
