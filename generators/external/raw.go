package external

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math/bits"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// rawValues is the shape of binary values whose low bits count, above the lowest shift.
type rawValues struct {
	width, bits int
	bigEndian   bool
	shift       int
}

// takeBytes cuts the bytes of raw data, or of strings of digits, into values.
func (d *decoder) takeBytes() error {
	f := d.format
	d.raw = rawValues{f.width(), cmp.Or(f.Bits, f.width()), f.BigEndian, f.Shift}
	top := d.raw.shift + d.raw.bits
	if top > d.raw.width {
		return fmt.Errorf("%s is more than the default width of %d: give --width too", f.bitsFlag(), f.width())
	}
	// A default that is wider than the samples would pass over most of them.
	if least := max(8, 1<<bits.Len(uint(top-1))); f.Width == 0 && least < d.raw.width {
		if width := d.raw.sampleWidth(d.start); width != 0 {
			d.raw.width, d.remarks = width, append(d.remarks, fmt.Sprintf("inferred width %d", width))
		} else {
			d.warnings = append(d.warnings, fmt.Sprintf("%s takes a sample from every %d bytes. If samples have another size, give it in bits, as in --width %d.",
				f.bitsFlag(), d.raw.width/8, least))
		}
	}
	if data := bytes.Index(d.start, []byte("data")); data >= 12 && string(d.start[:4]) == "RIFF" && string(d.start[8:12]) == "WAVE" {
		d.warnings = append(d.warnings, fmt.Sprintf("It is a WAV file, whose header is tested too: give --skip %d, and the --width of its samples.", data+8))
	}
	d.width, d.bits = d.raw.decodedWidth(), d.raw.bits
	return nil
}

// sampleWidth returns a lesser width at which all the values in some data have no more bits
// than count, and no two in a row are the halves of one such value. Or it returns 0.
func (f rawValues) sampleWidth(data []byte) int {
	const least = 128 // bytes, which do not fit by chance
	top := f.shift + f.bits
	for width := 8; width < f.width && len(data) >= least; width *= 2 {
		values := rawValues{width: width, bits: width, bigEndian: f.bigEndian}.samples(data)
		var used [2]uint64 // the bits of the even values, and of the odd ones
		for i, v := range values {
			used[i%2] |= v
		}
		if top < width && used[0] != 0 && used[1] != 0 && (used[0]|used[1])>>top == 0 {
			return width
		}
	}
	return 0
}

// decodedWidth is 32 for 64-bit values that carry no more than a 32-bit one would.
func (f rawValues) decodedWidth() int {
	if f.width == 64 && f.bits <= 32 {
		return 32
	}
	return f.width
}

// decode turns bytes into little-endian values with the bits that count on top.
func (f rawValues) decode(r io.ReadCloser) io.ReadCloser {
	switch {
	case f.bits == f.width && (!f.bigEndian || f.width == 8):
		return r
	case f.width == 8:
		return aligned[uint8, uint8](r, f)
	case f.width == 16:
		return aligned[uint16, uint16](r, f)
	case f.width == 32:
		return aligned[uint32, uint32](r, f)
	case f.decodedWidth() == 32:
		return aligned[uint64, uint32](r, f)
	}
	return aligned[uint64, uint64](r, f)
}

func aligned[From, To generators.Value](r io.ReadCloser, f rawValues) io.ReadCloser {
	unused, down, up := uint(64-f.width)&63, uint(f.shift)&63, uint(f.decodedWidth()-f.bits)&63
	return units.Map(r, f.width/8, f.decodedWidth()/8, func(dst, src []byte) {
		out := word.Cast[To](dst)
		for i, value := range word.Cast[From](src) {
			v := uint64(value)
			if f.bigEndian {
				v = bits.ReverseBytes64(v) >> unused
			}
			out[i] = To(v >> down << up)
		}
	})
}
