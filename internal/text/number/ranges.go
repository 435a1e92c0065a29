package number

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxListed bounds a list, so that 1-99999999999 is an error and not a hang.
const maxListed = 1 << 20

// List reads whole numbers and ranges of them, such as "1,3-5". It returns them
// in rising order, each once.
func List(text string) ([]int, error) {
	var list []int
	for part := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		first, firstErr := strconv.Atoi(strings.TrimSpace(from))
		last, lastErr := strconv.Atoi(strings.TrimSpace(to))
		switch {
		case firstErr != nil || lastErr != nil || last < first:
			return nil, fmt.Errorf("%q is not a number or a rising range, as in 1,3-5", part)
		case last-first >= maxListed-len(list):
			return nil, fmt.Errorf("%q has more than %d numbers", text, maxListed)
		}
		for i := range last - first + 1 {
			list = append(list, first+i)
		}
	}
	slices.Sort(list)
	return slices.Compact(list), nil
}

// Ranges writes rising numbers as [List] reads them.
func Ranges(list []int) string {
	var parts []string
	for len(list) > 0 {
		n := 1
		for n < len(list) && list[n] == list[0]+n {
			n++
		}
		part := strconv.Itoa(list[0])
		if n > 1 {
			part += "-" + strconv.Itoa(list[n-1])
		}
		parts, list = append(parts, part), list[n:]
	}
	return strings.Join(parts, ",")
}
