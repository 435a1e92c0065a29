package generators

import (
	"io"
	"math/bits"

	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// Pack returns src as the full 32-bit words that tests read. A value that claims
// all of 64 bits gives its low half and then its high half. The claimed bits of any
// other value follow those of the one before, most significant first. Bits at the
// end that do not fill a word are dropped.
func Pack(src Source) (Source, error) {
	from, err := infoOf(src)
	if err != nil {
		return nil, err
	}
	info := from
	info.Width, info.Bits = 32, 32
	values := from.Size / int64(from.Width/8)
	info.Size = (values/32*int64(from.Bits) + values%32*int64(from.Bits)/32) * 4
	return derived{src, info, nil, func(r io.ReadCloser) io.ReadCloser {
		switch {
		case from.Bits == from.Width && from.Width >= 32:
			return r
		case from.Bits == from.Width && from.Width == 8:
			return units.Map(r, 4, 4, swapBytes)
		case from.Width == 8:
			return packed[uint8](r, from)
		case from.Width == 16:
			return packed[uint16](r, from)
		case from.Width == 32:
			return packed[uint32](r, from)
		}
		return packed[uint64](r, from)
	}}, nil
}

func swapBytes(dst, src []byte) {
	out := word.Cast[uint32](dst)
	for i, w := range word.Cast[uint32](src) {
		out[i] = bits.ReverseBytes32(w)
	}
}

// packBatch is how many values a packer reads at a time.
const packBatch = 2048

// A packer joins the claimed bits of values into words.
type packer[V Value] struct {
	r              io.Reader
	width, claimed uint
	in             []byte
	held           int      // bytes of a part of a value, at the start of in
	out, ready     []uint32 // ready is what is left of out
	pending        uint64   // its low count bits wait for a word
	count          uint
	err            error
}

func packed[V Value](r io.ReadCloser, info Info) io.ReadCloser {
	p := &packer[V]{
		r: r, width: uint(info.Width), claimed: uint(info.Bits),
		in: word.Aligned[byte](packBatch * info.Width / 8), out: make([]uint32, 2*packBatch+1),
	}
	return units.WithCloser(units.Reader(4, p.fill), r)
}

func (p *packer[V]) fill(dst []byte) (int, error) {
	for len(p.ready) == 0 {
		if p.err != nil {
			return 0, p.err
		}
		var n int
		n, p.err = units.ReadAtLeast(p.r, p.in[p.held:], 1)
		n += p.held
		values := word.Cast[V](p.in[:n])
		p.join(values)
		p.held = copy(p.in, p.in[len(values)*int(p.width/8):n])
	}
	n := copy(word.Cast[uint32](dst), p.ready)
	p.ready = p.ready[n:]
	return 4 * n, nil
}

func (p *packer[V]) join(values []V) {
	pending, count, out, n := p.pending, p.count, p.out, 0
	push := func(v uint64, size uint) {
		pending = pending<<(size&63) | v
		count += size
		out[n] = uint32(pending >> (count & 31))
		n += int(count >> 5)
		count &= 31
	}
	for _, value := range values {
		v := uint64(value) >> ((p.width - p.claimed) & 63)
		if p.claimed > 32 {
			push(v>>32, p.claimed-32)
			push(v&(1<<32-1), 32)
		} else {
			push(v, p.claimed)
		}
	}
	p.pending, p.count, p.ready = pending, count, out[:n]
}
