package compare

import (
	"strconv"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/pattern"
)

// releaseStreams matches the words in which release e008228 told of interleaved
// streams. Its results have no field for them.
var releaseStreams = pattern.Lazy(`(\d+) streams split by (\w+)`)

// migrateRelease returns r, or a copy with the Interleave and Split that it lacks.
func migrateRelease(r *battery.Result) *battery.Result {
	match := releaseStreams().FindStringSubmatch(r.Reading)
	if r.Interleave > 0 || match == nil {
		return r
	}
	migrated := *r
	var err error
	migrated.Interleave, err = strconv.Atoi(match[1])
	if err != nil || migrated.Split.UnmarshalText([]byte(match[2])) != nil {
		return r
	}
	return &migrated
}
