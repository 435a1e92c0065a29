// Package version finds the version of crush in the running binary.
package version

import (
	"runtime/debug"
	"sync"
)

const (
	module    = "github.com/crush-rng/crush"
	unstamped = "devel"
)

// String returns the module's version as the Go toolchain stamped it, or "devel".
func String() string { return stamped() }

var stamped = sync.OnceValue(func() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
			if m.Path == module && m.Version != "" && m.Version != "(devel)" {
				return m.Version
			}
		}
	}
	return unstamped
})
