package external

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"sync"
	"time"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external/internal/archive"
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

// A reopener returns the bytes of a source again, after a run.
type reopener func() (io.ReadCloser, error)

// reopenerOf gives all of a file. Of a stream it takes what comes soon, and only once.
func reopenerOf(open opener, access generators.Access) reopener {
	if access == generators.Stored {
		return func() (io.ReadCloser, error) { return open(context.Background()) }
	}
	start := sync.OnceValues(func() ([]byte, error) {
		ctx, cancel := context.WithTimeout(context.Background(), doubtPatience)
		defer cancel()
		r, err := open(ctx)
		if err != nil {
			return nil, err
		}
		defer r.Close()
		data, _ := io.ReadAll(io.LimitReader(r, tapeBytes)) // what comes before an error will do
		return data, nil
	})
	return func() (io.ReadCloser, error) {
		data, err := start()
		return io.NopCloser(bytes.NewReader(data)), err
	}
}

// doubts reads the start of the source again, and returns the signs that it is
// not what it was taken for.
func (d *decoder) doubts(reopen reopener) []string {
	if d.symbols != nil {
		return d.symbols.Doubts
	}
	if d.unpadded != "" || d.format.Numbers {
		return sentences(cmp.Or(d.unpadded, d.doubtType()))
	}
	r, err := reopen()
	if err != nil {
		return nil
	}
	defer r.Close()
	limit := int64(searchBytes)
	if !d.direct() {
		limit /= 8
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
		if c := archive.Detect(head); c != nil {
			return []string{"The input is compressed with " + c.Name + ", and its compressed bytes were tested: leave out --input raw."}
		}
	}
	if found := signs.Repetition(io.LimitReader(data, limit), 1); found != "" {
		return []string{found}
	}
	if d.format.Shift > 0 {
		return nil // the user knows which bits vary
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
			values, err := numbers.Next()
			ready = word.Cast[byte](values)
			if err != nil {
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
	if d.floats || d.format.Shift > 0 {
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
