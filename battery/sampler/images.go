package sampler

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/crush-rng/crush/battery/internal/head"
	"github.com/crush-rng/crush/battery/sampler/internal/grid"
	"github.com/crush-rng/crush/battery/sampler/internal/near"
	"github.com/crush-rng/crush/battery/sampler/internal/uniform"
	"github.com/crush-rng/crush/battery/sampler/internal/whiten"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/io/reals"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/text/plain"
)

const (
	// batch is how many numbers are read at a time. The first batch shows their precision.
	batch = 4096
	// valueBytes is the size of a number and of its image.
	valueBytes = 8
	// mostKept bounds the numbers that are kept of a single stream.
	mostKept = 1 << 24
)

// images are a sampler's numbers mapped through the distribution function. As a source,
// their values are [uniform.Fraction]s.
type images struct {
	source    Source
	dist      *law.Law
	info      generators.Info
	transform *uniform.Transform
	// grid is that of the numbers as they were written.
	grid grid.Grid
	// batch is how many numbers a stream reads at a time. A small sample needs few.
	batch int
	// values are the first numbers, and start the images of some, for pictures.
	values []float64
	start  []uniform.Fraction

	// A source without a seed may give its numbers only once, and both the battery
	// and the tests of fit need them. So kept has the first ones, and goes on from
	// there. If it is nil, the source is opened anew each time.
	kept  *head.Head
	first reals.Reader
}

// newImages looks at the start of a source. If that cannot be read again, it keeps
// so many values for each run. Close it after use.
func newImages(ctx context.Context, l *law.Law, src Source, seed uint64, count, runs int64) (*images, error) {
	m := &images{source: src, dist: l, info: src.floats.Info(), batch: int(min(count, batch))}
	var err error
	if m.first, err = src.open(ctx, seed); err != nil {
		return nil, err
	}
	r := &mapper{images: m, ctx: ctx, numbers: m.first, buffer: make([]reals.Number, max(min(count, near.MostValues)/batch, 1)*batch)}
	r.fetch()
	values := make([]float64, len(r.ready))
	for i, n := range r.ready {
		values[i] = n.Value
	}
	m.values, values = values, values[:min(len(values), batch)]
	m.transform = uniform.New(l, src.grid(l, values))
	m.grid = m.transform.Grid
	if w, ok := m.first.(*whiten.Reader); ok {
		m.grid, m.transform.Bits, m.transform.Grain = w.Grid, w.Bits, max(w.Grain, m.transform.Grain)
	}
	preview := m.transform.Start(m.ditherSeed(seed))
	for _, x := range values {
		if f, inside := preview.Map(x); inside {
			m.start = append(m.start, f)
		} else if m.info.Access == generators.Stored {
			// The file ends here, so its size must not decide what is run.
			m.info.Access, m.info.Size = generators.Restartable, 0
		}
	}
	r.stream = m.transform.Start(m.ditherSeed(seed))
	if m.info.Access < generators.Stored {
		m.keep(ctx, units.Reader(valueBytes, r.fill), min(min(count, mostKept)*runs, mostKept))
	}
	if m.kept == nil {
		m.close()
	}
	if len(values) == 0 && errors.Is(r.err, io.EOF) {
		err = fmt.Errorf("%s gave no numbers", plain.Source(m.info.Name))
	} else if len(values) == 0 {
		err = r.err
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		m.close()
		return nil, err
	}
	return m, nil
}

func (m *images) close() {
	if m.first != nil {
		_ = m.first.Close() // it was only read
		m.first = nil
	}
}

// ditherSeed is that of the random choices within cells.
func (m *images) ditherSeed(seed uint64) uint64 {
	if m.info.Access != generators.Seeded {
		return 0
	}
	return seed
}

// keep reads the start of a single stream. If it ends there, it is like a file.
func (m *images) keep(ctx context.Context, r io.Reader, values int64) {
	// One more value shows whether the stream ends with the last that is wanted.
	m.kept = head.Keep(r, (values+1)*valueBytes)
	switch err := m.kept.Fill(ctx); {
	case errors.Is(err, io.EOF):
		m.info.Access, m.info.Size = generators.Stored, m.kept.Size()
	case err != nil:
		m.info.Access = generators.Restartable // each reader meets the error in its turn
	case m.info.Access != generators.Once:
		m.kept = nil
	}
}

// Info implements [generators.Source].
func (m *images) Info() generators.Info {
	info := m.info
	info.Doubts = nil // they are about the bits of integers
	if !m.dist.Discrete() {
		info.Reading = cmp.Or(info.Reading, "numbers") + ", with " + m.grid.String()
	}
	return info
}

// Open implements [generators.Source].
func (m *images) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	if m.kept != nil {
		return io.NopCloser(m.kept.Reader()), nil
	}
	n, err := m.source.open(ctx, seed)
	if err != nil {
		return nil, err
	}
	r := &mapper{images: m, ctx: ctx, numbers: n, stream: m.transform.Start(m.ditherSeed(seed)), buffer: make([]reals.Number, m.batch)}
	return units.WithCloser(units.Reader(valueBytes, r.fill), n), nil
}

// A mapper is one stream of images.
type mapper struct {
	*images
	ctx     context.Context
	numbers reals.Reader
	stream  *uniform.Stream
	buffer  []reals.Number
	ready   []reals.Number
	err     error
}

// fetch reads a whole batch, so that nothing depends on how a pipe cuts it.
func (r *mapper) fetch() {
	n := 0
	for n < len(r.buffer) && r.err == nil {
		var more int
		more, r.err = r.numbers.Read(r.buffer[n:])
		n += more
		r.err = cmp.Or(r.err, r.ctx.Err())
	}
	r.ready = r.buffer[:n]
}

// fill maps the next numbers. One outside the support ends the stream.
func (r *mapper) fill(p []byte) (int, error) {
	if len(r.ready) == 0 {
		r.fetch()
		if len(r.ready) == 0 {
			return 0, r.err
		}
	}
	out := word.Cast[uniform.Fraction](p)
	out = out[:min(len(out), len(r.ready))]
	for i, n := range r.ready[:len(out)] {
		var inside bool
		if out[i], inside = r.stream.Map(n.Value); !inside {
			r.ready, r.err = nil, r.outside(n)
			return i * valueBytes, nil
		}
	}
	r.ready = r.ready[len(out):]
	return len(out) * valueBytes, nil
}

// errOutside is in the error of a value outside the support.
var errOutside = errors.New("is outside the support")

func (r *mapper) outside(n reals.Number) error {
	value := strconv.FormatFloat(n.Value, 'g', -1, 64)
	return fmt.Errorf("the value %s, %s %d, %w of %s", value, r.source.placeName(), n.Place, errOutside, r.source.name(r.dist))
}

// leading is the source of the first bits of each image, which a battery reads.
type leading struct {
	images *images
	bits   int
}

// Info implements [generators.Source].
func (l leading) Info() generators.Info {
	info := l.images.Info()
	info.Width, info.Bits, info.Size = 32, l.bits, info.Size/2
	return info
}

// Open implements [generators.Source].
func (l leading) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	r, err := l.images.Open(ctx, seed)
	if err != nil {
		return nil, err
	}
	return units.Map(r, valueBytes, 4, func(dst, src []byte) {
		words := word.Cast[uint32](dst)
		for i, f := range word.Cast[uniform.Fraction](src) {
			words[i] = f.Word(l.bits)
		}
	}), nil
}
