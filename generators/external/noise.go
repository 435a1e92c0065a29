package external

import (
	"bytes"
	"io"
	"strconv"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external/internal/fixed"
	"github.com/crush-rng/crush/generators/external/internal/signs"
	"github.com/crush-rng/crush/internal/io/symbolic"
)

// The lanes in which the flaw of a generator would recur: the bytes of a word, and its bits.
const sampleLanes, bitLanes = 4, 32

// noise reads the start of the source again, and says whether it looks like raw noise.
func (d *decoder) noise(reopen reopener) *generators.Noise {
	if d.floats || d.format.Numbers || d.unpadded != "" || d.symbols != nil && !d.mayBeReadings() {
		return nil
	}
	r, err := reopen()
	if err != nil {
		return nil
	}
	defer r.Close()
	data := d.unpack(r)
	if d.feed != nil {
		data = d.open(r, 0)
	}
	// What comes before an error is evidence all the same.
	head, _, _ := peek(&data, tapeBytes)
	switch {
	case signs.Repetition(bytes.NewReader(head), 1) != "":
		return nil
	case d.symbols != nil:
		return noiseOf(signs.Noise(rawValues{width: 32, bits: 32}.samples(head), 16, sampleLanes), rawValues{})
	case d.feed != nil:
		claimed := rawValues{width: d.width, bits: d.bits, shift: d.width - d.bits}
		return noiseOf(signs.Noise(claimed.samples(head), d.bits, sampleLanes), rawValues{})
	case d.kind == bitsKind:
		return noiseOf(noiseInBits(head), rawValues{})
	case signs.Altered(head) != "" && bytes.Contains(head, []byte{'\n'}):
		return nil // without line ends, it may be noise that keeps among the printable bytes
	}
	return d.noiseInBytes(head)
}

// mayBeReadings reports whether outcomes were found, and not stated, whose numbers are too
// many or too high for dice.
func (d *decoder) mayBeReadings() bool {
	const mostOfDice = 20
	s := d.symbols
	if d.format.Dist != "" || s.Kind != symbolic.Outcomes || len(s.Labels) == 0 {
		return false
	}
	last, err := strconv.Atoi(s.Labels[len(s.Labels)-1])
	return err == nil && max(last, len(s.Labels)) > mostOfDice
}

// noiseInBytes takes raw samples as the flags say, or else in each way that they leave open.
func (d *decoder) noiseInBytes(head []byte) *generators.Noise {
	if d.raw.bits < d.raw.width {
		return noiseOf(signs.Noise(d.raw.samples(head), d.raw.bits, sampleLanes), d.raw)
	}
	widths := []int{8, 16, 32}
	if d.format.Width != 0 {
		widths = []int{d.format.Width}
	}
	for _, width := range widths {
		shape, other := rawValues{width: width, bits: width, bigEndian: d.raw.bigEndian}, rawValues{width: width, bits: width, bigEndian: !d.raw.bigEndian}
		samples := shape.samples(head)
		if swapped := other.samples(head); 2*signs.Spread(swapped, width) < signs.Spread(samples, width) {
			shape, samples = other, swapped
		}
		if sign := signs.Noise(samples, width, sampleLanes); sign != "" {
			return noiseOf(sign, shape)
		}
	}
	return noiseOf(noiseInBits(head), rawValues{width: 8})
}

// noiseInBits takes bytes for a string of bits, the top one first.
func noiseInBits(data []byte) generators.NoiseSign {
	const enough = 32 << 10
	var bits []uint64
	for _, c := range data[:min(len(data), enough)] {
		for shift := 7; shift >= 0; shift-- {
			bits = append(bits, uint64(c>>shift&1))
		}
	}
	return signs.Noise(bits, 1, bitLanes)
}

func noiseOf(sign generators.NoiseSign, shape rawValues) *generators.Noise {
	if sign == "" {
		return nil
	}
	return &generators.Noise{Sign: sign, Width: shape.width, BigEndian: shape.bigEndian}
}

// samples returns the bits that count of each whole value in some data.
func (f rawValues) samples(data []byte) []uint64 {
	decoded, _ := io.ReadAll(f.decode(io.NopCloser(bytes.NewReader(data)))) // neither reader can fail
	size := f.decodedWidth() / 8
	values := make([]uint64, len(decoded)/size)
	fixed.Load(values, decoded[:len(values)*size], size)
	for i := range values {
		values[i] >>= 8*size - f.bits
	}
	return values
}
