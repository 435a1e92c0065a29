//go:build unix

// Package cputime measures the processor time of the process, for benchmarks.
package cputime

import (
	"time"

	"golang.org/x/sys/unix"
)

// Used returns the user and system time so far, with that of the children that have ended.
func Used() (used time.Duration) {
	for _, who := range []int{unix.RUSAGE_SELF, unix.RUSAGE_CHILDREN} {
		var usage unix.Rusage
		_ = unix.Getrusage(who, &usage) // it fails only on a bad argument
		used += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	return used
}
