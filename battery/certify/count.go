package certify

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Count is a number of values or streams, as its binary logarithm. It is [CountNone]
// for zero, and +Inf, which JSON has as null, where there is no limit.
type Count float64

// CountNone is the Count of nothing.
const CountNone Count = -1

var unlimited = Count(math.Inf(1))

func countOf(n float64) Count { return Count(math.Log2(n)).orNone() }

// rounding lets a period such as 2^64 - 1 count as 2^64.
const rounding = 1e-9

// orNone turns less than one into nothing.
func (c Count) orNone() Count {
	if c < -rounding {
		return CountNone
	}
	return max(c, 0)
}

func (c Count) reaches(other Count) bool { return c+rounding >= other }

// Limited reports whether the count is finite.
func (c Count) Limited() bool { return !math.IsInf(float64(c), 1) }

// String writes a small count in full, and any other as a power of two, rounded down.
func (c Count) String() string {
	const inFull = 20
	switch {
	case !c.Limited():
		return "no limit"
	case c < 0:
		return "none"
	case c < inFull:
		return strconv.Itoa(int(math.Exp2(float64(c + rounding))))
	}
	return "2^" + strings.TrimSuffix(fmt.Sprintf("%.1f", math.Floor(10*float64(c+rounding))/10), ".0")
}

// of writes a count of things whose plural ends in s.
func (c Count) of(thing string) string {
	switch text := c.String(); {
	case !c.Limited():
		return "any number of " + thing + "s"
	case c < 0:
		return "no " + thing + "s"
	case text == "1":
		return "1 " + thing
	default:
		return text + " " + thing + "s"
	}
}

// MarshalJSON writes the logarithm, or null.
func (c Count) MarshalJSON() ([]byte, error) {
	if !c.Limited() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(c))
}

// UnmarshalJSON reads what MarshalJSON writes.
func (c *Count) UnmarshalJSON(data []byte) error {
	*c = unlimited
	return json.Unmarshal(data, (*float64)(c))
}
