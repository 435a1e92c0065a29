// Package suggest words the error for a mistyped name.
package suggest

import (
	"fmt"
	"strings"
)

// shortList is the most names that an error spells out.
const shortList = 12

// Unknown returns the error for a name that is not among the known ones. It
// offers the nearest match, or else all the names if they are few.
func Unknown(kind, name string, known []string) error {
	if near, ok := Nearest(name, known); ok {
		return fmt.Errorf("unknown %s %q; did you mean %q?", kind, name, near)
	}
	if len(known) <= shortList {
		return fmt.Errorf("unknown %s %q; choose from %s", kind, name, strings.Join(known, ", "))
	}
	return fmt.Errorf("unknown %s %q", kind, name)
}

// Nearest returns the known name closest to name, if one is close enough to be
// what was meant: a few slips away, or starting with it.
func Nearest(name string, known []string) (string, bool) {
	name = strings.ToLower(name)
	best, least := "", len(name)/3+1
	for _, k := range known {
		if len(name)-len(k) >= least {
			continue
		}
		if d := distance(name, strings.ToLower(k)); d < least {
			best, least = k, d
		}
	}
	if best != "" {
		return best, true
	}
	for _, k := range known {
		if len(name) >= 2 && strings.HasPrefix(strings.ToLower(k), name) {
			return k, true
		}
	}
	return "", false
}

// distance counts the insertions, deletions, changes and swaps of neighbours
// that turn a into b.
func distance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			change := d[i-1][j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			d[i][j] = min(change, d[i-1][j]+1, d[i][j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}
