package batterytest

import (
	"bytes"
	"fmt"
	"strconv"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/symbols"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/internal/io/symbolic"
)

// sampleSymbols is how many rolls or cards a check looks at.
const sampleSymbols = 1 << 22

// CheckDie fails a test unless roll gives the integers from low to high, both included,
// with equal chances and independently. It rolls about four million times. A good die
// fails fewer than one check in a million.
func CheckDie(t *testing.T, low, high int, roll func() int) {
	t.Helper()
	var text []byte
	for range sampleSymbols {
		text = append(strconv.AppendInt(text, int64(roll()), 10), '\n')
	}
	checkSymbols(t, "the die", text, fmt.Sprintf("outcomes:n=%d,first=%d", high-low+1, low))
}

// CheckShuffle fails a test unless shuffle puts a deck of so many cards in every order
// with equal chance. Each call gets the cards 0, 1, 2 and so on in order, and the calls
// have about four million cards in all.
func CheckShuffle(t *testing.T, cards int, shuffle func(deck []int)) {
	t.Helper()
	if cards < 2 || cards > symbolic.MaxRow {
		t.Fatalf("a deck can have from 2 to %d cards, not %d", symbolic.MaxRow, cards)
	}
	var text []byte
	deck := make([]int, cards)
	for range sampleSymbols / cards {
		for i := range deck {
			deck[i] = i
		}
		shuffle(deck)
		for _, card := range deck {
			text = append(strconv.AppendInt(text, int64(card), 10), ' ')
		}
		text[len(text)-1] = '\n'
	}
	checkSymbols(t, "the shuffle", text, fmt.Sprintf("permutation:n=%d,first=0", cards))
}

func checkSymbols(t *testing.T, name string, text []byte, dist string) {
	t.Helper()
	src, err := external.Reader(t.Context(), name, bytes.NewReader(text), external.Format{Dist: dist, Column: "all"})
	var result *battery.Result
	if err == nil {
		result, err = symbols.Run(t.Context(), src, symbols.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range result.Tests {
		t.Run(subtestName(test.Number, test.Name), func(t *testing.T) { report(t, result, test) })
	}
}
