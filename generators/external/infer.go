package external

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/generators/external/internal/feed"
	"github.com/crush-rng/crush/generators/external/internal/scale"
	"github.com/crush-rng/crush/generators/external/internal/text"
)

// sampleValues is the most numbers in a sample.
const sampleValues = 1 << 18

// A sample is what the first numbers of the data show.
type sample struct {
	integers scale.Survey
	signed   bool
	reals    []scale.Real // those in [0, 1]
}

// takeSample reads the first numbers. An error among them is the data's.
func (d *decoder) takeSample(numbers feed.Feed) error {
	s := &d.sample
	var first []uint64
	for len(first) < sampleValues {
		values, err := numbers.Next()
		if errors.Is(err, io.EOF) || errors.Is(err, text.ErrSampleEnd) {
			break
		} else if err != nil {
			return err
		}
		values = values[:min(len(values), sampleValues-len(first))]
		first = append(first, values...)
		for i := 0; d.floats && !d.format.Numbers && i < len(values); i++ {
			u := math.Float64frombits(values[i])
			if !(u >= 0 && u <= 1) {
				return d.outside(numbers, i)
			}
			s.reals = append(s.reals, scale.Real{Value: u, Decimals: numbers.Decimals(i)})
		}
	}
	if len(first) == 0 {
		return errors.New("it holds no values")
	}
	if !d.floats {
		s.integers.Add(first)
		s.signed = numbers.Signed()
	}
	return nil
}

// settle chooses how numbers become bits, from the format or else the sample.
func (d *decoder) settle() error {
	f := d.format
	var err error
	switch {
	case d.feed == nil:
		return nil
	case f.Numbers:
		d.width, d.bits = 64, 64
		return nil
	case f.Samples:
		err = d.settleSamples()
	case d.floats:
		err = d.settleFloats()
	default:
		err = d.settleIntegers()
	}
	d.bits = d.scale.Bits
	d.width = max(8, 1<<bits.Len(uint(d.bits-1)))
	if f.Width > d.width {
		d.width = rawValues{width: f.Width, bits: d.bits}.decodedWidth()
	}
	return d.blame(err)
}

func (d *decoder) settleFloats() error {
	f := d.format
	switch {
	case f.Range != Range{}:
		return errors.New("it holds floats, and --range is for integers")
	case f.Shift > 0:
		return errors.New("it holds floats, and --field is for integers")
	case f.Bits > 53:
		return fmt.Errorf("it holds floats, which carry at most 53 bits, not %d", f.Bits)
	}
	d.grid = scale.InferGrid(d.sample.reals)
	d.remarks, d.sample.reals = append(d.remarks, d.grid.Basis), nil
	if n := cmp.Or(f.Bits, min(d.grid.Bits, cmp.Or(f.Width, 64))); n != d.grid.Bits {
		d.grid = d.grid.Top(n)
	}
	d.scale = d.grid.Scale
	return nil
}

func (d *decoder) settleIntegers() error {
	f := d.format
	switch {
	case f.Range != Range{}:
		d.scale, d.signed = scale.Between(uint64(f.Range.Min), uint64(f.Range.Max)), f.Range.Min < 0
		d.remarks, d.limit = append(d.remarks, "range "+f.Range.String()), "the range "+f.Range.String()
	case f.Bits != 0:
		d.scale = scale.Masked(f.Bits)
	case d.numbit != 0:
		d.scale, d.signed = scale.Fitting(d.numbit), d.numbit < 64
		d.remarks, d.limit = append(d.remarks, fmt.Sprintf("numbit %d", d.numbit)), fmt.Sprintf("the %d bits that the header declares", d.numbit)
	case f.Width != 0:
		d.scale, d.signed = scale.Fitting(f.Width), f.Width < 64
		d.limit = fmt.Sprintf("a width of %d bits", f.Width)
	default:
		return d.inferRange()
	}
	return nil
}

func (d *decoder) inferRange() error {
	survey := &d.sample.integers
	low, high := survey.Bounds(d.sample.signed)
	d.signed = d.sample.signed && int64(low) < 0
	s, plain := survey.Infer(d.signed)
	d.scale = s
	if !plain {
		return fmt.Errorf("its integers span %s, which does not tell what range they are drawn from: give --range, or --bits if they are meant to fill a word", scale.Interval(low, high, d.signed))
	}
	inferred := scale.Interval(s.Low, s.Low+s.Last, d.signed)
	d.limit = fmt.Sprintf("the range %s, which was inferred from the first values: give --range or --bits", inferred)
	whole := s.LowBits && slices.Contains([]int{8, 16, 32, 64}, s.Bits)
	if !whole {
		d.remarks = append(d.remarks, "inferred range "+inferred)
	} else if d.signed {
		d.remarks = append(d.remarks, "signed")
	}
	if width := 1 << bits.Len(uint(s.Bits)); s.LowBits && !whole && width >= 8 && s.Bits > 4 {
		d.warnings = append(d.warnings, fmt.Sprintf("No value has more than %d bits, so only those are tested. If there should be %d, the top of each value is stuck: --bits %[2]d tests that.", s.Bits, width))
	}
	return nil
}

// outside returns the error for number i of a feed's batch, which is out of range.
func (d *decoder) outside(numbers feed.Feed, i int) error {
	limit := d.limit
	if d.floats {
		limit = "[0, 1); for numbers of another distribution, give --dist"
	}
	return fmt.Errorf("%s %d: %s is outside %s", d.unit, numbers.Place(i), numbers.Quote(i), limit)
}

// settleSamples keeps integers as they are. To spread a range over whole bits, as the
// batteries need, would lose some of their entropy and add that of the dither.
func (d *decoder) settleSamples() error {
	f := d.format
	switch {
	case d.floats:
		return errors.New("it holds floats, and samples of noise are integers: save the converter's own codes")
	case f.Range != Range{}:
		if err := d.settleIntegers(); err != nil {
			return err
		}
		d.scale.Bits = bits.Len64(d.scale.Last)
		d.scale.LowBits = true
		return nil
	case f.Bits+f.Width+d.numbit != 0:
		return d.settleIntegers()
	}
	low, high := d.sample.integers.Bounds(d.sample.signed)
	d.signed = d.sample.signed && int64(low) < 0
	needed := bits.Len64(high)
	if d.signed {
		needed = 1 + bits.Len64(max(^low, uint64(max(int64(high), 0))))
	}
	width := max(8, 1<<bits.Len(uint(max(needed, 1)-1)))
	d.scale = scale.Unsigned(width)
	if d.signed {
		d.scale = scale.Signed(width)
	}
	d.limit = fmt.Sprintf("the %d bits that the first values fit: give --width", width)
	return nil
}
