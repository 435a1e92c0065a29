package gf2poly

// Mul returns p·q.
func (p Poly) Mul(q Poly) Poly {
	p, q = p.trim(), q.trim()
	product := make(Poly, len(p)+len(q))
	var scratch []uint64
	if n := min(len(p), len(q)); n > smallWords {
		scratch = make([]uint64, 8*n+256)
	}
	addProduct(product, p, q, scratch)
	return product.trim()
}

// Square returns p·p, in time that is linear in the degree.
func (p Poly) Square() Poly {
	square := make(Poly, 2*len(p))
	for i, w := range p {
		square[2*i], square[2*i+1] = spread(uint32(w)), spread(uint32(w>>32))
	}
	return square.trim()
}

// spread moves bit i to bit 2i.
func spread(half uint32) uint64 {
	w := uint64(half)
	w = (w | w<<16) & 0x0000ffff0000ffff
	w = (w | w<<8) & 0x00ff00ff00ff00ff
	w = (w | w<<4) & 0x0f0f0f0f0f0f0f0f
	w = (w | w<<2) & 0x3333333333333333
	return (w | w<<1) & 0x5555555555555555
}

// smallWords is the largest factor that is multiplied word by word.
const smallWords = 48

// addProduct adds a·b to dst by Karatsuba's method. Each level of it takes twice
// the longer factor, and so at most four times the shorter, from scratch.
func addProduct(dst, a, b, scratch []uint64) {
	if len(a) < len(b) {
		a, b = b, a
	}
	half := (len(a) + 1) / 2
	switch {
	case len(b) == 0:
	case len(a) <= smallWords:
		if !addSmallVector(dst, a, b) {
			addSmall(dst, a, b)
		}
	case len(b) <= max(half, smallWords):
		addProduct(dst, a[:half], b, scratch)
		addProduct(dst[half:], a[half:], b, scratch)
	default:
		part, sumA, sumB, rest := scratch[:2*half], scratch[2*half:3*half], scratch[3*half:4*half], scratch[4*half:]
		clear(part)
		addProduct(part, a[:half], b[:half], rest)
		add(dst, part)
		add(dst[half:], part)

		part = part[:len(a)+len(b)-2*half]
		clear(part)
		addProduct(part, a[half:], b[half:], rest)
		add(dst[half:], part)
		add(dst[2*half:], part)

		copy(sumA, a)
		add(sumA, a[half:])
		copy(sumB, b)
		add(sumB, b[half:])
		addProduct(dst[half:], sumA, sumB, rest)
	}
}

// addSmall adds a·b to dst by the comb method: it tabulates the multiples of a by
// every polynomial of four bits, and takes the same four bits of each word of b
// in one pass. Neither factor is longer than smallWords.
func addSmall(dst, a, b []uint64) {
	var multiples [16][smallWords + 1]uint64
	for m := 1; m < 16; m++ {
		for bit := range 4 {
			if m>>bit&1 == 1 {
				addShifted(multiples[m][:], a, bit)
			}
		}
	}
	var room [2 * smallWords]uint64
	product := room[:len(a)+len(b)]
	for shift := 60; shift >= 0; shift -= 4 {
		var carry uint64
		for i, w := range product {
			product[i], carry = w<<4|carry, w>>60
		}
		for j, w := range b {
			add(product[j:], multiples[w>>shift&15][:len(a)+1])
		}
	}
	add(dst, product)
}
