package tally

import (
	"math/bits"

	"github.com/crush-rng/crush/tests/internal/kernel/radix"
)

// Sizes in bytes.
const (
	KiB = 1 << 10
	MiB = 1 << 20
)

// PieceWords is the most that a tally is shown at a time.
const PieceWords = 64 * KiB / 4

// RunPieces are taken or left together, which pays for bringing a table into the cache.
const RunPieces = 4

// A Pace chooses the pieces of the stream that a costly monitor sees. The choice
// never depends on the data, so it leaves every null distribution as it is.
type Pace struct {
	// Whole is how many bytes are all seen. From there the share halves twice each
	// time that the stream grows eightfold, until it is one piece in Sparsest.
	Whole, Sparsest int64
	Bytes           int64
	pieces          uint64
}

// State lists the state to a codec.
func (p *Pace) State(codec *Codec) {
	Numbers(codec, &p.Bytes)
	Numbers(codec, &p.pieces)
}

// Takes reports whether the next piece is to be seen.
func (p *Pace) Takes(words []uint32) bool {
	oneIn := min(1<<((2*bits.Len64(uint64(p.Bytes/p.Whole))+1)/3), p.Sparsest)
	p.Bytes += 4 * int64(len(words))
	// Multiples of the golden ratio spread evenly, yet keep step with no period.
	share, _ := bits.Mul64(p.pieces/RunPieces*radix.Scramble, uint64(oneIn))
	p.pieces++
	return share == 0
}

// DenseBytes is how much of a stream the dense monitors take at their full rate.
const DenseBytes = 16 << 30

// DensePace returns that of the dense monitors.
func DensePace() Pace { return Pace{Whole: DenseBytes, Sparsest: 64} }

// DenseName marks the name of a statistic that has a sparser twin.
func DenseName(name string, dense bool) string {
	if dense {
		return name + " dense"
	}
	return name
}

// Grown returns the size of a search on a stream of so many bytes. The size is least at
// 1 MiB, and doubles each time that the stream grows 2^slowness times, up to most.
func Grown(bytes int64, least, most, slowness int) int {
	return min(least<<(max(bits.Len64(uint64(bytes/MiB))-1, 0)/slowness), most)
}
