package factor

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

func product(numbers ...string) *big.Int {
	n := big.NewInt(1)
	for _, digits := range numbers {
		x, _ := new(big.Int).SetString(digits, 10)
		n.Mul(n, x)
	}
	return n
}

func checkComplete(t *testing.T, n *big.Int, f Factors) {
	t.Helper()
	rest := new(big.Int).Set(n)
	for _, p := range f.Primes {
		if !p.ProbablyPrime(2) || Remove(rest, p) == 0 {
			t.Errorf("%d is no prime factor of %d", p, n)
		}
	}
	if rest.BitLen() != 1 || len(f.Unsplit) > 0 {
		t.Errorf("%d of %d is left, with %v unsplit", rest, n, f.Unsplit)
	}
}

func TestRandomNumbers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 200 {
		n := new(big.Int).SetUint64(1 + rng.Uint64()>>(1+i%63))
		checkComplete(t, n, Of(t.Context(), n))
	}
}

// The primes are from PARI/GP.
func TestHardShapes(t *testing.T) {
	const large = "1000000000000000000000000000057"
	for _, factors := range [][]string{
		{"4099", "4111"},
		{"4099", "4099", "4111"},
		{"4294967087", "4294944443"},
		{"1000000000039", "30000000000011", large},
		{large, large, large},
	} {
		n := product(factors...)
		checkComplete(t, n, Of(t.Context(), n))
	}
	if got := fmt.Sprint(OfPowerLessOne(t.Context(), big.NewInt(2), 101).Primes); got != "[7432339208719 341117531003194129]" {
		t.Errorf("2^101 - 1 has factors %s", got)
	}
}

func TestSizesOfState(t *testing.T) {
	for _, k := range []int{32, 64, 128, 160, 250, 256, 512, 800, 1024} {
		n := new(big.Int).Lsh(big.NewInt(1), uint(k))
		n.Sub(n, big.NewInt(1))
		checkComplete(t, n, Of(t.Context(), n))
	}
}

func TestMersenneExponents(t *testing.T) {
	if testing.Short() {
		t.Skip("it tests 200 large numbers for being prime")
	}
	for k := range 1300 {
		n := new(big.Int).Lsh(big.NewInt(1), uint(k))
		n.Sub(n, big.NewInt(1))
		if isMersennePrime(n) != (big.NewInt(int64(k)).ProbablyPrime(0) && n.ProbablyPrime(0)) {
			t.Errorf("the table is wrong about 2^%d - 1", k)
		}
	}
}

func TestWhatIsLeftIsUnsplit(t *testing.T) {
	hard := product("1000000000000000000000000000000000000000000009", "10000000000000000000000000000000000000000000121")
	s := splitter{effort: 300_000}
	if d := s.split(t.Context(), hard); d != nil {
		t.Errorf("found %d", d)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	f := Of(ctx, new(big.Int).Mul(hard, big.NewInt(12)))
	if fmt.Sprint(f.Primes) != "[2 3]" || len(f.Unsplit) != 1 || f.Unsplit[0].Cmp(hard) != 0 {
		t.Errorf("got %v", f)
	}
}
