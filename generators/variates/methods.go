package variates

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/crush-rng/crush/generators/variates/internal/hints"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/suggest"
)

// A Method is a way to draw from a distribution.
type Method string

// The methods. Only the first four take a fixed number of uniforms, as a point
// set needs, and only the first two keep the order of the uniforms.
const (
	// Inversion takes the quantile of one uniform. It suits every distribution.
	Inversion Method = "inversion"
	// Index is the inversion of a discrete distribution by a table with an index.
	Index Method = "index"
	// Alias is Walker's table for a discrete distribution.
	Alias Method = "alias"
	// BoxMuller makes two normals of a radius and an angle.
	BoxMuller Method = "box-muller"
	// Polar is Marsaglia's form of it, with a point drawn in a disc.
	Polar Method = "polar"
	// Ziggurat is Marsaglia and Tsang's stack of boxes under the normal density.
	Ziggurat Method = "ziggurat"
	// Squeeze is [Rejection] with a squeeze, for a log-concave density.
	Squeeze Method = "rejection"
	// TDR is [TransformedRejection].
	TDR Method = "tdr"
	// Gonum builds on gonum's gamma variates, for the distributions that come of them.
	Gonum Method = "gonum"
)

// Methods returns them all.
func Methods() []Method {
	return []Method{Inversion, Index, Alias, BoxMuller, Polar, Ziggurat, Squeeze, TDR, Gonum}
}

// New returns a sampler of a distribution. The empty method stands for inversion, by
// [Index] where that is faster.
func New(l *law.Law, method Method) (*Sampler, error) {
	if l == nil || l.Name() == "" {
		return nil, errors.New("the distribution is missing: law.Parse makes one")
	}
	if method == "" {
		// A long table costs more than it saves, if the quantile is cheap anyway.
		if !hints.Of(l).CheapQuantile || l.UpperQuantile(negligible)-l.Quantile(negligible) < 1<<16 {
			if m, err := tabled(l, Index); err == nil {
				return m, nil
			}
		}
		method = Inversion
	}
	if !slices.Contains(Methods(), method) {
		var names []string
		for _, m := range Methods() {
			names = append(names, string(m))
		}
		return nil, suggest.Unknown("method", string(method), names)
	}
	m, err := build(l, method)
	if err != nil {
		return nil, fmt.Errorf("method %s does not suit %s: %w", method, l.Name(), err)
	}
	return m, nil
}

func build(l *law.Law, method Method) (*Sampler, error) {
	switch {
	case method == Inversion:
		return inversion(l), nil
	case method == Index || method == Alias:
		return tabled(l, method)
	case l.Discrete():
		return nil, errors.New("a discrete distribution takes inversion, index or alias")
	case method == Squeeze:
		return logConcaveRejection(l)
	case method == TDR:
		low, high := l.Support()
		return TransformedRejection(l.Prob, low, high, spreadQuantiles(l))
	case method == Gonum && hints.Of(l).Draw == nil:
		return nil, errors.New("it is for the distributions that are derived from the gamma")
	case method == Gonum:
		return guarded(hints.Of(l).Draw), nil
	}
	if a := args.Split(l.Name()); a.Name != "normal" || a.Has("from") || a.Has("to") {
		return nil, errors.New("it is for the normal distribution, without from or to")
	}
	standard, uniforms := boxMuller, 2
	switch method {
	case Polar:
		standard, uniforms = polar, Varies
	case Ziggurat:
		standard, uniforms = newZiggurat().draw, Varies
	}
	mean, sd := l.Moments().Mean, math.Sqrt(l.Moments().Variance)
	return single(uniforms, func(s *Stream) float64 { return mean + float64(sd*standard(s)) }), nil
}

// guarded returns a sampler that cannot hang in a loop of gonum's.
func guarded(draw func(rand.Source) float64) *Sampler {
	g := &guard{}
	return single(Varies, func(s *Stream) float64 {
		g.stream, g.tries = s, 0
		return draw(g)
	})
}

// A guard stands between a stream and a loop that has no bound. Once the stream
// has stopped it gives numbers of its own, which end the loop and are thrown away.
type guard struct {
	stream *Stream
	tries  int
	escape rand.PCG
}

func (g *guard) Uint64() uint64 {
	if g.tries++; g.stream.mayTry(g.tries) {
		return g.stream.Uint64()
	}
	return g.escape.Uint64()
}
