package battery

import (
	"context"
	"io"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/guard"
	"github.com/crush-rng/crush/internal/machine/spare"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/tests"
)

// A stream is an open source, read by one test at a time.
type stream struct {
	in    *tests.Input
	meter *meter
	// words is the length of a file, or -1 if it is not known.
	words int64
	// follows is set if the source gave data before this stream began.
	follows bool
	// lender offers idle workers their own copy of the stream. It may be nil.
	lender spare.Lender
}

func newStream(ctx context.Context, r io.Reader, info generators.Info) *stream {
	s := &stream{meter: &meter{r: r}, words: -1}
	s.in = tests.NewInput(ctx, s.meter)
	if info.Access == generators.Stored {
		s.words = info.Size / 4
	}
	return s
}

// open gives a stream of the source to use, and closes it afterwards.
func (r *runner) open(ctx context.Context, seed uint64, use func(*stream) error) error {
	return guard.Call(plain.Source(r.values.Name), func() error {
		words, err := r.words.Open(ctx, seed)
		if err != nil {
			return err
		}
		defer words.Close()
		if r.layout == LeftAligned && r.values.Bits == 30 {
			words = filled(words)
		}
		return use(newStream(ctx, words, r.words.Info()))
	})
}

// mayHold reports whether a test is worth starting. One that reads a variable
// amount always gets its chance, as it may stop early.
func (s *stream) mayHold(needs tests.Needs) bool {
	return s.words < 0 || needs.Variable || needs.Words <= s.left()
}

// left returns the words that remain of a file, or a negative number.
func (s *stream) left() int64 { return s.words - s.in.Used() }

// lending returns a context in which a test can borrow idle workers.
func (s *stream) lending(ctx context.Context) context.Context {
	if s.lender == nil {
		return ctx
	}
	return spare.With(ctx, s.lender)
}

// A meter counts what is read, in all and for the job that is reading.
type meter struct {
	r     io.Reader
	bytes int64
	job   *job
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	m.bytes += int64(n)
	if m.job != nil {
		m.job.read.Add(int64(n))
	}
	return n, err
}
