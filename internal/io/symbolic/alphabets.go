package symbolic

import (
	"slices"
	"strconv"
	"strings"
)

// An Alphabet is a set of characters that tokens are often made of, in the order of
// their values.
type Alphabet struct{ Name, Symbols string }

const (
	digits = "0123456789"
	upper  = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	lower  = "abcdefghijklmnopqrstuvwxyz"
)

// Alphabets returns the usual ones, from the smallest. A name in capitals is the
// same alphabet in capitals.
func Alphabets() []Alphabet {
	return []Alphabet{
		{"digits", digits},
		{"hex", digits + lower[:6]},
		{"HEX", digits + upper[:6]},
		{"letters", lower},
		{"LETTERS", upper},
		{"base32", lower + digits[2:8]},
		{"BASE32", upper + digits[2:8]},
		{"CROCKFORD", digits + "ABCDEFGHJKMNPQRSTVWXYZ"},
		{"base36", digits + lower},
		{"BASE36", digits + upper},
		{"base52", upper + lower},
		{"base58", digits[1:] + "ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz"},
		{"base62", upper + lower + digits},
		{"base64", upper + lower + digits + "+/"},
		{"base64url", upper + lower + digits + "-_"},
		{"printable", digits + upper + lower + "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"},
	}
}

// alphabetNamed returns the symbols of a usual alphabet. Any other text is its own symbols.
func alphabetNamed(text string) string {
	all := Alphabets()
	if i := slices.IndexFunc(all, func(a Alphabet) bool { return a.Name == text }); i >= 0 {
		return all[i].Symbols
	}
	return text
}

// List writes some labels as a sentence would, with runs of successive ones as in
// "A to H". It leaves out the end of a long list.
func List(labels []string) string {
	const most = 8
	var parts []string
	for i := 0; i < len(labels); i++ {
		last := i
		for last+1 < len(labels) && follows(labels[last], labels[last+1]) {
			last++
		}
		if last-i < 3 {
			parts = append(parts, labels[i])
			continue
		}
		parts = append(parts, labels[i]+" to "+labels[last])
		i = last
	}
	if len(parts) > most {
		parts = append(parts[:most-1], "others")
	}
	if len(parts) < 2 {
		return strings.Join(parts, "")
	}
	return strings.Join(parts[:len(parts)-1], ", ") + " and " + parts[len(parts)-1]
}

// follows reports whether b is the number or the letter after a.
func follows(a, b string) bool {
	x, errA := strconv.Atoi(a)
	y, errB := strconv.Atoi(b)
	if errA == nil && errB == nil {
		return y == x+1 && a != "00"
	}
	return len(a) == 1 && len(b) == 1 && b[0] == a[0]+1 && (strings.Contains(upper, a+b) || strings.Contains(lower, a+b))
}
