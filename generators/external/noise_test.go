package external

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
)

func TestRawNoiseIsNoticed(t *testing.T) {
	const n = 20_000
	r := random()
	bell := func(mean, deviation float64) func(int) uint32 {
		return func(int) uint32 { return uint32(int32(math.Round(mean + deviation*r.NormFloat64()))) }
	}
	var last uint32
	sticky := func(levels uint32) func(int) uint32 {
		return func(int) uint32 {
			if r.IntN(10) >= 3 {
				last = r.Uint32N(levels)
			}
			return last % levels
		}
	}
	raw := func(size int, order binary.AppendByteOrder, sample func(int) uint32) string {
		return spelled(n, "", func(i int) string {
			whole := order.AppendUint32(nil, sample(i))
			if order == binary.BigEndian {
				return string(whole[4-size:])
			}
			return string(whole[:size])
		})
	}
	lines := func(sample func(int) uint32) string {
		return spelled(n, "\n", func(i int) string { return fmt.Sprint(sample(i)) })
	}
	little, big := binary.LittleEndian, binary.BigEndian
	type noisy = generators.Noise
	for _, c := range thinned(3, []struct {
		name, data string
		format     Format
		want       noisy
	}{
		{"a 12-bit converter", raw(2, little, bell(2600, 40)), Format{Width: 16}, noisy{Sign: generators.Clustered, Width: 16}},
		{"the same, of no stated width", raw(2, little, bell(2600, 40)), Format{}, noisy{Sign: generators.Clustered, Width: 16}},
		{"a big-endian one", raw(2, big, bell(2600, 40)), Format{}, noisy{Sign: generators.Clustered, Width: 16, BigEndian: true}},
		{"a signed one of 24 bits", raw(4, little, bell(0, 90_000)), Format{}, noisy{Sign: generators.Clustered, Width: 32}},
		{"a quiet one of 8 bits", raw(1, little, bell(200, 0.8)), Format{}, noisy{Sign: generators.Clustered, Width: 8}},
		{"readings in text", lines(bell(512, 9)), Format{Bits: 10}, noisy{Sign: generators.Clustered}},
		{"readings as outcomes", lines(bell(512, 9)), Format{Symbols: true}, noisy{Sign: generators.Clustered}},
		{"sticky bits, one a byte", raw(1, little, sticky(2)), Format{Bits: 1}, noisy{Sign: generators.Correlated, Width: 8}},
		{"sticky samples", raw(1, little, sticky(16)), Format{}, noisy{Sign: generators.Correlated, Width: 8}},
		{"sticky bits in text", lines(sticky(2)), Format{}, noisy{Sign: generators.Correlated}},
		{"biased bits, packed", raw(4, little, func(int) uint32 { return r.Uint32() | r.Uint32()&r.Uint32()&r.Uint32() }), Format{}, noisy{Sign: generators.Biased, Width: 8}},

		{"uniform words", string(noise(4 * n)), Format{}, noisy{}},
		{"12 uniform bits", raw(2, little, func(int) uint32 { return r.Uint32N(4096) }), Format{}, noisy{}},
		{"a stuck bit", raw(4, little, func(int) uint32 { return r.Uint32() | 1<<30 }), Format{}, noisy{}},
		{"stuck bytes", raw(4, little, func(int) uint32 { return r.Uint32()&1 | 0x01010100 }), Format{Bits: 1}, noisy{}},
		{"a remainder", raw(1, little, func(int) uint32 { return r.Uint32N(256) % 200 }), Format{}, noisy{}},
		{"a dead stretch", string(noise(n)) + strings.Repeat("\x00", n), Format{}, noisy{}},
		{"a counter", raw(2, little, func(i int) uint32 { return uint32(i) }), Format{}, noisy{}},
		{"floats", raw(4, little, func(int) uint32 { return math.Float32bits(r.Float32()) }), Format{}, noisy{}},
		{"sums of dice", lines(func(int) uint32 { return 2 + r.Uint32N(6) + r.Uint32N(6) }), Format{Symbols: true}, noisy{}},
	}) {
		for _, source := range []outcome{stored(t, c.data, c.format), piped(t, strings.NewReader(c.data), c.format)} {
			if source.err != nil {
				t.Fatalf("%s: %v", c.name, source.err)
			}
			var got noisy
			if found := source.Noise(); found != nil {
				got = *found
			}
			if got != c.want {
				t.Errorf("%s: got %+v, want %+v", c.name, got, c.want)
			}
		}
	}
}
