package generators

import (
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// Sum returns the source whose values are the sums of those of a and b, as
// fractions modulo 1. It has the lesser width, and uses the top bits of wider
// values. It ends where either source does.
//
// The seed goes to a, and b gets one drawn from it, so that a generator can be
// combined with itself. If either takes no seed, the result takes none. If each
// is an [Entry], or is [Described] with an engine as a view of one is, the result is
// an Entry, and it can jump if both can.
func Sum(a, b Source) (Source, error) { return combine(opSum, a, b) }

// Xor is like [Sum], with the exclusive or of the values.
func Xor(a, b Source) (Source, error) { return combine(opXor, a, b) }

// An operation is named as the catalogue writes it.
type operation string

const (
	opSum operation = "sum"
	opXor operation = "xor"
)

func combine(op operation, a, b Source) (Source, error) {
	first, err := infoOf(a)
	if err != nil {
		return nil, err
	}
	second, err := infoOf(b)
	if err != nil {
		return nil, err
	}
	info := Info{
		Name:  fmt.Sprintf("%s:%s,%s", op, first.Name, second.Name),
		Width: min(first.Width, second.Width), Access: min(first.Access, second.Access),
		Opaque: first.Opaque || second.Opaque, Warnings: slices.Concat(first.Warnings, second.Warnings),
	}
	info.Bits = min(max(first.Bits, second.Bits), info.Width)
	if info.Access == Seeded {
		info.Seeds = first.Seeds
	}
	secondSeed := func(seed uint64) uint64 { return second.DrawSeed(rand.NewPCG(seed, seed).Uint64()) }
	if info.Access == Stored {
		info.Size = min(storedValues(first), storedValues(second)) * int64(info.Width/8)
	}
	if a, b := Describe(a), Describe(b); a.hasEngine() && b.hasEngine() {
		if err := errors.Join(a.validate(), b.validate()); err != nil {
			return nil, err
		}
		return combinedEntry(op, info, *a, *b, secondSeed), nil
	}
	open := func(ctx context.Context, seed uint64) ([]io.ReadCloser, error) {
		if info.Access != Seeded {
			seed = first.DrawSeed(anyBits)
		}
		sources, seeds := [2]Source{a, b}, [2]uint64{seed, secondSeed(seed)}
		return openEach(ctx, 2, func(i int) (io.ReadCloser, error) { return sources[i].Open(ctx, seeds[i]) })
	}
	return joined{info, nil, open, func(streams []io.ReadCloser) io.ReadCloser {
		return op.reader(info.Width/8, narrowed(streams[0], first.Width, info.Width), narrowed(streams[1], second.Width, info.Width))
	}}, nil
}

// storedValues returns how many values a source has, or more than any file holds.
func storedValues(info Info) int64 {
	if info.Access != Stored {
		return 1 << 59
	}
	return info.Size / int64(info.Width/8)
}

// narrowed keeps the top bits of each value.
func narrowed(r io.ReadCloser, width, kept int) io.ReadCloser {
	if width == kept {
		return r
	}
	from, to := width/8, kept/8
	return units.Map(r, from, to, func(dst, src []byte) {
		if to == 4 {
			word.Narrow(word.Cast[uint32](dst), word.Cast[uint64](src), 32)
			return
		}
		for i := range len(dst) / to {
			copy(dst[i*to:][:to], src[(i+1)*from-to:])
		}
	})
}

// combineBytes is how much of the second stream is taken at a time.
const combineBytes = 8 << 10

func (op operation) reader(size int, a, b io.ReadCloser) io.ReadCloser {
	other := word.Aligned[byte](combineBytes)
	return batches(combineBytes, streamSet{a, b}, func(out []byte) (int, error) {
		n, err := units.ReadAtLeast(a, out, len(out))
		n -= n % size
		if m, otherErr := units.ReadAtLeast(b, other[:n], n); otherErr != nil {
			n, err = m-m%size, otherErr
		}
		op.apply(out[:n], other[:n], size)
		return n, err
	})
}

// apply combines the values of src, of size bytes, into dst.
func (op operation) apply(dst, src []byte, size int) {
	switch {
	case op == opXor:
		subtle.XORBytes(dst, dst, src)
	case size == 1:
		addValues(dst, src)
	case size == 2:
		addValues(word.Cast[uint16](dst), word.Cast[uint16](src))
	case size == 4:
		addValues(word.Cast[uint32](dst), word.Cast[uint32](src))
	default:
		addValues(word.Cast[uint64](dst), word.Cast[uint64](src))
	}
}

func addValues[V Value](dst, src []V) {
	for i, v := range src[:len(dst)] {
		dst[i] += v
	}
}
