package monitor

import "github.com/crush-rng/crush/tests"

// idle is the tally of a monitor that does not apply to values of some size.
type idle struct{}

func (idle) Observe([]uint32)              {}
func (idle) Statistics() []tests.Statistic { return nil }
func (idle) state(*codec)                  {}
