package logfile

import (
	"errors"
	"math"
	"os"

	"golang.org/x/sys/windows"
)

// lock keeps a second process out until the file is closed. A file system without locks
// is let be. Windows bars even readers from a locked byte, so that byte is far past the end.
func lock(file *os.File) error {
	const now = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(file.Fd()), now, 0, 1, 0, &windows.Overlapped{OffsetHigh: math.MaxInt32})
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return errInUse
	}
	return nil
}
