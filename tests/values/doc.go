// Package values has TestU01's tests that take words as numbers in [0, 1), one after
// another.
//
// [Gap], [SimpPoker], [CouponCollector], [Run] and [MaxOft] are Knuth's. The others
// look at sums, products, weights and common divisors.
//
// Each is a struct of parameters that implements [tests.Test]. Package [tests]
// describes the parameters that they share. A letter in brackets, as in (n), is
// TestU01's name for a parameter.
package values
