// Package complexity has TestU01's tests of structure in a string of bits.
//
// [MatrixRank] and [LinearComp] find linear relations, [LempelZiv] repeated phrases,
// and [Fourier1] and [Fourier3] periodic patterns.
//
// Each is a struct of parameters that implements [tests.Test]. Package [tests]
// describes the parameters that they share. A letter in brackets, as in (n), is
// TestU01's name for a parameter.
package complexity
