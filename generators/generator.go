package generators

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/crush-rng/crush/internal/machine/word"
)

// A Generator is one stream of an [Entry], for a program to draw from. It is a
// math/rand/v2 Source and an [io.Reader], and all its methods take from the same
// stream. It comes from [Entry.New] or [Entry.Stream]. The zero Generator has no
// stream: its methods return an error, or 0 if they have none to return. A Generator
// is not safe for concurrent use.
type Generator struct {
	entry  Entry
	engine Engine
	buffer []byte
	ready  []byte // the end of buffer, made but not yet taken
}

// aheadBytes is how much a Generator makes at a time for its small reads.
const aheadBytes = 512

var errNotStarted = errors.New("the generator did not come from Entry.New")

// New returns the stream that a seed gives.
func (e *Entry) New(seed uint64) (*Generator, error) {
	engine, err := e.start(seed)
	if err != nil {
		return nil, err
	}
	return &Generator{entry: *e, engine: engine, buffer: word.Aligned[byte](aheadBytes)}, nil
}

// Stream returns one of the generator's standard streams, at the start of one of
// its substreams. Both count from 0, and stream 0 is what [Entry.New] gives. It
// refuses numbers that would make streams or substreams overlap.
func (e *Entry) Stream(seed, stream, substream uint64) (*Generator, error) {
	distance, within := new(big.Int).SetUint64(stream), new(big.Int).SetUint64(substream)
	switch {
	case e.StreamLog2 <= 0:
		return nil, fmt.Errorf("%s has no standard streams", e.Name)
	case !e.hasStreams(float64(stream) + 1):
		return nil, fmt.Errorf("stream %d does not fit in the period of %s", stream, e.Name)
	case substream > 0 && e.SubstreamLog2 <= 0:
		return nil, fmt.Errorf("%s has no standard substreams", e.Name)
	case within.BitLen() > e.StreamLog2-e.SubstreamLog2:
		return nil, fmt.Errorf("a stream of %s has 2^%d substreams, so none is number %d", e.Name, e.StreamLog2-e.SubstreamLog2, substream)
	}
	g, err := e.New(seed)
	if err != nil {
		return nil, err
	}
	distance.Lsh(distance, uint(e.StreamLog2)).Add(distance, within.Lsh(within, uint(e.SubstreamLog2)))
	// A generator with standard streams has a small state, so the jump is brief.
	if err := g.Jump(context.Background(), distance); err != nil {
		return nil, err
	}
	return g, nil
}

func (g *Generator) refill() {
	g.engine.Fill(word.Cast[uint32](g.buffer))
	g.ready = g.buffer
}

// Read fills p with the next values, little-endian, as [Entry.Open] gives them.
func (g *Generator) Read(p []byte) (int, error) {
	if g.engine == nil {
		return 0, errNotStarted
	}
	for rest := p; ; {
		n := copy(rest, g.ready)
		rest, g.ready = rest[n:], g.ready[n:]
		switch {
		case len(rest) == 0:
			return len(p), nil
		case len(rest) < aheadBytes:
			g.refill()
		default:
			whole := len(rest) &^ 7
			g.engine.Fill(word.Cast[uint32](rest[:whole]))
			rest = rest[whole:]
		}
	}
}

// takeAcross returns the next size bytes as a number, even across the end of the buffer.
func (g *Generator) takeAcross(size int) (v uint64) {
	if g.engine == nil {
		return 0
	}
	for i := range size {
		if len(g.ready) == 0 {
			g.refill()
		}
		v |= uint64(g.ready[0]) << (8 * i)
		g.ready = g.ready[1:]
	}
	return v
}

// Next returns the next value, which has the entry's Width.
func (g *Generator) Next() uint64 {
	size := g.entry.Width / 8
	if len(g.ready) < 8 {
		return g.takeAcross(size)
	}
	v := binary.LittleEndian.Uint64(g.ready)
	g.ready = g.ready[size:]
	return v & (math.MaxUint64 >> (64 - g.entry.Width))
}

// Uint64 returns 64 claimed bits. A generator with fewer in a value takes as many
// values as it needs, and puts the first lowest. It drops the low bits of the last
// that do not fit.
func (g *Generator) Uint64() uint64 {
	width, claimed := g.entry.Width, g.entry.Bits
	if claimed == width {
		if len(g.ready) < 8 {
			return g.takeAcross(8)
		}
		v := binary.LittleEndian.Uint64(g.ready)
		g.ready = g.ready[8:]
		return v
	}
	var v uint64
	for filled := 0; filled < 64; filled += claimed {
		v |= g.Next() >> (width - min(claimed, 64-filled)) << filled
	}
	return v
}

// Jump skips n values, in time that grows as the logarithm of n. That is long only
// for a family member with a very large state, which gives up when ctx ends. If the
// generator has no way to jump, the error is [ErrCannotJump]. After any error, the
// stream is where it was.
func (g *Generator) Jump(ctx context.Context, n *big.Int) error {
	jumper, ok := g.engine.(Jumper)
	switch {
	case g.engine == nil:
		return errNotStarted
	case !ok:
		return fmt.Errorf("%s %w", g.entry.Name, ErrCannotJump)
	case n == nil || n.Sign() < 0:
		return fmt.Errorf("the length of a jump is %v, and must be 0 or more", n)
	}
	size := big.NewInt(int64(g.entry.Width / 8))
	pastBuffer := new(big.Int).Mul(n, size)
	if pastBuffer.Sub(pastBuffer, big.NewInt(int64(len(g.ready)))); pastBuffer.Sign() <= 0 {
		g.ready = g.ready[len(g.ready)+int(pastBuffer.Int64()):]
		return nil
	}
	// A read may have stopped inside a value, and the jump then ends inside one.
	values, inside := pastBuffer.DivMod(pastBuffer, size, new(big.Int))
	if err := jumper.Jump(ctx, values); err != nil {
		return err
	}
	g.refill()
	g.ready = g.ready[inside.Int64():]
	return nil
}
