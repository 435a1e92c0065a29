package suites

import (
	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/tests/stream"
)

// Stream returns the battery that reads a source once, judges it at 1 KiB, 2 KiB,
// 4 KiB and so on, and stops at the first failure. Its tests are [stream.Monitors],
// which a later release may improve.
func Stream() *battery.Battery {
	return &battery.Battery{
		Name: "stream", Summary: "how soon a source breaks, and in what way",
		DefaultBytes: 1 << 30, Width: 32, Monitors: stream.Monitors(),
	}
}
