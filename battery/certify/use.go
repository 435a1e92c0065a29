package certify

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// A Use is what a source is certified for: so many values from each of so many streams.
type Use struct {
	// Draws is the values from each stream, by default 2^50. It is a whole number, and a
	// float64 as it may pass 2^64.
	Draws float64
	// Parallel is the number of streams, by default 8.
	Parallel int64
}

const defaultDraws, defaultParallel = 1 << 50, 8

const maxDraws, maxParallel = 0x1p1000, 1 << 53

func (u Use) orDefault() Use {
	return Use{cmp.Or(u.Draws, defaultDraws), cmp.Or(u.Parallel, defaultParallel)}
}

func (u Use) check() error {
	switch {
	case !(u.Draws >= 1 && u.Draws <= maxDraws) || u.Draws != math.Trunc(u.Draws):
		return fmt.Errorf("the draws must be a whole number from 1 to 2^1000, not %g", u.Draws)
	case u.Parallel < 1 || u.Parallel > maxParallel:
		return fmt.Errorf("the parallel streams must be from 1 to 2^53, not %d", u.Parallel)
	}
	return nil
}

// DrawsLog2 returns the binary logarithm of Draws.
func (u Use) DrawsLog2() Count { return countOf(u.Draws) }

// ParallelLog2 returns the binary logarithm of Parallel.
func (u Use) ParallelLog2() Count { return countOf(float64(u.Parallel)) }

func (u Use) total() Count { return u.DrawsLog2() + u.ParallelLog2() }

// String words the use, as in "2^50 values from each of 8 streams".
func (u Use) String() string { return fromStreams(u.DrawsLog2(), u.ParallelLog2()) }

func fromStreams(draws, streams Count) string {
	if streams < 1 {
		return draws.of("value") + " from one stream"
	}
	return draws.of("value") + " from each of " + streams.of("stream")
}

type useJSON struct {
	Draws     string `json:"draws"`
	DrawsLog2 Count  `json:"draws_log2"`
	Parallel  int64  `json:"parallel"`
}

// MarshalJSON writes the draws as a string, as they may pass 2^53.
func (u Use) MarshalJSON() ([]byte, error) {
	if err := u.check(); err != nil {
		return nil, err
	}
	return json.Marshal(useJSON{big.NewFloat(u.Draws).Text('f', 0), u.DrawsLog2(), u.Parallel})
}

// UnmarshalJSON reads what MarshalJSON writes.
func (u *Use) UnmarshalJSON(data []byte) error {
	var in useJSON
	if err := json.Unmarshal(data, &in); err != nil {
		return err
	}
	draws, err := strconv.ParseFloat(in.Draws, 64)
	*u = Use{draws, in.Parallel}
	return cmp.Or(err, u.check())
}
