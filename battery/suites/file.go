package suites

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/params"
	"github.com/crush-rng/crush/battery/internal/tomlfile"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/suggest"
	"github.com/crush-rng/crush/tests"
)

// Read reads a battery from a TOML file, which it names after name. Each [[test]]
// table gives one of the [Kinds] by its name, and that kind's parameters:
//
//	[[test]]
//	name = "BirthdaySpacings"
//	points = 5e6
//	cells = "2^30"
//	dims = 2
//
// An error says on which line the fault is. The battery is one that [battery.New]
// makes, so its Width is 32, whatever its tests.
func Read(name string, r io.Reader) (*battery.Battery, error) {
	if r == nil {
		return nil, fmt.Errorf("%s: there is nothing to read", name)
	}
	tables, err := tomlfile.Tables(r, "test")
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(tables) == 0 {
		return nil, fmt.Errorf("%s has no [[test]] table", name)
	}
	list := make([]tests.Test, len(tables))
	for i, table := range tables {
		var line int
		if list[i], line, err = readTest(table); err != nil {
			return nil, fmt.Errorf("%s: line %d: %w", name, line, err)
		}
	}
	return battery.New(name, list...), nil
}

// readTest builds the test of one table, or says what is wrong on which line.
func readTest(table tomlfile.Table) (_ tests.Test, line int, _ error) {
	name, ok := table.Find("name")
	if !ok {
		return nil, table.Line, errors.New(`the test has no name, such as name = "Gap"`)
	}
	var names []string
	for _, kind := range kinds {
		names = append(names, kind.About().Name)
	}
	i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name.Text) })
	if i < 0 {
		return nil, name.Line, suggest.Unknown("test", name.Text, names)
	}
	value := reflect.New(reflect.TypeOf(kinds[i])).Elem()
	fields, keys := params.Fields(value), params.Keys(value)
	for _, pair := range table.Pairs {
		if pair.Key == "name" {
			continue
		}
		k := slices.Index(keys, pair.Key)
		if k < 0 {
			return nil, pair.Line, fmt.Errorf("%s: %w", names[i], suggest.Unknown("key", pair.Key, keys))
		}
		if err := set(value.FieldByIndex(fields[k].Index), pair.Text); err != nil {
			return nil, pair.Line, fmt.Errorf("%s: %w", pair.Key, err)
		}
	}
	test, _ := reflect.TypeAssert[tests.Test](value)
	_, err := test.Needs()
	param, ok := errors.AsType[*tests.ParamError](err)
	if !ok {
		return test, table.Line, err
	}
	if pair, given := table.Find(params.Key(param.Field)); given {
		return nil, pair.Line, fmt.Errorf("%s %s", pair.Key, param.Problem)
	}
	return nil, table.Line, fmt.Errorf("%s needs %s: without it, it %s", names[i], params.Key(param.Field), param.Problem)
}

// set stores a value from a file in a parameter.
func set(field reflect.Value, text string) error {
	switch field.Kind() {
	case reflect.String:
		field.SetString(text)
		return nil
	case reflect.Bool:
		if text != "true" && text != "false" {
			return fmt.Errorf("%q is not true or false", text)
		}
		field.SetBool(text == "true")
		return nil
	}
	x, err := rational(text)
	switch n := x.Num(); {
	case err != nil:
		return err
	case field.CanFloat():
		f, _ := x.Float64()
		field.SetFloat(f)
	case !x.IsInt():
		return fmt.Errorf("%s is not a whole number", text)
	case field.CanInt() && n.IsInt64() && !field.OverflowInt(n.Int64()):
		field.SetInt(n.Int64())
	case field.CanUint() && n.IsUint64() && !field.OverflowUint(n.Uint64()):
		field.SetUint(n.Uint64())
	default:
		return fmt.Errorf("%s is out of range", text)
	}
	return nil
}

// rational reads a TOML number, or a string such as "2^30" or "1/256".
func rational(text string) (*big.Rat, error) {
	x := new(big.Rat)
	if n, err := number.Big(text); err == nil {
		return x.SetInt(n), nil
	}
	if f, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64); err == nil && x.SetFloat64(f) != nil {
		return x, nil
	}
	if n, err := strconv.ParseInt(text, 0, 64); err == nil {
		return x.SetInt64(n), nil
	}
	above, below, _ := strings.Cut(text, "/")
	a, errA := number.Big(above)
	b, errB := number.Big(below)
	if errA != nil || errB != nil || b.Sign() == 0 {
		return x, fmt.Errorf(`%q is not a number such as 16, 5e6, 0.125, "2^30" or "1/256"`, text)
	}
	return x.SetFrac(a, b), nil
}
