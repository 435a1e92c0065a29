// Package params finds the parameters of a test, which are the exported fields
// of its struct, and names them as battery files do.
package params

import (
	"fmt"
	"math/bits"
	"reflect"
	"strconv"
	"strings"
)

// Describe writes the parameters that are not zero: "gaps=2e5 drop=22 high=0.125".
func Describe(v reflect.Value) string {
	var parts []string
	for _, field := range Fields(v) {
		if value := v.FieldByIndex(field.Index); !value.IsZero() {
			parts = append(parts, Key(field.Name)+"="+brief(value))
		}
	}
	return strings.Join(parts, " ")
}

// Fields returns the exported fields of a test that are plain values.
func Fields(test reflect.Value) []reflect.StructField {
	if test.Kind() != reflect.Struct {
		return nil
	}
	var fields []reflect.StructField
	for field, value := range test.Fields() {
		if field.IsExported() && (value.CanInt() || value.CanUint() || value.CanFloat() ||
			value.Kind() == reflect.Bool || value.Kind() == reflect.String) {
			fields = append(fields, field)
		}
	}
	return fields
}

// Key turns a field's name, such as BlockBits, into its key, block_bits.
func Key(field string) string {
	var key strings.Builder
	for i, c := range field {
		if i > 0 && c >= 'A' && c <= 'Z' && field[i-1] >= 'a' {
			key.WriteByte('_')
		}
		key.WriteRune(c)
	}
	return strings.ToLower(key.String())
}

// brief writes a value, with a large round integer as 5e6 or 2^30.
func brief(v reflect.Value) string {
	text := fmt.Sprint(v)
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil || n < 1e4 {
		return text
	}
	if bits.OnesCount64(n) == 1 {
		return fmt.Sprintf("2^%d", bits.TrailingZeros64(n))
	}
	if digits := strings.TrimRight(text, "0"); len(text)-len(digits) >= 4 {
		return fmt.Sprintf("%se%d", digits, len(text)-len(digits))
	}
	return text
}

// Keys returns the keys of a test's [Fields].
func Keys(test reflect.Value) []string {
	keys := []string{}
	for _, field := range Fields(test) {
		keys = append(keys, Key(field.Name))
	}
	return keys
}
