package text

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

// A Notation is a way to write numbers.
type Notation int

// The notations.
const (
	Unknown Notation = iota
	Binary
	Decimal // whole numbers, even if they are written as 3.0 or 1.5e3
	Hex
	Float
	Octal // only where a header says so
)

// accepts reports whether a token is a number in the notation, or in any if it is
// Unknown.
func (n Notation) accepts(token []byte) bool {
	switch n {
	case Binary:
		return allBelow(Binary.Digits(token), 2)
	case Hex:
		return allBelow(Hex.Digits(token), 16)
	case Octal:
		return allBelow(token, 8)
	case Decimal, Float:
		_, ok := ParseFloat(token)
		return ok || allBelow(token, 10)
	}
	return Binary.accepts(token) || Hex.accepts(token) || Float.accepts(token)
}

func allBelow(digits []byte, base byte) bool {
	for _, c := range digits {
		if digitValues[c] >= base {
			return false
		}
	}
	return len(digits) > 0
}

var digitValues = func() (table [256]byte) {
	for c := range table {
		table[c] = 0xff
	}
	for v, c := range []byte("0123456789abcdef") {
		table[c], table["0123456789ABCDEF"[v]] = byte(v), byte(v)
	}
	return table
}()

// Digits returns a Binary or Hex token without its 0b or 0x.
func (n Notation) Digits(token []byte) []byte {
	if len(token) > 2 && token[0] == '0' && (n == Hex && token[1]|0x20 == 'x' || n == Binary && token[1]|0x20 == 'b') {
		return token[2:]
	}
	return token
}

// DigitBits returns the bits in a Binary, Octal or Hex digit.
func (n Notation) DigitBits() uint {
	switch n {
	case Hex:
		return 4
	case Octal:
		return 3
	}
	return 1
}

// ParseDigits reads Binary, Octal or Hex digits that fit in 64 bits.
func (n Notation) ParseDigits(digits []byte) (v uint64, ok bool) {
	size := n.DigitBits()
	var all byte
	for _, c := range digits {
		d := digitValues[c]
		all |= d
		v = v<<(size&7) | uint64(d)
	}
	return v, all>>size == 0 && uint(len(digits))*size <= 64
}

// ParseDecimal reads a whole number below 2^64 in size.
func ParseDecimal(token []byte) (size uint64, negative, ok bool) {
	digits := token
	if len(digits) > 1 && digits[0] == '-' {
		digits, negative = digits[1:], true
	}
	if v, ok := shortDecimal(digits); ok {
		return v, negative && v != 0, true
	}
	if last := len(digits) - 1; last == 19 && digits[last]-'0' <= 9 {
		if v, ok := shortDecimal(digits[:last]); ok {
			over, v := bits.Mul64(v, 10)
			v, carry := bits.Add64(v, uint64(digits[last]-'0'), 0)
			return v, negative && v != 0, over|carry == 0
		}
	}
	if m, decimals, ok := commonFloat(digits); ok && uint(decimals) <= 19 {
		unit := powersOfFive[decimals] << decimals
		return m / unit, negative && m != 0, m%unit == 0
	}
	return spelledDecimal(token)
}

// shortDecimal reads from 1 to 19 digits.
func shortDecimal(digits []byte) (v uint64, ok bool) {
	if uint(len(digits)-1) >= 19 {
		return 0, false
	}
	if cap(digits) < 8 {
		digits = append(make([]byte, 0, 8), digits...)
	}
	odd := uint(len(digits)-1)%8 + 1
	x := leadingDigits(digits[:8], odd)
	v, ok = eightDigits(x), areDigits(x)
	for digits = digits[odd:]; len(digits) >= 8 && ok; digits = digits[8:] {
		x = leadingDigits(digits, 8)
		v, ok = v*1e8+eightDigits(x), areDigits(x)
	}
	return v, ok
}

// leadingDigits returns the values of the first n of eight characters, one in
// each byte, after 8-n zeros.
func leadingDigits(text []byte, n uint) uint64 {
	return (binary.LittleEndian.Uint64(text) ^ 0x3030303030303030) << ((64 - 8*n) & 63)
}

func areDigits(x uint64) bool { return (x|(x+0x0606060606060606))&0xf0f0f0f0f0f0f0f0 == 0 }

// eightDigits joins digits into four pairs, two fours, and one number.
func eightDigits(x uint64) uint64 {
	x = (x*10 + x>>8) & 0x00ff00ff00ff00ff
	x = (x*100 + x>>16) & 0x0000ffff0000ffff
	return (x*10000 + x>>32) & 0xffffffff
}

// A spelling is a decimal number in its parts.
type spelling struct {
	negative        bool
	whole, fraction []byte
	exponent        int
}

func spell(token []byte) (s spelling, ok bool) {
	if len(token) > 0 && (token[0] == '-' || token[0] == '+') {
		s.negative, token = token[0] == '-', token[1:]
	}
	s.whole, token = cutDigits(token)
	if len(token) > 0 && token[0] == '.' {
		s.fraction, token = cutDigits(token[1:])
	}
	if len(token) > 0 {
		exponent, err := strconv.ParseInt(string(token[1:]), 10, 16)
		if token[0]|0x20 != 'e' || err != nil {
			return s, false
		}
		s.exponent = int(exponent)
	}
	return s, len(s.whole)+len(s.fraction) > 0
}

func cutDigits(text []byte) (digits, rest []byte) {
	n := 0
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return text[:n], text[n:]
}

// spelledDecimal reads a whole number that has a plus sign, a point or an
// exponent, exactly.
func spelledDecimal(token []byte) (size uint64, negative, ok bool) {
	s, ok := spell(token)
	places := len(s.whole) + s.exponent // digits before the point
	for i := 0; ok && i < max(places, len(s.whole)+len(s.fraction)); i++ {
		var digit uint64
		switch {
		case i < len(s.whole):
			digit = uint64(s.whole[i] - '0')
		case i-len(s.whole) < len(s.fraction):
			digit = uint64(s.fraction[i-len(s.whole)] - '0')
		case size == 0:
			return 0, false, true
		}
		if i >= places {
			ok = digit == 0
			continue
		}
		over, tens := bits.Mul64(size, 10)
		var carry uint64
		size, carry = bits.Add64(tens, digit, 0)
		ok = over|carry == 0
	}
	return size, s.negative && size != 0, ok
}

// ParseFloat reads a real number, or NaN or an infinity.
func ParseFloat(token []byte) (float64, bool) {
	if m, decimals, ok := commonFloat(token); ok && uint(decimals) < uint(len(powersOfFive)) {
		return quotient(m, decimals), true
	}
	v, err := strconv.ParseFloat(string(token), 64)
	return v, err == nil
}

// commonFloat reads a number such as 0.125 or 1.25e-01, with up to 19 digits, as
// m/10^decimals.
func commonFloat(token []byte) (m uint64, decimals int, ok bool) {
	if len(token) < 3 || token[1] != '.' {
		return 0, 0, false
	}
	first, fraction := uint64(token[0]-'0'), token[2:]
	if n := len(fraction) - 4; n > 0 && fraction[n]|0x20 == 'e' {
		sign, tens, ones := fraction[n+1], fraction[n+2]-'0', fraction[n+3]-'0'
		if sign != '-' && sign != '+' || tens > 9 || ones > 9 {
			return 0, 0, false
		}
		fraction, decimals = fraction[:n], int(10*tens+ones)
		if sign == '+' {
			decimals = -decimals
		}
	}
	m, ok = shortDecimal(fraction)
	if !ok || first > 9 || first > 0 && len(fraction) > 18 {
		return 0, 0, false
	}
	return m + first*powersOfFive[len(fraction)]<<(len(fraction)&63), decimals + len(fraction), true
}

var powersOfFive = func() (powers [28]uint64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = 5 * powers[i-1]
	}
	return powers
}()

// quotient returns the float64 nearest to m/10^k. It divides by 5^k to 62 or 63
// bits, and sets the last if there is a remainder, so that it rounds only once.
func quotient(m uint64, k int) float64 {
	if m < 1<<53 && k <= 22 {
		return float64(int64(m)) / math.Pow10(k) // both are exact
	}
	up, down := bits.LeadingZeros64(m), bits.LeadingZeros64(powersOfFive[k])
	m <<= up & 63
	q, rest := bits.Div64(m>>2, m<<62, powersOfFive[k]<<(down&63))
	return float64(int64(q|min(rest, 1))) * math.Float64frombits(uint64(1023+down-up-62-k)<<52)
}

// Decimals returns the place of a number's last digit after the point. It reports
// false if the number is not decimal.
func Decimals(token []byte) (decimals int, ok bool) {
	s, ok := spell(token)
	return len(s.fraction) - s.exponent, ok
}

// DigitValue returns the value of a hexadecimal digit, or 255.
func DigitValue(c byte) byte { return digitValues[c] }
