package identify

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/internal/text/number"
)

// A Kind is a kind of structure.
type Kind string

// The kinds.
const (
	F2      Kind = "f2"      // bits that obey a linear recurrence over GF(2)
	Lagged  Kind = "lagged"  // each value is the sum or difference of two before it
	LCG     Kind = "lcg"     // a linear congruential generator
	Lattice Kind = "lattice" // tuples that lie on parallel planes
	Cycle   Kind = "cycle"   // values that repeat
)

// An Operation is how a lagged generator joins its two terms.
type Operation string

// The operations.
const (
	Add                Operation = "add"
	Subtract           Operation = "sub"
	AddWithCarry       Operation = "add-with-carry"
	SubtractWithBorrow Operation = "subtract-with-borrow"
)

// A Finding is a rule that was fitted to some values and held on others. Fields
// that do not belong to its Kind are zero.
type Finding struct {
	Kind Kind
	// Width is the size of the values that obey the rule. It differs from the
	// source's where its words make sense only when joined or split. Bits is how
	// many bits of those values are in use.
	Width, Bits int
	// Bare is set if the values are residues x of a modulus m, where a generator of
	// the catalogue would give fractions x/m. The rule is then about those.
	Bare bool

	// Confirmed is how many fresh values the rule held on. LogP is the natural
	// logarithm of the chance that uniform bits fit it as well, times Candidates:
	// the most rules that the search could have put to those values.
	Confirmed, Candidates int
	LogP                  float64

	// Generators are those of the catalogue that obey the same rule.
	Generators []string
	// Source is the lcg:, lfib: or mrg: generator with the recovered constants, or "".
	// If Seed is not nil, that seed makes it give all the values that were read,
	// up to their top 32 bits.
	Source string
	Seed   *uint64

	// Degree and Weight, for F2, are the polynomial's degree and number of terms.
	// Positions are the bits that obey it, counted from 0 at the lowest, and
	// OtherPositions those that obey a longer recurrence. For a Lattice with a
	// Modulus, Degree is the order of its MRG.
	Degree, Weight            int
	Positions, OtherPositions []int

	// Long and Short are the lags of Lagged. A subtraction is x[n-Long] less
	// x[n-Short], or the reverse if ShortFirst is set.
	Long, Short int
	Operation   Operation
	ShortFirst  bool

	// Modulus is that of an LCG, a Lagged or a Lattice, or nil if it was not recovered.
	// ModulusBits is the size of an LCG's, and is an estimate if Modulus is nil.
	Modulus     *big.Int
	ModulusBits int
	// Multiplier and Increment are an LCG's. OtherIncrements is set if the output
	// hides so much of the state that others, with other seeds, fit as well.
	Multiplier, Increment *big.Int
	OtherIncrements       bool
	// Carry is the mwc: generator that gives the same values as the LCG, or "". Whether
	// the period is full is a question for that form, whose longest period is shorter.
	Carry string

	// Vector, for Lattice, is an h such that h·u is within Tolerance of a whole
	// number for successive values u, taken as fractions.
	Vector    []int64
	Tolerance float64

	// Length is the number of values in a Cycle, and Start how many come before it.
	Length, Start int
}

// Norm returns the length of the finding's Vector. It bounds the spectral test's ν
// from above, in as many dimensions as the vector has, or more.
func (f Finding) Norm() float64 {
	var sum float64
	for _, h := range f.Vector {
		sum += float64(float64(h) * float64(h))
	}
	return math.Sqrt(sum)
}

// isGrid reports whether a lattice is one of single values.
func (f Finding) isGrid() bool { return len(f.Vector) == 1 }

// String states the rule in a sentence or two.
func (f Finding) String() string {
	switch f.Kind {
	case F2:
		return f.binaryText()
	case Lagged:
		return f.laggedText()
	case LCG:
		return f.lcgText()
	case Lattice:
		return f.latticeText()
	case Cycle:
		text := fmt.Sprintf("The output repeats in a cycle of length %d, counted in %d-bit values", f.Length, f.Width)
		if f.Start > 0 {
			text += fmt.Sprintf(", after the first %d", f.Start)
		}
		return text + "."
	}
	return string(f.Kind)
}

func (f Finding) binaryText() string {
	subject := "Bits " + number.Ranges(f.Positions) + " obey"
	if len(f.Positions) == 1 {
		subject = fmt.Sprintf("Bit %d obeys", f.Positions[0])
	}
	text := fmt.Sprintf("%s a linear recurrence over GF(2) of degree %d, whose polynomial has %d terms.", subject, f.Degree, f.Weight)
	switch len(f.OtherPositions) {
	case 0:
		return text
	case 1:
		return fmt.Sprintf("%s Bit %d obeys a longer one.", text, f.OtherPositions[0])
	}
	return fmt.Sprintf("%s Bits %s obey longer ones.", text, number.Ranges(f.OtherPositions))
}

func (f Finding) laggedText() string {
	first, second := f.Lags()
	name, format := "A lagged Fibonacci generator", "x[n-%d] + x[n-%d]"
	switch f.Operation {
	case Add:
	case Subtract:
		format = "x[n-%d] - x[n-%d]"
	case AddWithCarry:
		name, format = "An add-with-carry generator", "x[n-%d] + x[n-%d] + carry"
	case SubtractWithBorrow:
		name, format = "A subtract-with-borrow generator", "x[n-%d] - x[n-%d] - borrow"
	}
	rule := fmt.Sprintf("%s: x[n] = %s", name, fmt.Sprintf(format, first, second))
	if f.Modulus == nil {
		return rule + ", to a modulus that the output does not show."
	}
	return fmt.Sprintf("%s mod %s.", rule, number.Short(f.Modulus))
}

// Lags returns those of a Lagged finding in the order of its operation.
func (f Finding) Lags() (first, second int) {
	if f.ShortFirst {
		return f.Short, f.Long
	}
	return f.Long, f.Short
}

func (f Finding) lcgText() string {
	if f.Modulus == nil {
		return fmt.Sprintf("The top bits of an LCG whose modulus is a power of two, about 2^%d. Its constants were not recovered.", f.ModulusBits)
	}
	text := fmt.Sprintf("An LCG with modulus %s, multiplier %v and increment %v.", number.Short(f.Modulus), f.Multiplier, f.Increment)
	if f.ModulusBits > f.Bits {
		text += fmt.Sprintf(" The output is the top %d of its %d bits.", f.Bits, f.ModulusBits)
	}
	if f.OtherIncrements {
		text += " Other increments, with other seeds, fit as well."
	}
	return text
}

func (f Finding) latticeText() string {
	if slices.Equal(f.Vector, []int64{1}) {
		return "The values keep near the ends of their range. That may come from their format, and not from the generator."
	}
	if f.isGrid() {
		return fmt.Sprintf("The values keep near the multiples of 1/%d. That may come from their format, and not from the generator.", f.Vector[0])
	}
	near := ""
	if f.Tolerance > 0 {
		near = fmt.Sprintf("within %.2g of ", f.Tolerance)
	}
	text := fmt.Sprintf("Tuples u of %d successive values lie on parallel planes: h·u is %sa whole number, for an integer vector h "+
		"of length %.1f. So the spectral test's ν is at most that in %[1]d dimensions.", len(f.Vector), near, math.Ceil(10*f.Norm())/10)
	if f.Modulus != nil {
		text = fmt.Sprintf("An MRG of order %d with modulus %s. %s", f.Degree, number.Short(f.Modulus), text)
	}
	return text
}

// simplest returns the first of the findings that is least by a measure, or nil.
func simplest(findings []*Finding, size func(*Finding) int) *Finding {
	if findings = slices.DeleteFunc(findings, func(f *Finding) bool { return f == nil }); len(findings) == 0 {
		return nil
	}
	return slices.MinFunc(findings, func(a, b *Finding) int { return size(a) - size(b) })
}
