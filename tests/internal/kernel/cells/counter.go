package cells

import (
	"context"

	"github.com/crush-rng/crush/internal/machine/mem"
)

// MaxCount is the most that a cell of a [Counter] holds.
const MaxCount = 1<<40 - 1

const (
	// directCells is the most that are counted as their hits come.
	directCells = 1 << 20
	// A zone is as many cells as the first cache holds.
	zoneBits  = 15
	zoneCells = 1 << zoneBits
	// queueHits is how many hits wait for a zone, to share the cost of fetching it.
	queueHits = 1 << 13
)

// A Counter counts the hits in each cell. It keeps the low byte of each count in
// a table of its own, as a smaller table stays in a faster cache. If even that is
// too large, hits wait in a queue for their zone of the table.
type Counter struct {
	low    []uint8
	high   []uint32
	queues []uint16
	next   []uint32 // where each zone's next hit goes in queues
}

func zones(n int) int {
	if n <= directCells {
		return 0
	}
	return (n + zoneCells - 1) / zoneCells
}

// CounterBytes is the memory of a Counter of n cells.
func CounterBytes(n int) int64 { return 5*int64(n) + 2*queueHits*int64(zones(n)) }

// NewCounter returns a Counter of n cells. Clear it before use.
func NewCounter(ctx context.Context, n int) *Counter {
	return &Counter{
		low: mem.Dirty[uint8](ctx, n), high: mem.Dirty[uint32](ctx, n),
		queues: mem.Dirty[uint16](ctx, zones(n)*queueHits), next: make([]uint32, zones(n)),
	}
}

// queueStart staggers the queues by cache lines. They fill at the same rate, and
// would otherwise all write to the same sets of the cache.
func queueStart(zone int) uint32 { return uint32(zone*queueHits + zone%64*32) }

// Clear sets every count to zero.
func (c *Counter) Clear() {
	clear(c.low)
	clear(c.high)
	for zone := range c.next {
		c.next[zone] = queueStart(zone)
	}
}

// Add counts a hit in each of the given cells, which must exist.
func (c *Counter) Add(hits []uint64) {
	if len(c.next) == 0 {
		countHits(c.low, c.high, hits)
		return
	}
	for len(hits) > 0 {
		n := enqueue(c.queues, c.next, hits)
		if zone := int(hits[n-1] / zoneCells); c.next[zone]%queueHits == 0 {
			c.drain(zone)
		}
		hits = hits[n:]
	}
}

// enqueueGo queues hits until one fills its queue, and returns how many it queued.
func enqueueGo(queues []uint16, next []uint32, hits []uint64) int {
	for i, cell := range hits {
		cursor := &next[cell/zoneCells]
		place := *cursor
		queues[place], *cursor = uint16(cell%zoneCells), place+1
		if (place+1)%queueHits == 0 {
			return i + 1
		}
	}
	return len(hits)
}

func (c *Counter) drain(zone int) {
	countQueue(c.low[zone*zoneCells:], c.high[zone*zoneCells:], c.queues[queueStart(zone):c.next[zone]])
	c.next[zone] = queueStart(zone)
}

func countGo[Cell uint16 | uint64](low []uint8, high []uint32, hits []Cell) {
	for _, cell := range hits {
		n := low[cell] + 1
		low[cell] = n
		if n == 0 {
			high[cell]++
		}
	}
}

// Counts returns a function that gives the hits in a cell, until the next Add.
func (c *Counter) Counts() func(cell int) int64 {
	for zone := range c.next {
		c.drain(zone)
	}
	return func(cell int) int64 { return int64(c.high[cell])<<8 | int64(c.low[cell]) }
}
