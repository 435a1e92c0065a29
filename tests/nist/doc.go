// Package nist has the 15 tests of NIST SP 800-22 rev. 1a, as its Statistical Test
// Suite (STS) 2.1.2 computes them. suites.NIST is the whole battery, which sizes itself to
// its input. Use these types to run one test.
//
// Each test reads Sequences sequences of Length bits, and gives one statistic for
// each line that it has in STS's report. A zero parameter stands for STS's default,
// which is one sequence of 10^6 bits. Length is at most 2^27. Each sequence starts on
// a new word, as when STS reads a binary file.
//
// A statistic's [tests.Audit] has the standard's figures: the p-value of one
// sequence, or the pass proportion and the uniformity of many. Its tails do not come
// from those, since the standard's p-values are approximate and discrete, and many
// sequences of a good source show it. They come from the true distribution of what was
// counted. Where that is discrete, the chance of the observed counts is spread
// evenly, by numbers that depend on the sequence alone.
//
// The tails for many sequences join three tests on their true p-values: the most
// extreme one, how many are below 0.01, and how the others fill the tenths.
package nist
