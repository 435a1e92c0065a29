package period_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/period"
)

func of(ctx context.Context, t *testing.T, e *generators.Entry) period.Result {
	t.Helper()
	r, err := period.Of(ctx, e)
	if err != nil || len(r.Reasons) == 0 {
		t.Fatalf("%s %v: %+v, %v", e.Name, e.Structure, r, err)
	}
	return r
}

func lookup(t *testing.T, name string) *generators.Entry {
	t.Helper()
	e, err := catalogue.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// longestCycle steps through every state. It returns 0 if the step loses some.
func longestCycle(states int, next func(state int) int) int {
	seen := make([]bool, states)
	longest := 0
	for start := range states {
		length, state := 0, start
		for ; !seen[state]; state = next(state) {
			seen[state] = true
			length++
		}
		if state != start {
			return 0
		}
		longest = max(longest, length)
	}
	return longest
}

// cycleOf returns the longest cycle of a recurrence, whose state is k digits in
// base m with the newest lowest.
func cycleOf(m, c int, a []int) int {
	states := int(math.Round(math.Pow(float64(m), float64(len(a)))))
	return longestCycle(states, func(state int) int {
		x := c
		for i, rest := 0, state; i < len(a); i, rest = i+1, rest/m {
			x += a[i] * (rest % m)
		}
		return state*m%states + x%m
	})
}

// Every recurrence of these sizes is stepped, so the longest of all is known too.
func TestRecurrencesAgainstStepping(t *testing.T) {
	for _, size := range []struct{ m, k, c int }{
		{2, 1, 0}, {4, 1, 0}, {64, 1, 0}, {81, 1, 0}, {101, 1, 0}, {360, 1, 0},
		{2, 1, 1}, {64, 1, 1}, {90, 1, 7}, {101, 1, 5}, {180, 1, 1},
		{2, 6, 0}, {4, 3, 0}, {8, 3, 0}, {4, 4, 0}, {8, 2, 0}, {9, 2, 0}, {5, 3, 0}, {6, 2, 0}, {13, 2, 0}, {7, 2, 3},
	} {
		longest, maximum := 0, 0
		for code := range int(math.Round(math.Pow(float64(size.m), float64(size.k)))) {
			a := make([]int, size.k)
			for i := range a {
				a[i], code = code%size.m, code/size.m
			}
			want := cycleOf(size.m, size.c, a)
			r := of(t.Context(), t, &generators.Entry{Structure: generators.Congruential{
				Modulus: big.NewInt(int64(size.m)), Multipliers: theory.At(a...), Increment: big.NewInt(int64(size.c)),
			}})
			longest, maximum = max(longest, want), int(r.Maximum.Int64())
			known := r.Period != nil
			if (r.Verdict == period.Full) != (want == maximum) || known && r.Period.Int64() != int64(want) || !known && size.k == 1 && want > 0 {
				t.Fatalf("%+v with %v: %+v, want %d", size, a, r, want)
			}
		}
		if longest != maximum {
			t.Errorf("%+v: the maximum is %d, want %d", size, maximum, longest)
		}
	}
}

func TestXorshiftsAgainstStepping(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	full := 0
	for range 400 {
		w := 4 + rng.IntN(7)
		a, b, c := 1+rng.IntN(w-1), 1+rng.IntN(w-1), 1+rng.IntN(w-1)
		want := longestCycle(1<<w, func(x int) int {
			x ^= x << a & (1<<w - 1)
			x ^= x >> b
			return x ^ x<<c&(1<<w-1)
		})
		e := lookup(t, fmt.Sprintf("xorshift:w=%d,a=%d,b=%d,c=%d", w, a, b, c))
		r := of(t.Context(), t, e)
		if (r.Verdict == period.Full) != (want == 1<<w-1) || r.Period != nil && r.Period.Int64() != int64(want) {
			t.Fatalf("%s: %+v, want %d", e.Name, r, want)
		}
		if r.Verdict == period.Full {
			full++
		}
	}
	if full == 0 {
		t.Error("no generator had the full period")
	}
}

func TestCarryAgainstStepping(t *testing.T) {
	for _, base := range []int{10, 16, 64} {
		for a := 2; a < base; a++ {
			want := longestCycle(a*base, func(state int) int { return a*(state%base) + state/base })
			r := of(t.Context(), t, &generators.Entry{Structure: generators.Carry{Base: big.NewInt(int64(base)), Multipliers: theory.At(a)}})
			if r.Period.Int64() != int64(want) || r.Period.Cmp(r.Maximum) > 0 {
				t.Errorf("base %d, multiplier %d: %+v, want %d", base, a, r, want)
			}
		}
	}
}

func TestCarryWithACompositeModulus(t *testing.T) {
	// The modulus is (2^320 - 1)·(2^320 + 1).
	multipliers := theory.At(append(make([]int, 19), 1)...)
	r := of(t.Context(), t, &generators.Entry{Structure: generators.Carry{Base: big.NewInt(1 << 32), Multipliers: multipliers}})
	if r.Verdict != period.NotFull {
		t.Errorf("%+v", r)
	}
}

// The catalogue's periods are those that the generators' authors published.
func TestCatalogue(t *testing.T) {
	for _, name := range []string{
		"randu", "minstd", "java", "nag-basic", "lehmer128", "wichmann-hill", "wichmann-hill2", "lecuyer88",
		"mrg32k3a", "mrg31k3p", "mrg63k3a", "lfib55", "lfib1279", "go-v1", "ranlux24-base",
		"xorshift128", "r250", "taus88", "lfsr113", "lfsr258", "tt800", "well512a", "well1024a", "xoshiro256starstar", "mt19937",
	} {
		t.Run(name, func(t *testing.T) {
			e := lookup(t, name)
			if testing.Short() && e.PeriodLog2 > 2000 {
				t.Skip("takes a second")
			}
			r := of(t.Context(), t, e)
			if r.Verdict != period.Full || math.Abs(number.Log2(r.Period)-e.PeriodLog2) > 0.06 {
				t.Errorf("%+v, want 2^%.2f", r, e.PeriodLog2)
			}
		})
	}
}

// PARI/GP finds that m is prime, and m - 1 is a small number times two primes of
// 46 and 47 digits.
func TestFactorsOutOfReach(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	r := of(ctx, t, lookup(t, "lcg:m=2420000000000000000000000000000000000000000051062000000000000000000000000000000000000000263539,a=2,c=0"))
	if r.Verdict != period.NotProved || r.Period != nil || !strings.Contains(r.Reasons[0], "ran out") {
		t.Errorf("%+v", r)
	}
}

func Example() {
	e, _ := catalogue.Lookup("lcg:m=2^31-1,a=2,c=0")
	r, _ := period.Of(context.Background(), e)
	fmt.Println(r.Verdict, r.Period, "of", r.Maximum)
	// Output: not full 31 of 2147483646
}
