package points

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/cells"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// A throw is a way of turning words into points, each in one of some equally
// likely cells. The tests that count hits, collisions or spacings share them.
type throw struct {
	points, words int64
	// lastCell is the number of cells less one, as there may be 2^64.
	lastCell uint64
	// letters is not zero if the points are the overlapping tuples of a circular
	// string. It is the size of the alphabet, and length that of a tuple.
	letters uint64
	length  int
	// wordBits is the Bits of a string of bits, and zero for any other throw.
	wordBits int
	// uneven bounds the relative variance of the cells' chances, which the finite
	// number of bits in a word can keep from being quite equal.
	uneven float64
	// nanos is the time for each word.
	nanos float64
	// reader makes the buffers of one worker.
	reader func() cellReader
}

// A cellReader reads one sample, and gives the cells of its points to use, a
// batch at a time.
type cellReader func(in *tests.Input, use func(hits []uint64)) error

// cellBatch is the most cells in a batch.
const cellBatch = 1024

func (t throw) cells() float64 { return float64(t.lastCell) + 1 }

// density is the mean number of points in a cell.
func (t throw) density() float64 { return float64(t.points) / t.cells() }

// cost returns the cost of a test that spends the given time on each point.
func (t throw) cost(memory int64, pointNanos float64) kit.Cost {
	words := float64(t.words)
	return kit.Cost{Words: words, Memory: memory, Nanos: t.nanos + pointNanos*float64(t.points)/words}
}

// checkEven refuses a throw whose cells are so uneven as to move a statistic by a
// tenth of its standard deviation. Sensitivity is the move for a relative variance of 1.
func (t throw) checkEven(sensitivity float64) error {
	if t.uneven*sensitivity > 0.1 {
		return kit.Refuse("Drop", "leaves too few bits for the cells to be equally likely in so large a sample")
	}
	return nil
}

// checkPoints checks the size of a sample of tuples of the given length. Overlapping
// tuples need a circle long enough that few of them share a letter.
func checkPoints(points int64, length int, overlap bool) error {
	least := int64(8)
	if overlap {
		least = 4 * int64(length)
	}
	return kit.Within("Points", points, least, cells.MaxCount)
}

// cubeThrow cuts the unit cube into side^dims cells. A point's coordinates are
// dims successive words, the first being the most significant.
func cubeThrow(reps int, points int64, drop int, side int64, dims int, overlap bool) (throw, error) {
	leastDims := 1
	if overlap {
		leastDims = 2
	}
	if err := cmp.Or(kit.Common(reps, drop), kit.Within("Dims", dims, leastDims, 64), checkPoints(points, dims, overlap)); err != nil {
		return throw{}, err
	}
	values := int64(1) << (32 - drop)
	if err := kit.Within("Cells", side, 2, values); err != nil {
		return throw{}, err
	}
	last := new(big.Int).Exp(big.NewInt(side), big.NewInt(int64(dims)), nil)
	if !last.Sub(last, big.NewInt(1)).IsUint64() {
		return throw{}, kit.Refuse("Dims", fmt.Sprintf("is too large: %d^%d is more than 2^64 cells", side, dims))
	}
	t := throw{points: points, words: points * int64(dims), lastCell: last.Uint64(), length: dims, nanos: 0.25}
	if overlap {
		t.words, t.letters = points, uint64(side)
	}
	if values%side == 0 {
		field := kit.Field{Drop: drop, Bits: bits.TrailingZeros64(uint64(side))}
		w := bitWindows{field: field, bits: t.words * int64(field.Bits), width: dims * field.Bits, stride: dims * field.Bits}
		if overlap {
			w.stride = field.Bits
		}
		t.reader = w.reader
		if dims == 2 && !overlap {
			t.reader = func() cellReader {
				return tupleReader(points, 2, func(hits []uint64, words []uint32) { cells.Pairs(hits, words, drop, field.Bits) })
			}
		}
		return t, nil
	}
	step := float64(side) / float64(values)
	t.uneven, t.nanos = math.Expm1(float64(dims)*step*step/4), 1
	cube := oddCube{points, drop, uint64(side), dims}
	t.reader = cube.reader
	if overlap {
		t.reader = cube.overlapReader
	}
	return t, nil
}

// An oddCube is a cube whose side is not a power of two.
type oddCube struct {
	points int64
	drop   int
	side   uint64
	dims   int
}

func (c oddCube) coordinate(w uint32) uint64 { return uint64(w<<(c.drop&31)) * c.side >> 32 }

func (c oddCube) reader() cellReader {
	return tupleReader(c.points, c.dims, func(hits []uint64, words []uint32) {
		for i := range hits {
			var cell uint64
			for _, w := range words[i*c.dims:][:c.dims] {
				cell = cell*c.side + c.coordinate(w)
			}
			hits[i] = cell
		}
	})
}

func (c oddCube) overlapReader() cellReader {
	weight := uint64(1) // of the first coordinate
	for range c.dims - 1 {
		weight *= c.side
	}
	// slide returns the cells of all the tuples in words.
	slide := func(hits []uint64, words []uint32) []uint64 {
		var cell uint64
		for _, w := range words[:c.dims-1] {
			cell = cell*c.side + c.coordinate(w)
		}
		for i, w := range words[c.dims-1:] {
			cell = cell*c.side + c.coordinate(w)
			hits = append(hits, cell)
			cell -= weight * c.coordinate(words[i])
		}
		return hits
	}
	shared := c.dims - 1
	hits, seam := make([]uint64, 0, cellBatch), make([]uint32, 2*shared)
	return func(in *tests.Input, use func([]uint64)) error {
		words, err := in.Peek(c.dims)
		copy(seam[shared:], words)
		for left := c.points - int64(shared); left > 0 && err == nil; {
			n := int(min(left, int64(len(words)-shared), cellBatch))
			use(slide(hits, words[:n+shared]))
			in.Discard(n)
			left -= int64(n)
			words, err = in.Peek(shared + int(min(left, 1)))
		}
		if err != nil {
			return err
		}
		copy(seam[:shared], words)
		in.Discard(shared)
		use(slide(hits, seam))
		return nil
	}
}

// tupleReader reads points of size words each, whose cells come from number.
func tupleReader(points int64, size int, number func(hits []uint64, words []uint32)) cellReader {
	// Whole groups of tuples suit the vector kernels.
	const group = 32
	hits := make([]uint64, cellBatch)
	return func(in *tests.Input, use func([]uint64)) error {
		batches := func(words []uint32) {
			for len(words) > 0 {
				n := min(len(words)/size, len(hits))
				number(hits[:n], words)
				use(hits[:n])
				words = words[n*size:]
			}
		}
		if err := kit.SharedRecords(in, points/group, group*size, batches); err != nil {
			return err
		}
		return kit.SharedRecords(in, points%group, size, batches)
	}
}

// orderThrow has a cell for each ordering of dims successive words.
func orderThrow(reps int, points int64, drop, dims int) (throw, error) {
	if err := cmp.Or(kit.Common(reps, drop), kit.Within("Dims", dims, 2, cells.MaxOrdered), checkPoints(points, dims, false)); err != nil {
		return throw{}, err
	}
	orderings := new(big.Int).MulRange(1, int64(dims)).Uint64()
	// Equal words favour some orderings.
	tie := math.Ldexp(float64(dims*(dims-1)/2), drop-32)
	return throw{
		points: points, words: points * int64(dims), lastCell: orderings - 1, length: dims, uneven: tie * tie, nanos: 0.3 + float64(dims)/30,
		reader: func() cellReader {
			return tupleReader(points, dims, func(hits []uint64, words []uint32) { cells.Orderings(hits, words, dims, drop) })
		},
	}, nil
}

// bitThrow has a cell for each string of length bits.
func bitThrow(reps int, points int64, field kit.Field, length int, overlap bool) (throw, error) {
	t := throw{points: points, length: length, wordBits: field.Bits, nanos: 0.3}
	w := bitWindows{field: field, bits: points * int64(length), width: length, stride: length}
	leastLength := 1
	if overlap {
		t.letters, w.bits, w.stride, leastLength = 2, points, 1, 2
	}
	if err := cmp.Or(
		kit.CommonBits(reps, field.Drop, field.Bits), kit.Within("Length", length, leastLength, 64), checkPoints(points, length, overlap),
	); err != nil {
		return throw{}, err
	}
	t.words, t.lastCell, t.reader = field.Words(w.bits), math.MaxUint64>>(64-length), w.reader
	return t, nil
}
