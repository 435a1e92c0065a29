//go:build 386 || amd64 || arm || arm64 || loong64 || ppc64le || riscv64 || wasm

// Package word looks at memory as integers of another width, and has the
// kernels that rearrange words. It builds for little-endian machines only.
package word

import "unsafe"

// Plain is a type for which every bit pattern is a value.
type Plain interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64 | ~int8 | ~int16 | ~int32 | ~int64 | ~float32 | ~float64
}

// Cast returns the memory of s as a slice of To. Bytes at the end that do not
// fill a To are left out.
func Cast[To, From Plain](s []From) []To {
	var from From
	var to To
	a, b := int(unsafe.Sizeof(from)), int(unsafe.Sizeof(to))
	if cap(s)*a < b {
		return nil
	}
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), cap(s)*a/b)[:len(s)*a/b]
}

// Aligned returns n zeroed elements that start on a cache line.
func Aligned[T Plain](n int) []T {
	const line = 64
	var t T
	size := int(unsafe.Sizeof(t))
	s := make([]T, n+line/size)
	skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(s)))%line) / size
	return s[skip : skip+n : skip+n]
}
