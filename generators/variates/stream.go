// Package variates turns uniform numbers into those that simulations consume.
//
// A [Stream] has the uniform numbers, from a generator, any other source or a
// randomised point set. A [Sampler] draws from a stream. This package has the
// samplers of one number, for the distributions of package law, and Poisson processes.
// Packages vectors, paths and series have the rest, and package models knows
// them all by name.
package variates

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"

	"github.com/crush-rng/crush/generators"
)

// ErrEnded is the error of a draw for which the source or the point set ran out.
var ErrEnded = errors.New("the source has ended")

// A Stream gives uniform numbers to samplers. It is a math/rand/v2 Source, so
// gonum's samplers can share it. It is not safe for concurrent use.
type Stream struct {
	source rand.Source
	closer io.Closer
	points *pointReader
	// spare is the second normal of a pair.
	spare    float64
	hasSpare bool
	err      error
}

// NewStream returns the stream of a Go generator, such as a [generators.Generator].
func NewStream(source rand.Source) *Stream { return &Stream{source: source} }

// Open returns the stream that a seed gives of any source. Close it after use.
func Open(ctx context.Context, source generators.Source, seed uint64) (*Stream, error) {
	if source == nil {
		return nil, errors.New("there is no source to draw from")
	}
	// A view is packed as the tests read it, which orders its bits in another way.
	if entry := generators.Describe(source); entry != nil && entry.Start != nil && source.Info().View == generators.All {
		g, err := entry.New(seed)
		if err != nil {
			return nil, err
		}
		return NewStream(g), nil
	}
	packed, err := generators.Pack(source)
	if err != nil {
		return nil, err
	}
	words, err := packed.Open(ctx, seed)
	if err != nil {
		return nil, err
	}
	s := &Stream{closer: words}
	s.source = &wordReader{stream: s, words: bufio.NewReaderSize(words, 64<<10)}
	return s, nil
}

// Close releases what [Open] took.
func (s *Stream) Close() error {
	if s.closer == nil {
		return nil
	}
	return s.closer.Close()
}

// Err returns what has stopped the stream, or nil. Numbers drawn since are of no use.
func (s *Stream) Err() error { return s.err }

func (s *Stream) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

// Uint64 returns 64 random bits, or the digits of a point's next coordinate.
func (s *Stream) Uint64() uint64 { return s.source.Uint64() }

// Uniform returns an odd multiple of 2^-53 between 0 and 1, so that neither end
// is reached and 1 - u is exact.
func (s *Stream) Uniform() float64 { return float64(int64(s.source.Uint64()>>11|1)) / (1 << 53) }

// Normal returns a standard normal number, by inversion of one uniform.
func (s *Stream) Normal() float64 { return mathext.NormalQuantile(s.Uniform()) }

// Below returns a whole number from 0 to n-1, for n above 0. It takes one
// uniform, and the chance of each number is within 2^-64 of 1/n.
func (s *Stream) Below(n uint64) uint64 {
	k, _ := bits.Mul64(s.source.Uint64(), n)
	return k
}

// A wordReader takes 64 bits at a time from a source that may end.
type wordReader struct {
	stream *Stream
	words  *bufio.Reader
	buffer [8]byte
}

func (r *wordReader) Uint64() uint64 {
	switch _, err := io.ReadFull(r.words, r.buffer[:]); {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		r.stream.fail(ErrEnded)
	case err != nil:
		r.stream.fail(err)
	}
	return binary.LittleEndian.Uint64(r.buffer[:])
}

// A PointSet is a numbered list of points in the unit cube, as package points
// makes them.
type PointSet interface {
	Dimensions() int
	Len() uint64
	Fill(dst []float64, first uint64) error
}

// OfPoints returns a stream that gives each draw the coordinates of one point.
// The set should be randomised, and needs [Sampler.Uniforms] dimensions.
func OfPoints(set PointSet) *Stream {
	s := &Stream{}
	if set == nil {
		return s
	}
	s.points = &pointReader{stream: s, set: set}
	s.source = s.points
	return s
}

type pointReader struct {
	stream *Stream
	set    PointSet
	next   uint64 // the number of the first point that is not in buffer
	// point is what is left of this draw's point, and ready of buffer after that.
	buffer, ready, point []float64
}

// advance moves on to the next point, for a draw that takes so many uniforms.
func (r *pointReader) advance(uniforms int) error {
	dims := r.set.Dimensions()
	switch {
	case uniforms <= Varies:
		return errors.New("a point has a fixed number of coordinates, and this method takes a varying number: use inversion, or a generator")
	case uniforms > dims:
		return fmt.Errorf("a draw takes %d uniform numbers, and the points have %d coordinates", uniforms, dims)
	}
	if len(r.ready) == 0 {
		if r.next >= r.set.Len() {
			return ErrEnded
		}
		if r.buffer == nil {
			r.buffer = make([]float64, dims*max(16, 1<<14/dims))
		}
		count := min(uint64(len(r.buffer)/dims), r.set.Len()-r.next)
		if err := r.set.Fill(r.buffer[:int(count)*dims], r.next); err != nil {
			return err
		}
		r.ready, r.next = r.buffer[:int(count)*dims], r.next+count
	}
	r.point, r.ready = r.ready[:dims], r.ready[dims:]
	return nil
}

func (r *pointReader) Uint64() uint64 {
	if len(r.point) == 0 {
		r.stream.fail(errors.New("the point has no coordinates left: each call of Sampler.Draw starts one"))
		return 0
	}
	u := r.point[0]
	r.point = r.point[1:]
	if !(u >= 0 && u < 1) {
		r.stream.fail(fmt.Errorf("a point has the coordinate %g, outside [0, 1)", u))
		return 0
	}
	return uint64(u * (1 << 64))
}
