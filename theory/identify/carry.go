package identify

import (
	"fmt"
	"math/big"

	"github.com/crush-rng/crush/internal/text/number"
)

// carryForm returns the name of the multiply-with-carry generator that gives the same
// values as an LCG, or "". One with multiplier a, base b and lag r equals the LCG with
// modulus a·b^r - 1 and multiplier a·b^(r-1), and shows one digit of it in base b.
func (r *reading) carryForm(g constants) string {
	one := big.NewInt(1)
	if g.c.Sign() != 0 || g.a.Sign() == 0 {
		return ""
	}
	base, rest := new(big.Int).QuoRem(new(big.Int).Add(g.m, one), g.a, new(big.Int))
	digitBits := new(big.Int).Sub(base, one).BitLen()
	oneDigit := digitBits >= r.bits || base.Cmp(new(big.Int).SetUint64(r.levels)) == 0
	if rest.Sign() != 0 || digitBits == 0 || digitBits > 64 || !oneDigit {
		return ""
	}
	a, lag := new(big.Int).Set(g.a), 1
	for ; a.Cmp(base) >= 0; lag++ {
		if a.QuoRem(a, base, rest); rest.Sign() != 0 {
			return ""
		}
	}
	return fmt.Sprintf("mwc:a=%v,b=%s,r=%d", a, number.Literal(base), lag)
}
