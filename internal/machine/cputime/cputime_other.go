//go:build !unix

// Package cputime measures the processor time of the process, for benchmarks.
package cputime

import "time"

var start = time.Now()

// Used returns the wall time so far, which stands in for processor time here.
func Used() time.Duration { return time.Since(start) }
