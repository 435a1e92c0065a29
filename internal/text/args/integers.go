package args

import (
	"math/big"
	"strings"

	"github.com/crush-rng/crush/internal/text/number"
)

// Big returns a required parameter that is an exact integer, such as 2^61-1 or 0xff.
func (a *Args) Big(key string) *big.Int { return only(a, key, a.Bigs(key)) }

// Bigs is like Big for integers between slashes. The list is never empty.
func (a *Args) Bigs(key string) []*big.Int { return list(a, key, number.Big, big.NewInt(1)) }

// Uint64 is like Big for an integer from 0 to 2^64-1.
func (a *Args) Uint64(key string) uint64 { return only(a, key, a.Uint64s(key)) }

// Uint64s is like Bigs for integers from 0 to 2^64-1.
func (a *Args) Uint64s(key string) []uint64 { return list(a, key, number.Uint64, 0) }

// Int is like Big for an integer from least to most.
func (a *Args) Int(key string, least, most int) int { return only(a, key, a.Ints(key, least, most)) }

// Ints is like Bigs for integers from least to most.
func (a *Args) Ints(key string, least, most int) []int {
	var ints []int
	for _, n := range a.Bigs(key) {
		if !n.IsInt64() || n.Int64() < int64(least) || n.Int64() > int64(most) {
			a.Fail("parameter %s is %s, and must be from %d to %d", key, a.values[key], least, most)
			return []int{least}
		}
		ints = append(ints, int(n.Int64()))
	}
	return ints
}

func list[T any](a *Args, key string, parse func(string) (T, error), harmless T) []T {
	var items []T
	for text := range strings.SplitSeq(a.Need(key), "/") {
		item, err := parse(text)
		if err != nil {
			a.Fail("parameter %s: %w", key, err)
			return []T{harmless}
		}
		items = append(items, item)
	}
	return items
}

func only[T any](a *Args, key string, items []T) T {
	if len(items) > 1 {
		a.Fail("parameter %s is one number, not a list", key)
	}
	return items[0]
}
