package stream

// Method
//
// Each monitor's comment gives what it counts and its null distribution. This
// file has what concerns the battery as a whole.
//
// # When a monitor starts
//
// A statistic appears only from the length at which its null distribution holds.
// Lengths count the bits that are tested, so 1 KiB holds 264 values of 31 bits.
// For 32-bit values most monitors start at 1 KiB. These start later:
//
//	Patterns                                16 KiB, and its xors at 1 MiB
//	BitLags, LongLags                       32 KiB
//	SparseXors                              64 KiB
//	Gaps, Floats, LowCycle, WeightSigns     256 KiB
//	Triples, Residues                       1 MiB
//	Carries                                 4 MiB
//	Successors                              64 MiB
//	Weights                                 1024 blocks
//	Spacings                                128 points
//	Stretches                               2 blocks, and its variance at 64
//
// # How much a monitor sees
//
// BitFrequency, Stretches, Floats, LowCycle, RepeatedValues and the far search of
// RepeatedBlocks see every byte. The last two keep about 2^19 keys at most, so the
// shortest repeated stretch that they can find is a few KiB up to 128 MiB, and
// grows in proportion from there.
//
// The other monitors that count see a falling share, in runs of 256 KiB that are
// spread evenly. Those that search for a relation look at the start of the stream,
// and take more of it as it grows. No choice depends on the number of workers or
// on the processor.
//
// # The worst of a family
//
// A family, such as the bit positions, makes one statistic: its worst member. If m
// members each reach the value with probability q, the tail is 1 - (1 - q)^m. That
// is exact for BitFrequency, LinearComplexity, Rank, Carries and Differences, whose
// members are independent. In the other families the members are xors or sums of
// the same bits. They are uncorrelated and nearly independent, so the tail is a
// close approximation. A search, as in Planes or Triples, needs no correction,
// since what it chooses is judged on other values.
//
// # Approximations
//
// No distribution comes from a simulated table. The chi-square distribution of Gaps
// and the Poisson distribution of Spacings are limits. Their far tails rest on
// theory: each class of Gaps expects at least 100, and a sample of Spacings expects
// at most four repeats. A test holds the mean of Spacings to 20,000 crowded
// samples, within three standard errors or 1.5%.
//
// Each approximate statistic declares a bound on the error of its tails, so that a
// repeat can leave it out before that error shows. For n trials, the bounds are:
//
//   - 1/2n for BitPairs, BitLags, Weights, WeightSigns, Successors and the xors of
//     Patterns, 50/n for Residues and 8/n for LongLags. These follow from the order
//     of the members' joint cumulants.
//   - 1/2n for the bytes and 16-bit words of Patterns, whose exact distribution
//     differs by 0.3/n at most.
//   - For counts of collisions, a part of the share by which the variance falls
//     short of the mean.
//   - For Spacings, about the repeats expected for each point, which is at most
//     0.004, and a term that grows slowly with the samples.
//   - For Stretches, 1/4096, and for its variance 1/n with n bits in a block.
//   - For Floats, the probability of the likeliest exponent.
//   - For Gaps, the change that Williams's correction makes.
//
// The other tails are exact. Those of Relations and of the rank in LongLags are
// bounds, but a good source gives them a p-value of 1 in all but one run in 2^64.
