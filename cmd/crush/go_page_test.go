package main

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery/batterytest"
	"github.com/crush-rng/crush/generators"
)

// These are the tests that docs/go.md shows.

func TestQuality(t *testing.T) { batterytest.Check(t, generators.FromSeed("mygen", NewMyGen)) }
func TestShuffle(t *testing.T) { batterytest.CheckShuffle(t, 52, Shuffle) }
func TestDie(t *testing.T)     { batterytest.CheckDie(t, 1, 6, Roll) }

// The rest stands in for the reader's code.

var shuffler, roller = rand.New(NewMyGen(1)), rand.New(NewMyGen(2))

func NewMyGen(seed uint64) *rand.PCG { return rand.NewPCG(seed, 0) }

func Roll() int { return 1 + roller.IntN(6) }

func Shuffle(deck []int) {
	shuffler.Shuffle(len(deck), func(i, j int) { deck[i], deck[j] = deck[j], deck[i] })
}

func TestGoPageShowsThisCode(t *testing.T) {
	code := readPage(t, "go_page_test.go")
	for _, b := range blocksOf(t, "../../docs/go.md") {
		if b.language == "go" && !strings.Contains(code, b.text) {
			t.Errorf("this is not compiled and run:\n%s", b.text)
		}
	}
}
