package native

import (
	"os"
	"syscall"
)

// share returns no memory, so that the blocks come through a pipe.
func share(int) (*os.File, []byte) { return nil, nil }

func unshare([]byte) {}

// apart puts a child in a process group of its own, so that Ctrl-C reaches only us.
func apart() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}
