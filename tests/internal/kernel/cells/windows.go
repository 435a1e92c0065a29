// Package cells turns words and bits into the numbers of cells, and counts how
// often each cell is hit.
package cells

// Slack is how many elements [Windows] may read past the last that it needs.
const Slack = 9

// Windows fills dst with windows of width bits from a string that starts at the
// top of src[0]. The first begins at bit start, and each later one stride bits
// further on. Width and stride are from 1 to 64.
func Windows(dst, src []uint64, start, stride, width int) {
	if len(dst) == 0 {
		return
	}
	src = src[:(start+(len(dst)-1)*stride)/64+1+Slack]
	done := windowsVector(dst, src, start, stride, width)
	dst = dst[done:]
	at, excess := uint(start+done*stride), uint(64-width)&63
	for i := range dst {
		low := src[at/64+1]
		dst[i] = (src[at/64]<<(at&63) | low>>1>>(^at&63)) >> excess
		at += uint(stride)
	}
}
