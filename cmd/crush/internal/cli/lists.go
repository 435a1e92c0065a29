package cli

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/pattern"
)

var plainRange = pattern.Lazy(`^\s*(\d+)-(\d+)\s*$`)

// WholeNumbers reads a list such as "0-3,100,2^127".
func WholeNumbers(text string) ([]*big.Int, error) {
	const longest = 1000
	var list []*big.Int
	for item := range strings.SplitSeq(text, ",") {
		ends := []string{item, item}
		if m := plainRange().FindStringSubmatch(item); m != nil {
			ends = m[1:]
		}
		n, err := number.Big(ends[0])
		if err != nil {
			return nil, err
		}
		last, err := number.Big(ends[1])
		if err != nil {
			return nil, err
		}
		if last.Cmp(n) < 0 {
			return nil, fmt.Errorf("the range %s runs backwards", item)
		}
		for ; n.Cmp(last) <= 0; n = new(big.Int).Add(n, big.NewInt(1)) {
			list = append(list, n)
			if len(list) > longest {
				return nil, fmt.Errorf("%s is too large a request: it lists over %d numbers", text, longest)
			}
		}
	}
	return list, nil
}

// SmallNumbers reads a list of numbers that fit an int.
func SmallNumbers(text string) ([]int, error) {
	list, err := WholeNumbers(text)
	var small []int
	for _, n := range list {
		if n.BitLen() > 31 {
			return nil, fmt.Errorf("%s is too large", number.Short(n.Abs(n)))
		}
		small = append(small, int(n.Int64()))
	}
	return small, err
}

// SmallSet reads such a list in any order, and drops what it repeats.
func SmallSet(text string) ([]int, error) {
	list, err := SmallNumbers(text)
	slices.Sort(list)
	return slices.Compact(list), err
}
