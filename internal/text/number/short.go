package number

import (
	"fmt"
	"math/big"
	"strings"
)

// Short writes a positive integer briefly: by the nearest power of two where
// that is exact and shorter, as in "2^31 - 2" or "(2^55 - 1)·2^31", else in
// decimal if it fits a line, and otherwise as "about 2^190.99".
func Short(n *big.Int) string {
	zeros := n.TrailingZeroBits()
	odd := new(big.Int).Rsh(n, zeros)
	if text, ok := nearPower(odd); ok && odd.BitLen() > 16 && zeros > 8 {
		return fmt.Sprintf("(%s)·2^%d", text, zeros)
	}
	if text, ok := nearPower(n); ok && n.BitLen() > 16 {
		return text
	}
	if n.BitLen() <= 128 {
		return n.String()
	}
	return strings.TrimSuffix(fmt.Sprintf("about 2^%.2f", Log2(n)), ".00")
}

// Literal writes a positive integer so that [Big] reads it back: as in "2^31-1" where
// [Short] has such a form, and otherwise in decimal.
func Literal(n *big.Int) string {
	text := strings.ReplaceAll(Short(n), " ", "")
	if back, err := Big(text); err == nil && back.Cmp(n) == 0 {
		return text
	}
	return n.String()
}

// nearPower writes n as 2^k, 2^k + c or 2^k - c, if c is small.
func nearPower(n *big.Int) (string, bool) {
	for _, k := range []int{n.BitLen() - 1, n.BitLen()} {
		c := new(big.Int).Lsh(big.NewInt(1), uint(max(k, 0)))
		switch c.Sub(n, c); {
		case c.Sign() == 0:
			return fmt.Sprintf("2^%d", k), true
		case c.BitLen() > min(k/2, 32):
		case c.Sign() > 0:
			return fmt.Sprintf("2^%d + %d", k, c), true
		default:
			return fmt.Sprintf("2^%d - %d", k, c.Neg(c)), true
		}
	}
	return "", false
}
