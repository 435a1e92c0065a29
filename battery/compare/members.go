package compare

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/pattern"
)

// maxMembers is the most sources in a sweep.
const maxMembers = 4096

var (
	// A range is a whole value, or a whole item of a list.
	rangePattern  = pattern.Lazy(`[=/]([^=/,]*\.\.[^=/,]*)`)
	macrosPattern = pattern.Lazy(`[:,]\s*define\s*=[^,]*`)
)

// rangesIn returns where each range of a name starts and ends. Elsewhere than among a
// family's parameters or a C file's macros, two dots are part of a path.
func rangesIn(name string) (places [][2]int) {
	prefix, _, _ := strings.Cut(name, ":")
	var section []int
	switch {
	case prefix == "c":
		section = macrosPattern().FindStringIndex(name)
	case slices.ContainsFunc(catalogue.Families(), func(f catalogue.Family) bool { return f.Name == prefix }):
		section = []int{0, len(name)}
	}
	if section == nil {
		return nil
	}
	for _, match := range rangePattern().FindAllStringSubmatchIndex(name[section[0]:section[1]], -1) {
		places = append(places, [2]int{section[0] + match[2], section[0] + match[3]})
	}
	return places
}

// HasRange reports whether the name of a source has a range, valid or not, and so is
// one for [Sweep].
func HasRange(name string) bool { return rangesIn(name) != nil }

// Members returns the names that a name with ranges stands for. A range is written
// FIRST..LAST or FIRST..LAST..STEP, in place of an integer among a family's parameters or
// the macros of a C file: "xorshift:w=32,a=1..31,b=17,c=5" or "c:rng.c,define=ROUNDS=2..20..2".
// Several ranges give every combination, and the last moves fastest. A name with none
// stands for itself.
func Members(name string) ([]string, error) {
	places := rangesIn(name)
	ranges, total := make([]progression, len(places)), big.NewInt(1)
	for i, place := range places {
		text := name[place[0]:place[1]]
		var err error
		if ranges[i], err = parseProgression(text); err != nil {
			return nil, fmt.Errorf("%s: the range %s: %w", name, text, err)
		}
		total.Mul(total, ranges[i].count)
	}
	if total.Cmp(big.NewInt(maxMembers)) > 0 {
		return nil, fmt.Errorf("%s has %s members, and a sweep takes at most %d: narrow a range, or give it a step as in 1..1000..10",
			name, number.Short(total), maxMembers)
	}
	members := make([]string, total.Int64())
	for n := range members {
		members[n] = name
		// From the last range, so that the places of the others hold.
		rest := int64(n)
		for i, place := range slices.Backward(places) {
			count := ranges[i].count.Int64()
			members[n] = members[n][:place[0]] + ranges[i].term(rest%count) + members[n][place[1]:]
			rest /= count
		}
	}
	return members, nil
}

// A progression is count integers, a step apart.
type progression struct {
	first, step, count *big.Int
	hexadecimal        bool
}

func parseProgression(text string) (progression, error) {
	parts := strings.Split(text, "..")
	numbers := []*big.Int{nil, nil, big.NewInt(1)}
	if len(parts) > len(numbers) || slices.Contains(parts, "") {
		return progression{}, errors.New("write FIRST..LAST or FIRST..LAST..STEP")
	}
	for i, part := range parts {
		var err error
		if numbers[i], err = number.Big(strings.TrimSpace(part)); err != nil {
			return progression{}, err
		}
	}
	first, last, step := numbers[0], numbers[1], numbers[2]
	switch {
	case last.Cmp(first) < 0:
		return progression{}, errors.New("it ends before it starts")
	case step.Sign() <= 0:
		return progression{}, errors.New("its step must be at least 1")
	}
	count := new(big.Int).Sub(last, first)
	count.Quo(count, step).Add(count, big.NewInt(1))
	return progression{first, step, count, strings.HasPrefix(strings.ToLower(text), "0x")}, nil
}

// term writes one of the integers, in the base of the first.
func (p progression) term(i int64) string {
	n := big.NewInt(i)
	n.Mul(n, p.step).Add(n, p.first)
	if p.hexadecimal {
		return fmt.Sprintf("%#x", n)
	}
	return n.String()
}
