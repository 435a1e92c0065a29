// Package cpu holds the switches that choose between assembly kernels and
// their Go twins. Every path gives the same result.
package cpu

// The switches are set once, at start-up. Only tests change them, through
// package cputest. Both are false off amd64 and under the purego tag.
var (
	// AVX2 stands for Haswell, Zen and later: AVX2 with FMA, BMI1, BMI2,
	// POPCNT, PCLMULQDQ and AES.
	AVX2 = hasAVX2()
	// AVX512 stands for Ice Lake, Zen 4 and later: AVX2 as above, and AVX-512
	// F, CD, BW, DQ, VL, IFMA, VBMI, VBMI2, BITALG and VPOPCNTDQ, with GFNI,
	// VAES and VPCLMULQDQ.
	AVX512 = AVX2 && hasAVX512()
)

// Path names the widest kernels in use: "avx512", "avx2" or "go".
func Path() string {
	switch {
	case AVX512:
		return "avx512"
	case AVX2:
		return "avx2"
	}
	return "go"
}
