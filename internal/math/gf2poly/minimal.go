package gf2poly

// Minimal returns the minimal polynomial of n bits, of which s[i] is bit i%64 of
// sequence[i/64]. It is the p of least degree for which the sum of s[i+e], over
// the exponents e of p, is 0 at every i. Its degree is the linear complexity, and
// it is unique if n is at least twice that.
func Minimal(sequence []uint64, n int) Poly {
	// This is Berlekamp and Massey's algorithm. Each connection polynomial is
	// kept with its product by the sequence, whose bit i is its discrepancy at i.
	type candidate struct {
		connection, product Poly
		length              int
	}
	words := (n + 63) / 64
	fresh := func() candidate {
		c := candidate{connection: make(Poly, words+2), product: make(Poly, words+2)}
		c.connection[0] = 1
		copy(c.product, sequence[:words])
		return c
	}
	current, previous, spare := fresh(), fresh(), fresh()
	failed := -1 // where previous had its discrepancy
	for i := range n {
		if !current.product.Has(i) {
			continue
		}
		grows := 2*current.length <= i
		if grows {
			copy(spare.connection, current.connection[:current.length/64+1])
			copy(spare.product[i/64:], current.product[i/64:])
			spare.length = current.length
		}
		shift, from := i-failed, max(failed, 0)/64
		addShifted(current.connection, previous.connection[:previous.length/64+1], shift)
		addShifted(current.product[from:], previous.product[from:words-shift/64], shift)
		if grows {
			current.length = i + 1 - current.length
			previous, spare, failed = spare, previous, i
		}
	}
	exponents := current.connection.Exponents()
	for i, e := range exponents {
		exponents[i] = current.length - e
	}
	return FromExponents(exponents...)
}
