package external

// Method
//
// These are the rules by which a source's format is inferred. Each is applied in
// one of the packages under internal.
//
// # The range of integers
//
// The first rule that fits decides:
//
//  1. Values that are ten times as many as their span run from the least to the
//     greatest, as dice do.
//  2. Values that come as near to the ends of a signed or unsigned binary range as
//     chance allows have that range, as a 15-bit rand() does.
//  3. The same holds for a range with round ends, such as 0..1000000.
//  4. Values with a bit that never changes, or very few distinct ones, get the
//     whole word, so that the tests show the flaw.
//  5. Values that are a quarter as many as their span run from the least to the
//     greatest.
//
// Otherwise an error asks for the range.
//
// # The bits of a float
//
//	Multiples of 2^-b, or of 1/(2^b - 1)       all b
//	Multiples of another 1/m                   floor(log2 m), as for integers
//	Only 1 to 3 decimals                       3, 6 or 9
//	Only 4 to 10 decimals                      three fewer than they hold
//	Finer numbers, rounded to float32          the leading 16
//	11 decimals or more, and no grid           the leading 32
//
// A 1 is accepted where rounding or RAND_MAX explains it. Any other number outside
// [0, 1) is an error.
//
// # Wrappings
//
// Up to four layers of compression, base64 and dumps are removed. Tokens have the
// same characters as base64, so text is taken for base64 only if both of these hold:
//
//   - It has both + and /, or both - and _. Or it is all A, or the last character
//     of each four has twice as many kinds as the first, as in samples of few bits.
//   - It is one line, or its lines have 60, 64, 72, 76 or over 256 characters.
//     Where tokens are not looked for, any multiple of 4 will do.
//
// A dump has offsets of four digits or more, at least four bytes on a line, and
// perhaps a column of text. That covers these options:
//
//	xxd        -a -b -c -d -e -g -o -s -u
//	od         -b -c -d -x -w, -A with d, o or x, and one -t of d, o, u or x
//	hexdump    -C -b -c -d -o -x
//
// # Outcomes or bits
//
// Unless a distribution names a kind, these are not taken for outcomes or tokens:
// floats, integers that span more than 4,096 or just a byte, hexadecimal numbers of
// up to 16 digits, base64 and the output of xxd -p, more than 32,768 zeros and ones,
// and fewer than ten values.
//
// # Raw noise
//
// Data that has failed is called raw noise if its first MiB shows one of these
// signs, all along and in every place of a word:
//
//	clustered     the samples crowd around one value, and thin out away from it
//	biased        they are bits, of which at least 52% are the same
//	correlated    each has a correlation of 0.1 with the last, or 0.04 for bits
//
// Without a width, samples of 8, 16 and 32 bits are tried, in either byte order.
