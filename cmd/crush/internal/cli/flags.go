package cli

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/suggest"
)

// A parsedFlag is a flag whose text a function turns into a value.
type parsedFlag[T any] struct {
	value       *T
	placeholder string
	parse       func(string) (T, error)
	text        string
}

// Parsed returns a flag that stores what parse makes of its text. Help shows the
// placeholder after the flag's name.
func Parsed[T any](value *T, placeholder string, parse func(string) (T, error)) pflag.Value {
	return &parsedFlag[T]{value: value, placeholder: placeholder, parse: parse}
}

func (f *parsedFlag[T]) String() string { return f.text }
func (f *parsedFlag[T]) Type() string   { return f.placeholder }

func (f *parsedFlag[T]) Set(text string) (err error) {
	f.text = text
	*f.value, err = f.parse(text)
	return err
}

// Named returns a flag for a value that reads its own name.
func Named[T any, P interface {
	*T
	encoding.TextUnmarshaler
}](value P, placeholder string) pflag.Value {
	return Parsed((*T)(value), placeholder, func(text string) (v T, err error) {
		err = P(&v).UnmarshalText([]byte(text))
		return v, err
	})
}

// Positive reads a whole number of at least 1.
func Positive(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, fmt.Errorf("%q is not a whole number of at least 1", text)
	}
	return n, nil
}

// FlagError rewords the errors of flag parsing, and offers the nearest flag.
func FlagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
		return suggest.Unknown("flag", "--"+unknown.GetSpecifiedName(), names)
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return fmt.Errorf("--%s: %w", invalid.GetFlag().Name, invalid.Unwrap())
	}
	return err
}

// SizeOrUnlimited reads a size in bytes, or "unlimited".
func SizeOrUnlimited(text string) (int64, error) {
	if text == "unlimited" {
		return battery.Unlimited, nil
	}
	return number.Size(text)
}

// NumberOrRandom reads a seed.
func NumberOrRandom(text string) (uint64, error) {
	if text == "random" {
		return rand.Uint64(), nil
	}
	return number.Uint64(text)
}

// PositiveCount reads how many points or draws, as 1000, 2^20 or 1e6.
func PositiveCount(text string) (uint64, error) {
	n, err := number.Uint64(text)
	if x, notFloat := strconv.ParseFloat(text, 64); err != nil && notFloat == nil && x >= 0 && x <= 1<<53 && x == math.Trunc(x) {
		n, err = uint64(x), nil
	}
	if err == nil && n == 0 {
		err = errors.New("there must be at least 1")
	}
	return n, err
}
