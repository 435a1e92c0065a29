package text

import (
	"encoding/binary"
	"fmt"
	"io"
)

type digitReader struct {
	scanner  *Scanner
	notation Notation
	apart    bool

	out, ready []byte // ready is what is left of out
	pending    uint64 // its low count bits wait for a byte
	count      uint
	err        error
}

// DigitBytes joins strings of binary or hexadecimal digits into bytes, the first digit on
// top. Digits at the end that do not fill a byte are dropped. If apart is set, each digit
// has a byte of its own.
func DigitBytes(r io.Reader, l Layout, apart bool) io.Reader {
	return &digitReader{scanner: NewScanner(r, l), notation: l.Notation, apart: apart}
}

func (r *digitReader) Read(p []byte) (int, error) {
	for len(r.ready) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		var tokens []Token
		tokens, r.err = r.scanner.Next()
		r.out = r.out[:0]
		for _, t := range tokens {
			token := r.scanner.Text(t)
			if len(token) == 1 && token[0]|1 == '1' && r.notation == Binary {
				r.push(token[0]&1, 1)
			} else if bad := r.join(r.notation.Digits(token)); len(bad) > 0 {
				what := "0 or 1"
				if r.notation == Hex {
					what = "a hexadecimal digit"
				}
				r.err = fmt.Errorf("line %d: %q is not %s", t.Line, bad[:1], what)
				break
			}
		}
		r.ready = r.out
	}
	n := copy(p, r.ready)
	r.ready = r.ready[n:]
	return n, nil
}

// join takes digits, and returns what is left from the first that is none.
func (r *digitReader) join(digits []byte) []byte {
	size := r.notation.DigitBits()
	for ; size == 1 && !r.apart && len(digits) >= 8; digits = digits[8:] {
		x := binary.LittleEndian.Uint64(digits) ^ 0x3030303030303030
		if x&^0x0101010101010101 != 0 {
			break
		}
		// The product gathers the eight bits in its top byte, the first on top.
		r.pending = r.pending<<8 | x*0x8040201008040201>>56
		r.out = append(r.out, byte(r.pending>>(r.count&7)))
	}
	for i, c := range digits {
		v := DigitValue(c)
		if v>>size != 0 {
			return digits[i:]
		}
		r.push(v, size)
	}
	return nil
}

func (r *digitReader) push(digit byte, size uint) {
	if r.apart {
		r.out = append(r.out, digit)
		return
	}
	r.pending, r.count = r.pending<<(size&7)|uint64(digit), (r.count+size)&7
	if r.count == 0 {
		r.out = append(r.out, byte(r.pending))
	}
}
