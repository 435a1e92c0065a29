package recurrence

import (
	"context"
	"math/big"

	"github.com/crush-rng/crush/internal/math/gf2poly"
)

// BinaryPowerOfX returns x^n modulo a polynomial over GF(2). It takes n in
// pieces, since a period's worth of squarings is too long to wait for once ctx
// has ended.
func BinaryPowerOfX(ctx context.Context, m *gf2poly.Modulus, n *big.Int) (gf2poly.Poly, error) {
	rest := max(0, n.BitLen()-128)
	power := m.XPow(new(big.Int).Rsh(n, uint(rest)))
	for i := rest - 1; i >= 0 && ctx.Err() == nil; i-- {
		power = m.Square(power)
		if n.Bit(i) == 1 {
			power = m.Reduce(power.Lsh(1))
		}
	}
	return power, ctx.Err()
}
