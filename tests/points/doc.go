// Package points has TestU01's tests that take tuples of words as points of a cube.
//
// [BirthdaySpacings] and [ClosePairs] find points that lie on a lattice. [Collision]
// and its kin count repeats among many cells, and [SerialOver], [Permutation] and
// [MultinomialBits] compare the counts of fewer.
//
// Each is a struct of parameters that implements [tests.Test]. Package [tests]
// describes the parameters that they share. A letter in brackets, as in (n), is
// TestU01's name for a parameter.
package points
