// Package external has the sources whose values come from outside the program:
// a [File] or a folder, a pipe or any other [Reader], and a [Command]; and a generator in another
// language, which is [Compiled]. The first three may be raw binary,
// text or NumPy arrays; compressed; and in base64 or a dump. See [Format]. A [Writer] writes values.
package external

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/suggest"
)

// Format says how bytes are to be taken as values. What it leaves open is worked
// out from the data, and the source's Info.Reading says how. So the zero Format
// takes text for what it looks like, and all else for little-endian 32-bit values.
//
// Errors and warnings call the fields by the command's flags: --input, --width,
// --bits, --endian, --range, --column and --skip, --field for Shift, and --dist for Numbers.
type Format struct {
	// Input is how the values are stored.
	Input Input
	// Width is the size of a value in bits: 8, 16, 32 or 64. If it is given, no
	// range is inferred for integers, and all their bits count.
	Width int
	// DefaultWidth is the Width of data that shows none: raw bytes, and strings of
	// bits or of hexadecimal bytes. Zero means 32.
	DefaultWidth int
	// Bits is how many of the low bits of an integer count, or of the leading bits
	// of a float.
	Bits int
	// Shift is how many bits of an integer lie below the Bits that count.
	Shift int
	// Skip is the bytes of a header, which are not data. They are counted after any
	// compression, base64 or dump has been removed, and in each file of a folder.
	Skip int64
	// BigEndian is set if the most significant byte of a raw value comes first.
	BigEndian bool
	// Range is that of the integers, unless it is zero.
	Range Range
	// Column picks from a table: by the name in its header, by a number from 1, or
	// "all" for every value, row by row. Symbols may have several, as in "2-7" or "a,b".
	Column string
	// Numbers takes any real numbers as they are. Raw data is taken for the floats or
	// the small integers that it looks like, and else for floats of Width bits, or 64.
	// The source's values are then the bits of float64s, which are not for a battery
	// but for package battery/sampler.
	Numbers bool
	// Samples takes the values for samples of raw noise, as package battery/entropy does.
	// Integers then stay as they are, each digit of a string of bits is a value, and raw
	// data is bytes unless a width is given.
	Samples bool
	// Rows says that a row of a table is one vector of Numbers, so that every column
	// is read unless Column picks one.
	Rows bool
	// FirstSeed, unless it is 0, is a seed that a [Command] will be opened with. Command has
	// to run its line once to see the format. It then does so with this seed, and keeps
	// that run for the first Open that asks for it.
	FirstSeed uint64
	// Symbols takes data for outcomes, shuffles, draws or tokens if it looks like them.
	// The source's values are then not for a battery of bits, but for package
	// battery/symbols, whose Is tells whether that is so.
	Symbols bool
	// Dist says which of those the data is, as in "draw:n=49,k=6". It implies Symbols.
	Dist string
}

func (f Format) validate() error {
	width := cmp.Or(f.Width, 64)
	for _, info := range []generators.Info{{Width: width, Bits: cmp.Or(f.Bits, width)}, {Width: f.width(), Bits: 1}} {
		if err := info.Validate(); err != nil {
			return err
		}
	}
	switch {
	case !f.Input.valid():
		return fmt.Errorf("unknown input format %d", int(f.Input))
	case f.Skip < 0 || f.Shift < 0:
		return errors.New("neither Skip nor Shift can be negative")
	case f.Shift > 0 && (f.Numbers || f.Dist != ""):
		return errors.New("--field chooses among the bits of integers, and does not go with --dist")
	case f.Shift > 0 && f.Bits == 0:
		return errors.New("a Shift needs the Bits that count")
	case f.Shift > width-f.Bits:
		return fmt.Errorf("a value of width %d has no bit %d", width, f.Shift+f.Bits-1)
	case f.Numbers && (f.Symbols || f.Dist != ""):
		return errors.New("the data cannot be both Numbers and Symbols")
	case f.Range == Range{}:
		return nil
	case f.Numbers:
		return errors.New("--dist takes the numbers as they are, so --range does not apply")
	case f.Bits != 0:
		return errors.New("--range and --bits both say what a value carries: give one")
	}
	return f.Range.validate()
}

// width is that of data that shows none.
func (f Format) width() int {
	if f.Samples {
		return cmp.Or(f.Width, 8)
	}
	return cmp.Or(f.Width, f.DefaultWidth, 32)
}

// bitsFlag is the flag that gives Bits and Shift.
func (f Format) bitsFlag() string {
	if f.Shift > 0 {
		return fmt.Sprintf("--field %d-%d", f.Shift, f.Shift+f.Bits-1)
	}
	return fmt.Sprintf("--bits %d", f.Bits)
}

// An Input is a way to store values.
type Input int

// The inputs. All but Raw, Signed and Unsigned may be compressed with gzip, xz, zstd or
// bzip2, and Auto also takes compressed raw data. Signed and Unsigned differ from Raw only for Numbers.
const (
	Auto      Input = iota // whichever the data looks like
	Raw                    // the bytes as they are
	Bits                   // the digits 0 and 1, in any layout
	Decimal                // integers, signed or not
	Hex                    // integers or strings of bytes, with or without 0x
	Float                  // numbers in [0, 1): text, or else raw float64s
	Dieharder              // Dieharder's text, whose header gives numbit
	NPY                    // a NumPy array
	Signed                 // raw integers in two's complement
	Unsigned               // raw integers from 0 up
	Base64                 // raw bytes in base64, of either alphabet
	Dump                   // raw bytes as xxd, od or hexdump shows them
)

var inputNames = []string{"auto", "raw", "bits", "decimal", "hex", "float", "dieharder", "npy", "signed", "unsigned", "base64", "dump"}

func (in Input) valid() bool { return in >= 0 && int(in) < len(inputNames) }

func (in Input) raw() bool { return in == Raw || in == Signed || in == Unsigned }

// String returns the name that the command line uses.
func (in Input) String() string {
	if !in.valid() {
		return fmt.Sprintf("Input(%d)", int(in))
	}
	return inputNames[in]
}

// MarshalText returns the input's name.
func (in Input) MarshalText() ([]byte, error) { return []byte(in.String()), nil }

// UnmarshalText sets the input from its name. [Dump] also goes by those of its programs.
func (in *Input) UnmarshalText(name []byte) error {
	if slices.Contains([]string{"xxd", "od", "hexdump"}, string(name)) {
		name = []byte(Dump.String())
	}
	i := slices.Index(inputNames, string(name))
	if i < 0 {
		return suggest.Unknown("format", string(name), inputNames)
	}
	*in = Input(i)
	return nil
}

// A Range is the integers from Min to Max, both included.
type Range struct{ Min, Max int64 }

// String returns the range as in 1..6.
func (r Range) String() string { return fmt.Sprintf("%d..%d", r.Min, r.Max) }

// MarshalText returns the range as in 1..6, and no text for the zero Range.
func (r Range) MarshalText() ([]byte, error) {
	if r == (Range{}) {
		return nil, nil
	}
	return []byte(r.String()), nil
}

// UnmarshalText reads a range such as 1..6, -5..5 or 0..2^31-2. No text stands for
// the zero Range.
func (r *Range) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		*r = Range{}
		return nil
	}
	from, to, _ := strings.Cut(string(text), "..")
	var ends [2]int64
	for i, end := range []string{from, to} {
		digits, negative := strings.CutPrefix(end, "-")
		n, err := number.Uint64(digits)
		switch {
		case err != nil:
			return fmt.Errorf("%q is not a range such as 1..6", text)
		case n > math.MaxInt64 && (!negative || n != -math.MinInt64):
			return fmt.Errorf("%s is not below 2^63; for whole words, give --bits", digits)
		case negative:
			n = -n
		}
		ends[i] = int64(n)
	}
	*r = Range{ends[0], ends[1]}
	return r.validate()
}

func (r Range) validate() error {
	if r.Min >= r.Max {
		return fmt.Errorf("the range %s must rise, and hold two values or more", r)
	}
	return nil
}
