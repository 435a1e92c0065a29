package external

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
)

// readNumbers returns how data is read for a distribution.
func readNumbers(t *testing.T, data string, f Format) (values []float64, info generators.Info, err error) {
	t.Helper()
	f.Numbers = true
	got := stored(t, data, f)
	values = make([]float64, len(got.values)/8)
	if _, err := binary.Decode(got.values, binary.LittleEndian, values); err != nil {
		t.Fatal(err)
	}
	return values, got.Info, got.err
}

// dumped returns numbers as a program writes an array of some type.
func dumped[T int8 | uint8 | int16 | uint16 | int32 | int64 | float32 | float64](order binary.ByteOrder, values []float64) string {
	var data bytes.Buffer
	for _, x := range values {
		_ = binary.Write(&data, order, T(x)) // a buffer takes every write
	}
	return data.String()
}

func drawn(draw func(*rand.Rand) float64) []float64 {
	r, values := rand.New(rand.NewPCG(1, 2)), make([]float64, 1000)
	for i := range values {
		values[i] = draw(r)
	}
	return values
}

func between(low, high int) []float64 {
	return drawn(func(r *rand.Rand) float64 { return float64(low + r.IntN(high-low+1)) })
}

func TestRawNumbersShowTheirType(t *testing.T) {
	little, big := binary.LittleEndian, binary.BigEndian
	small, signed, wide := between(0, 12), between(-300, 300), between(0, 1e15)
	normals := drawn((*rand.Rand).NormFloat64)
	singles := drawn(func(r *rand.Rand) float64 { return float64(float32(r.NormFloat64())) })
	tenths := drawn(func(r *rand.Rand) float64 { return float64(r.IntN(10)) / 10 })
	for _, c := range []struct {
		data, kind string
		format     Format
		want       []float64
	}{
		{dumped[int64](little, small), "int64", Format{}, small},
		{dumped[int64](big, signed), "int64", Format{BigEndian: true}, signed},
		{dumped[int64](little, wide), "int64", Format{}, wide},
		{dumped[int32](little, small), "int32", Format{}, small},
		{dumped[int32](little, signed), "int32", Format{Width: 32}, signed},
		{dumped[int16](little, signed), "int16", Format{}, signed},
		{dumped[uint8](little, small), "uint8", Format{}, small},
		{dumped[uint16](little, between(0, 65535)), "uint16", Format{Input: Unsigned, Width: 16}, between(0, 65535)},
		{dumped[int8](little, between(-128, 127)), "int8", Format{Input: Signed, Width: 8}, between(-128, 127)},
		{dumped[float32](little, singles), "float32", Format{}, singles},
		{dumped[float32](little, small), "float32", Format{}, small},
		{dumped[float64](little, normals), "float64", Format{}, normals},
		{dumped[float64](little, singles), "float64", Format{}, singles},
		{dumped[float64](little, small), "float64", Format{}, small},
		{dumped[float64](little, wide), "float64", Format{}, wide},
		{dumped[float64](little, tenths), "float64", Format{}, tenths},
	} {
		got, info, err := readNumbers(t, c.data, c.format)
		if err != nil || info.Reading != "raw "+c.kind || !slices.Equal(got, c.want) || len(info.Doubts()) > 0 {
			t.Errorf("%s from %g was read as %q: %v", c.kind, c.want[0], info.Reading, err)
		}
	}
}

func TestRawNumbersOfNoClearTypeNameTheFlag(t *testing.T) {
	data := dumped[uint16](binary.LittleEndian, between(0, 65535))
	for _, width := range []int{8, 16} {
		if _, _, err := readNumbers(t, data, Format{Width: width}); err == nil || !strings.Contains(err.Error(), "--input signed") {
			t.Errorf("at a width of %d the error is %v", width, err)
		}
	}
	if _, info, err := readNumbers(t, data, Format{}); err != nil || !strings.Contains(fmt.Sprint(info.Doubts()), "--input signed") {
		t.Errorf("it was read as %q with no doubt: %v", info.Reading, err)
	}
}

// The values are those of NumPy's uint16(bits).view(float16).
func TestFloat16(t *testing.T) {
	bits := dumped[uint16](binary.LittleEndian, []float64{0x3555, 0xc000, 0x0001, 0x03ff, 0x0400, 0x7bff, 0xfc00, 0x7e00})
	want := []float64{0.333251953125, -2, 5.960464477539063e-08, 6.097555160522461e-05, 6.103515625e-05, 65504, math.Inf(-1), math.NaN()}
	packed := array("<f2", "False", "8,", []byte(bits))
	for data, format := range map[string]Format{packed: {}, bits: {Input: Float, Width: 16}} {
		if got, _, err := readNumbers(t, data, format); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("got %v, want %v: %v", got, want, err)
		}
	}
	if err := stored(t, packed, Format{}).err; err == nil || !strings.Contains(err.Error(), "--dist") {
		t.Errorf("without a distribution the error is %v", err)
	}
}

func TestThousandsGoWithFractions(t *testing.T) {
	want := slices.Repeat([]float64{49812.5, -1050012.25, 7001, 812.75}, 25)
	for lines, column := range map[string]string{
		"49,812.50\n-1,050,012.25\n7,001.00\n812.75\n":                 "",
		"49.812,50\n-1.050.012,25\n7.001,00\n812,75\n":                 "",
		"49 812,50\r\n-1 050 012,25\r\n7 001,00\r\n812,75\r\n":         "",
		"49'812.50\n-1'050'012.25\n7'001.00\n812.75\n":                 "",
		"a,\"49,812.5\"\nb,\"-1,050,012.25\"\nc,\"7,001\"\nd,812.75\n": "2",
		"a;49.812,5\nb;-1.050.012,25\nc;7.001\nd;812,75\n":             "2",
	} {
		if got, _, err := readNumbers(t, strings.Repeat(lines, 25), Format{Column: column}); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gives %.12v: %v", lines, got[:min(len(got), 4)], err)
		}
	}
	if got, _, err := readNumbers(t, strings.Repeat("1.023,45\n", 50), Format{Column: "1"}); err != nil || got[0] != 1.023 {
		t.Errorf("the first of two columns gives %v: %v", got, err)
	}
	if _, _, err := readNumbers(t, strings.Repeat("49,812.50\n49,377.25\n", 50), Format{}); err == nil || !strings.Contains(err.Error(), "one number or two") {
		t.Errorf("with no group that starts with 0, the error is %v", err)
	}
}
