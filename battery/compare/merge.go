package compare

import (
	"errors"
	"slices"

	"github.com/crush-rng/crush/battery"
)

// Merge joins the comparisons of shards, in any order. If shards are missing, its
// Stopped field names them. A part that does not belong gives a
// [battery.MergeError]. A lone comparison that is no shard is returned as it is.
func Merge(parts ...*Comparison) (*Comparison, error) {
	if len(parts) == 0 || slices.Contains(parts, nil) {
		return nil, errors.New("there is no comparison to merge")
	}
	first := parts[0]
	if len(parts) == 1 && first.Shard.Count == 0 {
		return first, nil
	}
	whole := &Comparison{Version: first.Version, Command: first.Command, Batteries: first.Batteries, Ranked: first.Ranked, Invalid: first.Invalid}
	for i, part := range parts {
		if !slices.EqualFunc(first.Rows, part.Rows, func(a, b Row) bool { return len(a.Results) == len(b.Results) }) {
			return nil, &battery.MergeError{Part: i}
		}
		whole.Elapsed += part.Elapsed
	}
	for i := range first.Rows {
		row, err := mergeRow(parts, i)
		if err != nil {
			return nil, err
		}
		whole.Rows = append(whole.Rows, row)
	}
	whole.conclude()
	return whole, nil
}

func mergeRow(parts []*Comparison, i int) (Row, error) {
	examiner := slices.IndexFunc(parts, func(part *Comparison) bool { return examines(part.Shard, i) })
	row := parts[max(examiner, 0)].Rows[i]
	row.Results = slices.Clone(row.Results)
	for column := range row.Results {
		var pieces []*battery.Result
		for _, part := range parts {
			pieces = append(pieces, part.Rows[i].Results[column])
		}
		var err error
		if row.Results[column], err = battery.Merge(pieces...); err != nil {
			return Row{}, err
		}
	}
	return row, nil
}
