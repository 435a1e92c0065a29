package lagged

import (
	"context"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/generators/internal/modular"
)

// A carryLCG is the LCG behind a generator with a carry. The generator's state
// amounts to one integer g below the modulus, which each step divides by the
// base. The outputs so far, newest first, are the digits of g/modulus.
type carryLCG struct {
	base, modulus *big.Int
	jumper        *modular.Jumper // made at the first jump, in an engine's own copy
}

// advance returns g after n steps.
func (l *carryLCG) advance(ctx context.Context, g, n *big.Int) (*big.Int, error) {
	if l.jumper == nil {
		l.jumper = modular.NewJumper(l.modulus, []*big.Int{new(big.Int).ModInverse(l.base, l.modulus)})
	}
	later, err := l.jumper.Advance(ctx, []*big.Int{g}, n)
	if err != nil {
		return nil, err
	}
	return later[0], nil
}

// past returns the last outputs as one number, the newest its top digit. Span is
// the base to the power of their count.
func (l *carryLCG) past(g, span *big.Int) *big.Int {
	x := new(big.Int).Mul(g, span)
	return x.Quo(x, l.modulus)
}

// fromDigits returns the number with the given digits, the lowest first.
func fromDigits(digits []*big.Int, base *big.Int) *big.Int {
	x := new(big.Int)
	for _, digit := range slices.Backward(digits) {
		x.Mul(x, base).Add(x, digit)
	}
	return x
}

// toDigits undoes fromDigits for n digits.
func toDigits(x, base *big.Int, n int) []*big.Int {
	x = new(big.Int).Set(x)
	digits := make([]*big.Int, n)
	var digit big.Int
	for i := range digits {
		x.QuoRem(x, base, &digit)
		digits[i] = new(big.Int).Set(&digit)
	}
	return digits
}

// onlyLags returns multipliers a1 to ak that are zero but for the given lags.
func onlyLags(k int, multipliers map[int]*big.Int) []*big.Int {
	all := make([]*big.Int, k)
	for i := range all {
		if all[i] = multipliers[i+1]; all[i] == nil {
			all[i] = new(big.Int)
		}
	}
	return all
}
