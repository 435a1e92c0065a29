package battery

import (
	"fmt"
	"strconv"
	"strings"
)

// maxShards bounds the number of shards.
const maxShards = 100_000

// A Shard is part Index of Count, from 1. The zero Shard is all of the work.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
	// Of is set in a result. It is the same in all the shards of the same work.
	Of string `json:"of"`
}

// ParseShard reads a shard such as "2/8".
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(first)
	count, countErr := strconv.Atoi(second)
	if indexErr != nil || countErr != nil || count == 0 {
		return Shard{}, fmt.Errorf("%q is not a shard such as 2/8", text)
	}
	s := Shard{Index: index, Count: count}
	return s, s.check()
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

func (s Shard) check() error {
	switch {
	case s.Index == 0 && s.Count == 0:
	case s.Count < 1 || s.Count > maxShards:
		return fmt.Errorf("there can be from 1 to %d shards, not %d", maxShards, s.Count)
	case s.Index < 1 || s.Index > s.Count:
		return fmt.Errorf("there is no shard %d: they count from 1 to %d", s.Index, s.Count)
	}
	return nil
}
