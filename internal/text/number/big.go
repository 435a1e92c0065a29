// Package number reads and writes numbers and sizes as people type them.
package number

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/internal/text/pattern"
)

// maxBits bounds a number, so that a slip such as 2^99999999999 is an error
// and not a hang.
const maxBits = 1 << 16

const plain = `(0[xX][0-9a-fA-F]+|[0-9]+)`

var bigPattern = pattern.Lazy(`^(-?)(?:` + plain + `|([0-9]+)\^([0-9]+)(?:([-+])` + plain + `)?)$`)

// Big reads an integer: decimal, 0x…, b^k, b^k-c or b^k+c, with an optional
// minus sign before its first term.
func Big(text string) (*big.Int, error) {
	if len(text) > maxBits/4 {
		return nil, fmt.Errorf("a number of %d characters is too long", len(text))
	}
	m := bigPattern().FindStringSubmatch(strings.TrimSpace(text))
	if m == nil {
		return nil, fmt.Errorf("%q is not a whole number such as 12345, 0x3039, 2^31 or 2^31-1", text)
	}
	minus, whole, base, exponent, sign, offset := m[1], m[2], m[3], m[4], m[5], m[6]
	n := digits(whole + base)
	if base != "" {
		k, err := strconv.Atoi(exponent)
		if err != nil || k > maxBits || k*(n.BitLen()-1) > maxBits {
			return nil, fmt.Errorf("%s is too large: the limit is 2^%d", text, maxBits)
		}
		n.Exp(n, big.NewInt(int64(k)), nil)
	}
	if minus != "" {
		n.Neg(n)
	}
	switch sign {
	case "+":
		n.Add(n, digits(offset))
	case "-":
		n.Sub(n, digits(offset))
	}
	return n, nil
}

// digits reads what the pattern plain matched. A leading zero is not octal.
func digits(text string) *big.Int {
	base := 10
	if strings.ContainsAny(text, "xX") {
		base, text = 16, text[2:]
	}
	n, _ := new(big.Int).SetString(text, base)
	return n
}

// Uint64 is [Big] for a number from 0 to 2^64-1.
func Uint64(text string) (uint64, error) {
	n, err := Big(text)
	if err != nil {
		return 0, err
	}
	if !n.IsUint64() {
		return 0, fmt.Errorf("%s is not from 0 to 2^64-1", text)
	}
	return n.Uint64(), nil
}
