// Package diehard has the tests of Marsaglia's Diehard and of Brown's Dieharder
// that TestU01 lacks. suites.Dieharder is the whole battery, at Dieharder's sizes.
// Use these types to run one test at another size.
//
// Dieharder runs a test psamples times on tsamples items, and tests the p-values
// for uniformity. Those p-values are discrete or approximate, which spoils the far
// tails. Here the counts of all the samples are pooled where their distribution is known, so
// most of these tests have one size, which stands for psamples × tsamples.
package diehard
