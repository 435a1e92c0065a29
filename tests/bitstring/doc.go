// Package bitstring has TestU01's tests of weights, runs, walks and patterns in a
// string of bits, and the four tests of FIPS 140-2.
//
// The string is made of Bits bits of each word. [HammingIndep] and [RandomWalk1] are
// the two that SmallCrush uses.
//
// Each is a struct of parameters that implements [tests.Test]. Package [tests]
// describes the parameters that they share. A letter in brackets, as in (n), is
// TestU01's name for a parameter.
package bitstring
