package input

import (
	"context"

	"github.com/cespare/xxhash/v2"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/word"
)

// headWords is how much tells the output of one generator from another's.
const headWords = 4096

// Content is what can be learnt of a source's output before a run.
type Content struct {
	// Sum is a checksum of it, or 0 if the source cannot give the same twice.
	Sum uint64
	// Partial is set if words past those in the Sum may change while it stays the
	// same. Only a run that reads them can tell.
	Partial bool
}

// Content reads a file up to so many words, and the start of any other source that
// can be read again. A source that breaks is summed as far as it came.
func (w *Words) Content(ctx context.Context, seed uint64, reach int64) Content {
	sum := func(words int64) uint64 {
		h := xxhash.New()
		_ = w.With(ctx, seed, func(s *Stream) error { // the run meets any error again
			return s.In.Records(words, 1, func(block []uint32) { _, _ = h.Write(word.Cast[byte](block)) })
		})
		return h.Sum64()
	}
	access := w.Values.Access
	switch {
	case w.unspooled != nil:
		return w.unspooled.Content(ctx, seed, reach)
	case access == generators.Once:
		return Content{Partial: true}
	case access == generators.Stored || w.piped:
		return Content{Sum: sum(reach)}
	case access == generators.Seeded && !w.Values.Opaque:
		return Content{Sum: sum(headWords)}
	}
	first := sum(headWords)
	if sum(headWords) != first {
		return Content{}
	}
	return Content{Sum: first, Partial: access == generators.Restartable}
}
