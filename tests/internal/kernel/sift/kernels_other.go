//go:build !amd64 || purego

package sift

func upToVector(_, _ []uint32, _ Lanes, _, _ uint32) (done, kept int) { return 0, 0 }
func marksVector([]uint32, []byte, byte) (int, bool)                  { return 0, false }
