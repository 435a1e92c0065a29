package points

import (
	"io"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/internal/reference"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plainMultinomial is the definition of both tests on blocks of bits.
func plainMultinomial(t MultinomialBits, overlap bool) trial.Plain {
	stride := t.Length
	if overlap {
		stride = 1
	}
	return func(next func() uint32) []float64 {
		read := func() []uint64 { return plainBits(next, t.Points*int64(stride), t.Drop, t.Bits) }
		if t.Measure == Collisions {
			return summed(t.Reps, func() float64 { return plainRepeats(plainTuples(read(), 2, t.Length, stride)) })
		}
		var below []float64
		for range max(t.Reps, 1) {
			value, df := 0.0, math.Ldexp(1, t.Length)-1
			if overlap {
				value, df = plainGood(read(), 2, t.Length)
			} else {
				value = plainPearson(plainTuples(read(), 2, t.Length, stride), df+1)
			}
			value = rescale(value, df, t.Points)
			if t.Reps <= 1 {
				return []float64{value}
			}
			below = append(below, math.Exp(prob.ChiSquare(value, df).Left))
		}
		return []float64{kit.Uniform("", below, "").Value}
	}
}

func TestMultinomialBitsMatchTheirDefinitions(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := MultinomialBits{
			Reps: rapid.IntRange(0, 2).Draw(t, "reps"), Points: 2600 + rapid.Int64Range(0, 3000).Draw(t, "points"),
			Bits: rapid.IntRange(1, 32).Draw(t, "bits"), Length: rapid.IntRange(2, 8).Draw(t, "length"),
		}
		test.Drop = rapid.IntRange(0, 32-test.Bits).Draw(t, "drop")
		if rapid.Bool().Draw(t, "collisions") {
			test.Measure, test.Length = Collisions, rapid.SampledFrom([]int{12, 17, 20, 23, 64}).Draw(t, "long")
		} else if test.Length < 5 {
			// With few degrees of freedom a perfect fit does occur, and has its own p-value.
			test.Reps = 1
		}
		if over := MultinomialBitsOver(test); rapid.Bool().Draw(t, "overlap") {
			if over.Length <= 8 {
				over.Points *= rapid.Int64Range(1, 12).Draw(t, "longer")
			}
			trial.Twin(t, over, plainMultinomial(MultinomialBits(over), true))
		} else {
			trial.Twin(t, test, plainMultinomial(test, false))
		}
	})
}

func TestMultinomialBitsOverAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "rabbit-20", 1, MultinomialBitsOver{Points: 1 << 20, Bits: 32, Length: 32, Measure: Collisions})
	for i, length := range []int{2, 4, 8, 16} {
		trial.Reference(t, "alphabit-25", i+1, MultinomialBitsOver{Points: 1 << 25, Bits: 32, Length: length})
	}
	if !testing.Short() {
		trial.Reference(t, "alphabit-30", 2, MultinomialBitsOver{Reps: 2, Points: 1 << 29, Bits: 32, Length: 4})
	}
}

// In pseudoDIEHARD the monkey tests follow the birthday spacings and the ranks of
// matrices along one stream.
func TestMonkeyTestsAgreeWithTestU01(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 200 million words")
	}
	monkeys := []tests.Test{MultinomialBitsOver{Reps: 20, Points: 1 << 21, Bits: 32, Length: 20, Measure: Normal}}
	for drop := 22; drop >= 0; drop-- {
		monkeys = append(monkeys, OPSO{Drop: drop, Size: 1})
	}
	for drop := 27; drop >= 0; drop-- {
		monkeys = append(monkeys, CollisionOver{Points: 1 << 21, Drop: drop, Cells: 32, Dims: 4})
	}
	for drop := 30; drop >= 0; drop-- {
		monkeys = append(monkeys, CollisionOver{Points: 1 << 21, Drop: drop, Cells: 4, Dims: 10})
	}
	run := reference.Load(t, "pseudodiehard-sequential")
	stream := trial.Open(t, run.Source, generators.High, run.Seed)
	const wordsBefore, statisticsBefore = 9*500*512 + 40000*(31+32) + 25*100000*6, 9 + 2 + 25
	if _, err := io.CopyN(io.Discard, stream, 4*wordsBefore); err != nil {
		t.Fatal(err)
	}
	for i, test := range monkeys {
		needs, _ := test.Needs()
		stats, used := trial.Run(t, test, io.LimitReader(stream, 4*needs.Words))
		got := reference.Got{Value: stats[0].Value, P: stats[0].P()}
		if original := stats[0].Original; original != nil {
			got = reference.Got{Value: original.Value, P: original.P}
		}
		want := run.Tests[0].Statistics[statisticsBefore+i:][:1]
		reference.Test{Number: i, Words: used, Statistics: want}.Compare(t, used, []reference.Got{got})
	}
}

// A run of 32 zeros turns up in one string of 256 bits in 30 million.
func TestOneRunInAShortStringIsNoFailure(t *testing.T) {
	stats, _ := trial.Run(t, MultinomialBitsOver{Points: 256, Bits: 32, Length: 8}, io.MultiReader(io.LimitReader(trial.Cycle(0), 4), trial.Good(t, 1)))
	if s := stats[0]; trial.Fails(s) || s.P() > 1e-5 {
		t.Errorf("%+v", s)
	}
}

func TestMultinomialBitsCatchWeakLowBits(t *testing.T) {
	weak := func() io.Reader { return trial.Open(t, "lcg:m=2^32,a=69069,c=1", generators.All, 1) }
	trial.Catches(t, MultinomialBits{Points: 1e4, Drop: 24, Bits: 8, Length: 16, Measure: Collisions}, weak())
	trial.Catches(t, MultinomialBitsOver{Points: 1e6, Drop: 24, Bits: 8, Length: 16}, weak())
}

func TestMultinomialBitsSurvive(t *testing.T) {
	trial.Survives(t, MultinomialBits{Points: 10001, Bits: 32, Length: 4})
	trial.Survives(t, MultinomialBitsOver{Reps: 3, Points: 100001, Bits: 30, Length: 4})
	trial.Survives(t, MultinomialBitsOver{Points: 1 << 17, Bits: 32, Length: 17, Measure: Normal})
	trial.Survives(t, MultinomialBitsOver{Points: 480, Bits: 32, Length: 10, Measure: Collisions})
}
