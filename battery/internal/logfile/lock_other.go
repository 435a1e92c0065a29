//go:build !unix && !windows

package logfile

import "os"

func lock(*os.File) error { return nil }
