package suites

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/params"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/nist"
)

// NISTOptions are the parameters of the nist battery. Zero stands for the default.
type NISTOptions struct {
	// Length is the bits in a sequence. The default is 10^6, or all of a shorter input.
	Length int
	// Sequences is their number. The default is all that a file holds, or else 100.
	Sequences int
	// Block is the block of BlockFrequency, by default 128 bits.
	Block int
	// Template and Overlapping are the templates of NonOverlappingTemplate and of
	// OverlappingTemplate, by default 9 bits.
	Template, Overlapping int
	// Entropy and Serial are the patterns of ApproximateEntropy and of Serial, by
	// default 10 and 16 bits, or the most that a shorter sequence allows.
	Entropy, Serial int
	// Complexity is the block of LinearComplexity, by default 500 bits.
	Complexity int
}

const (
	nistLength    = 1_000_000
	nistSequences = 100
)

// NIST returns the 15 tests of NIST SP 800-22 rev. 1a, with the numbers and the
// default parameters of its Statistical Test Suite 2.1.2.
func NIST() *battery.Battery { return NISTOptions{}.battery() }

// NISTWith is [NIST] with other parameters. It refuses one that is out of range, or
// that a sequence is too short for.
func NISTWith(o NISTOptions) (*battery.Battery, error) {
	all := o.table(o.Sequences, o.Length)
	// Frequency has no limits but those on the sequences, which all the tests share.
	if _, err := all[1].Needs(); err != nil {
		return nil, nistRefusal(err, nistOption{})
	}
	for _, row := range all.rows() {
		own := o.of(row.Number)
		if _, err := row.Test.Needs(); err != nil && own.value != 0 {
			return nil, nistRefusal(err, own)
		}
	}
	return o.battery(), nil
}

// A nistOption is the parameter of one test.
type nistOption struct {
	key   string
	value int
}

// of returns the option of the numbered test, which is zero if it has none.
func (o NISTOptions) of(test int) nistOption {
	return map[int]nistOption{
		2: {"block", o.Block}, 8: {"template", o.Template}, 9: {"overlapping", o.Overlapping},
		11: {"entropy", o.Entropy}, 14: {"serial", o.Serial}, 15: {"complexity", o.Complexity},
	}[test]
}

// nistRefusal words the error of a test by the battery's names for the parameters.
func nistRefusal(err error, own nistOption) error {
	param, ok := errors.AsType[*tests.ParamError](err)
	switch {
	case !ok:
		return fmt.Errorf("nist: %w", err)
	case own.value == 0:
		return fmt.Errorf("nist: %s %s", params.Key(param.Field), param.Problem)
	case param.Field == "Length":
		return fmt.Errorf("nist: length %s for %s=%d", param.Problem, own.key, own.value)
	}
	return fmt.Errorf("nist: %s %s", own.key, param.Problem)
}

func (o NISTOptions) battery() *battery.Battery {
	// The name has the parameters, so that a result says how to replay it.
	name := strings.TrimSuffix("nist:"+strings.ReplaceAll(params.Describe(reflect.ValueOf(o)), " ", ","), ":")
	return &battery.Battery{
		Name: name, Summary: "NIST SP 800-22, on sequences of a million bits, with the figures that auditors ask for",
		Width: 8, OnePass: true, Fits: true, Sized: o.rows,
		DefaultBytes: int64(cmp.Or(o.Sequences, nistSequences)) * nistStride(cmp.Or(o.Length, nistLength)),
	}
}

// nistStride returns the bytes from one sequence to the next, which starts on a word.
func nistStride(length int) int64 { return (int64(length) + 31) / 32 * 4 }

// rows cuts an input into sequences, and returns the tests that apply to them.
func (o NISTOptions) rows(bytes int64) []battery.Row {
	length := cmp.Or(o.Length, nistLength)
	if o.Length == 0 && o.Sequences <= 1 {
		length = 8 * int(min(bytes, nistLength/8))
	}
	lastBytes := int64(length+7) / 8
	if length <= 0 || bytes < lastBytes {
		return nil
	}
	held := (bytes-lastBytes)/nistStride(length) + 1
	if int64(o.Sequences) > held {
		return nil
	}
	// A test is left out if the sequences are too short for its default. Any other
	// refusal must be heard.
	return slices.DeleteFunc(o.table(cmp.Or(o.Sequences, int(held)), length).rows(), func(row battery.Row) bool {
		_, err := row.Test.Needs()
		param, refused := errors.AsType[*tests.ParamError](err)
		return refused && param.Field != "Sequences" && o.of(row.Number).value == 0
	})
}

// table returns all the tests, for k sequences of n bits.
func (o NISTOptions) table(k, n int) table {
	return table{
		1:  nist.Frequency{Sequences: k, Length: n},
		2:  nist.BlockFrequency{Sequences: k, Length: n, Block: o.Block},
		3:  nist.CumulativeSums{Sequences: k, Length: n},
		4:  nist.Runs{Sequences: k, Length: n},
		5:  nist.LongestRun{Sequences: k, Length: n},
		6:  nist.Rank{Sequences: k, Length: n},
		7:  nist.FFT{Sequences: k, Length: n},
		8:  nist.NonOverlappingTemplate{Sequences: k, Length: n, Template: o.Template},
		9:  nist.OverlappingTemplate{Sequences: k, Length: n, Template: o.Overlapping},
		10: nist.Universal{Sequences: k, Length: n},
		11: nist.ApproximateEntropy{Sequences: k, Length: n, Pattern: o.Entropy},
		12: nist.RandomExcursions{Sequences: k, Length: n},
		13: nist.RandomExcursionsVariant{Sequences: k, Length: n},
		14: nist.Serial{Sequences: k, Length: n, Pattern: o.Serial},
		15: nist.LinearComplexity{Sequences: k, Length: n, Block: o.Complexity},
	}
}

// parseNIST returns the battery for a name such as "nist:length=1e5,block=1000".
func parseNIST(name string) (*battery.Battery, error) {
	var o NISTOptions
	value := reflect.ValueOf(&o).Elem()
	keys := params.Keys(value)
	a := args.Split(name)
	a.Allow(keys...)
	for i, key := range keys {
		if !a.Has(key) {
			continue
		}
		if err := set(value.Field(i), a.Text(key)); err != nil {
			a.Fail("%s: %w", key, err)
		} else if value.Field(i).Int() < 1 {
			a.Fail("%s is %s, and must be positive", key, a.Text(key))
		}
	}
	if err := a.Err(); err != nil {
		return nil, fmt.Errorf("nist: %w", err)
	}
	return NISTWith(o)
}
