package mem

import "golang.org/x/sys/unix"

// adviseHuge is only advice: a kernel without huge pages refuses it harmlessly.
func adviseHuge(region []byte) { _ = unix.Madvise(region, unix.MADV_HUGEPAGE) }
