package native

import (
	"os"

	"golang.org/x/sys/unix"
)

// nameless returns a file that lasts only while it is open or mapped.
func nameless() (*os.File, error) {
	fd, err := unix.MemfdCreate("crush", unix.MFD_CLOEXEC)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(fd), "blocks"), nil
}
