//go:build unix

package mem

import "golang.org/x/sys/unix"

func mapRegion(size int) ([]byte, error) {
	region, err := unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err == nil {
		adviseHuge(region)
	}
	return region, err
}

// forget and unmap can fail only for a range that mapRegion did not give.

func forget(pages []byte) { _ = unix.Madvise(pages, unix.MADV_DONTNEED) }
func unmap(region []byte) { _ = unix.Munmap(region) }
