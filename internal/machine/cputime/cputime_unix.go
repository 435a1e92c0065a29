//go:build unix

// Package cputime measures the processor time of the process, for benchmarks.
package cputime

import (
	"time"

	"golang.org/x/sys/unix"
)

// Used returns the user and system time so far.
func Used() time.Duration {
	var usage unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_SELF, &usage) // it fails only on a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
