package prob

import (
	"math"
	"math/big"
)

// DiceSum returns the exact tails at sum of the total of n dice, whose faces are 0 to
// faces-1. It works in whole numbers, so it is for up to a hundred dice or so.
func DiceSum(sum, n, faces int64) Tails {
	most := n * (faces - 1)
	if n < 1 || faces < 2 || sum < 0 || sum > most {
		return invalid
	}
	if 2*sum > most {
		mirrored := DiceSum(most-sum, n, faces)
		return Tails{mirrored.Right, mirrored.Left}
	}
	return Tails{diceUpTo(sum, n, faces), Complement(diceUpTo(sum-1, n, faces))}
}

// diceUpTo returns the log of the chance of a total up to sum. It is de Moivre's
// formula, by inclusion and exclusion of the dice that pass their last face.
func diceUpTo(sum, n, faces int64) float64 {
	var ways, term, choices big.Int
	for over := int64(0); over*faces <= sum; over++ {
		term.MulRange(sum-over*faces+1, sum-over*faces+n)
		term.Mul(&term, choices.Binomial(n, over))
		if over%2 == 1 {
			term.Neg(&term)
		}
		ways.Add(&ways, &term)
	}
	ways.Quo(&ways, term.MulRange(1, n))
	var mantissa big.Float
	exponent := new(big.Float).SetInt(&ways).MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	return math.Log(fraction) + float64(math.Ln2*(float64(exponent)-float64(float64(n)*math.Log2(float64(faces)))))
}
