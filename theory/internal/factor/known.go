package factor

import (
	"math/big"
	"slices"
)

// mersenneExponents are the k up to 2^18 for which 2^k - 1 is prime.
var mersenneExponents = [...]int{
	2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279, 2203, 2281, 3217, 4253, 4423,
	9689, 9941, 11213, 19937, 21701, 23209, 44497, 86243, 110503, 132049, 216091,
}

// isOnes reports whether n is 2^k - 1.
func isOnes(n *big.Int) bool {
	return int(new(big.Int).Add(n, big.NewInt(1)).TrailingZeroBits()) == n.BitLen()
}

func isMersennePrime(n *big.Int) bool {
	return isOnes(n) && slices.Contains(mersenneExponents[:], n.BitLen())
}

// knownFactors returns the hard prime factors of 2^k - 1 for the usual sizes of
// state. They are only hints: each is tried as a divisor and tested like any
// other factor. PARI/GP confirms them.
func knownFactors() []*big.Int {
	var known []*big.Int
	for _, digits := range []string{
		// The Fermat numbers F7 to F11, for k up to 4096.
		"59649589127497217",
		"1238926361552897",
		"7455602825647884208337395736200454918783366342657",
		"4659775785220018543264560743076778192897",
		"167988556341760475137", "3560841906445833920513",
		// 2^400 + 1, for k = 800.
		"3399426377632056001", "4850484222084371979240001",
	} {
		n, _ := new(big.Int).SetString(digits, 10)
		known = append(known, n)
	}
	return known
}
