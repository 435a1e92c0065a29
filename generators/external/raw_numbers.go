package external

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/crush-rng/crush/generators/external/internal/feed"
	"github.com/crush-rng/crush/internal/io/npy"
)

// guessBytes is how much of raw data shows the type of its numbers.
const guessBytes = 1 << 16

// takeRawNumbers takes data with no header for real numbers. It needs no reader for Numbers.
func (d *decoder) takeRawNumbers(r io.Reader) error {
	if d.format.Column != "" {
		return errNoColumns
	}
	array, err := d.rawType()
	if err != nil {
		return err
	}
	d.kind, d.unit, d.floats = "raw "+array.Type(), valueUnit, array.Kind == npy.Float
	d.feed = func(r io.Reader) (feed.Feed, error) { return feed.Array(r, array, 0), nil }
	if r == nil {
		return nil
	}
	return d.takeSample(feed.Array(io.LimitReader(r, sampleBytes), array, 0))
}

// rawType returns the type that the flags give, or else the one that the data shows.
func (d *decoder) rawType() (npy.Header, error) {
	f := d.format
	array := npy.Header{Kind: npy.Float, Size: cmp.Or(f.Width, 64) / 8, BigEndian: f.BigEndian, Count: -1}
	switch f.Input {
	case Signed:
		array.Kind = npy.Signed
	case Unsigned:
		array.Kind = npy.Unsigned
	case Auto:
		var sure bool
		array, sure = npy.Guess(d.start, f.Width/8, f.BigEndian)
		d.typeAssumed = !sure
	}
	switch isFloat := array.Kind == npy.Float; {
	case isFloat && array.Size < 4 && !f.Numbers:
		return array, fmt.Errorf("raw floats have a width of 32 or 64, not %d", f.Width)
	case isFloat && array.Size == 1:
		return array, errors.New("no float has 8 bits: give --input signed or --input unsigned")
	case isFloat && array.Size == 2 && f.Input != Float:
		return array, errors.New("its 16-bit values may be of several types: give --input signed, unsigned or float")
	}
	return array, nil
}

// doubtType returns a warning if raw numbers were only assumed to be floats, and many
// of them are of sizes that floats seldom have.
func (d *decoder) doubtType() string {
	if !d.typeAssumed {
		return ""
	}
	numbers, err := d.feed(bytes.NewReader(d.start))
	if err != nil {
		return ""
	}
	values, _ := numbers.Next() // with an error there are none
	odd := 0
	for _, v := range values {
		if size := math.Abs(math.Float64frombits(v)); size != 0 && !(size > 1e-30 && size < 1e30) {
			odd++
		}
	}
	if 10*odd <= len(values) {
		return ""
	}
	return fmt.Sprintf("The input has no header, and was taken for %s. If it holds integers, give --input signed or unsigned, and their --width.", d.kind)
}
