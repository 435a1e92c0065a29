package generators

import (
	"fmt"
	"io"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/text/suggest"
)

// A View chooses and orders the bits of each value. Most tests lean on the top
// bits of a word, so a reversed view shows weak low bits.
type View int

// The views. Those with High or Low in their name need 64-bit values.
const (
	All          View = iota // the values as they are
	High                     // the top 32 bits
	Low                      // the lowest 32 of the claimed bits
	Reversed                 // the claimed bits in reverse order
	HighReversed             // High, reversed
	LowReversed              // Low, reversed
)

var viewNames = []string{"all", "high", "low", "reversed", "high-reversed", "low-reversed"}

func (v View) valid() bool { return v >= 0 && int(v) < len(viewNames) }

// String returns the name that the command line uses.
func (v View) String() string {
	if !v.valid() {
		return fmt.Sprintf("View(%d)", int(v))
	}
	return viewNames[v]
}

// MarshalText returns the view's name.
func (v View) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// UnmarshalText sets the view from its name.
func (v *View) UnmarshalText(name []byte) error {
	i := slices.Index(viewNames, string(name))
	if i < 0 {
		return suggest.Unknown("view", string(name), viewNames)
	}
	*v = View(i)
	return nil
}

// Of returns src seen through the view. The result is [Described] by what is known
// of src and still holds:
//
//   - The family, the size of the state, jumps, standard streams and linearity
//     over GF(2) hold through every view.
//   - The period holds through Reversed. Half of a value may repeat sooner, so
//     through the other views an exact period becomes an upper bound, and a lower
//     bound is dropped.
//   - A recurrence modulo an integer, and so the lattice, holds only through High,
//     which gives the same fractions to fewer digits.
func (v View) Of(src Source) (Source, error) {
	info, err := infoOf(src)
	if err != nil {
		return nil, err
	}
	switch {
	case !v.valid():
		return nil, fmt.Errorf("unknown view %d", int(v))
	case v == All:
		return src, nil
	case info.View != All:
		return nil, fmt.Errorf("%s has the view %s already", info.Name, info.View)
	case v != Reversed && info.Width != 64:
		return nil, fmt.Errorf("view %s needs 64-bit values, and those of %s have %d bits", v, info.Name, info.Width)
	}
	from, convert := info.Width/8, v.conversion(info.Width, info.Bits)
	info.View = v
	if v != Reversed {
		info.Width, info.Bits, info.Size = 32, min(info.Bits, 32), info.Size/8*4
	}
	return derived{src, info, v.describe(src), func(r io.ReadCloser) io.ReadCloser {
		return units.Map(r, from, info.Width/8, convert)
	}}, nil
}

// conversion returns the function that applies the view to values.
func (v View) conversion(width, claimed int) func(dst, src []byte) {
	if v == Reversed {
		return reversal(width, claimed)
	}
	return half(v, claimed)
}

// half converts 64-bit values to the 32 bits that the view chooses.
func half(v View, claimed int) func(dst, src []byte) {
	shift := uint(32)
	if v == Low || v == LowReversed {
		shift = uint(64 - max(claimed, 32))
	}
	return func(dst, src []byte) {
		words := word.Cast[uint32](dst)
		word.Narrow(words, word.Cast[uint64](src), shift)
		if v == HighReversed || v == LowReversed {
			word.Reverse(words, words, uint(32-min(claimed, 32)))
		}
	}
}

// reversal reverses the claimed bits of each value and keeps them at the top.
func reversal(width, claimed int) func(dst, src []byte) {
	unclaimed := uint(width - claimed)
	switch width {
	case 8:
		return eachValue(func(v uint8) uint8 { return bits.Reverse8(v) << unclaimed })
	case 16:
		return eachValue(func(v uint16) uint16 { return bits.Reverse16(v) << unclaimed })
	case 32:
		return func(dst, src []byte) { word.Reverse(word.Cast[uint32](dst), word.Cast[uint32](src), unclaimed) }
	}
	return func(dst, src []byte) {
		word.Reverse(word.Cast[uint32](dst), word.Cast[uint32](src), 0)
		values := word.Cast[uint64](dst)
		for i, v := range values {
			values[i] = bits.RotateLeft64(v, 32) << unclaimed
		}
	}
}

func eachValue[V Value](f func(V) V) func(dst, src []byte) {
	return func(dst, src []byte) {
		out := word.Cast[V](dst)
		for i, v := range word.Cast[V](src) {
			out[i] = f(v)
		}
	}
}
