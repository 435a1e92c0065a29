package external

import (
	"cmp"
	"context"
	"io"
	"time"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external/internal/signs"
	"github.com/crush-rng/crush/internal/machine/word"
)

const (
	// doubtPatience is how long a pipe or a command may take to give the bytes
	// that doubts look at.
	doubtPatience = time.Second
	// searchBytes is how far into a file its start is looked for again.
	searchBytes = 256 << 20
)

// doubts reads the start of the source again, and returns the signs that it is
// not what it was taken for.
func (d *decoder) doubts(open opener, access generators.Access) []string {
	if d.symbols != nil {
		return d.symbols.Doubts
	}
	if d.unpadded != "" || d.format.Numbers {
		return sentences(cmp.Or(d.unpadded, d.doubtType()))
	}
	ctx, cancel := context.WithTimeout(context.Background(), doubtPatience)
	defer cancel()
	limit := int64(searchBytes)
	if access == generators.Stored {
		ctx = context.WithoutCancel(ctx)
	}
	if !d.direct() {
		limit /= 8
	}
	r, err := open(ctx)
	if err != nil {
		return nil
	}
	defer r.Close()
	if access != generators.Stored {
		r, limit = io.NopCloser(io.LimitReader(r, tapeBytes)), tapeBytes
	}
	if d.feed != nil {
		return d.doubtNumbers(r, limit)
	}
	data := d.unpack(r)
	// What comes before an error is evidence all the same.
	head, _, _ := peek(&data, tapeBytes)
	if d.digits == nil {
		if found := signs.Altered(head); found != "" {
			return []string{found}
		}
		if isGzip(head) && !d.gzip {
			return []string{"The input is gzipped, and its compressed bytes were tested: leave out --input raw."}
		}
	}
	if found := signs.Repetition(io.LimitReader(data, limit), 1); found != "" {
		return []string{found}
	}
	if d.kind == bitsKind {
		return sentences(signs.ConstantInBits(head))
	}
	return sentences(signs.ConstantInBytes(head, d.raw.width, d.raw.bits, d.raw.bigEndian))
}

func (d *decoder) doubtNumbers(r io.Reader, limit int64) []string {
	// The numbers as they are written, since a dither hides their repeats.
	numbers, err := d.feed(d.unpack(r))
	if err != nil {
		return nil
	}
	var ready []byte
	var data io.Reader = readerFunc(func(p []byte) (int, error) {
		if len(ready) == 0 {
			values, err := numbers.next()
			if ready = word.Cast[byte](values); err != nil {
				return 0, err
			}
		}
		n := copy(p, ready)
		ready = ready[n:]
		return n, nil
	})
	head, _, _ := peek(&data, tapeBytes)
	if found := signs.Repetition(io.LimitReader(data, 2*limit), 8); found != "" {
		return []string{found}
	}
	if d.floats {
		return nil
	}
	values := word.Cast[uint64](head)
	if d.scale.LowBits {
		if found := signs.ConstantInValues(values, d.bits); found != "" {
			return []string{found}
		}
	}
	return sentences(signs.Narrower(values, d.scale))
}

func sentences(found string) []string {
	if found == "" {
		return nil
	}
	return []string{found}
}
