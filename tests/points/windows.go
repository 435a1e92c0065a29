package points

import (
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/cells"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// bitWindows are the windows of width bits that start every stride bits of a
// circular string. The string is the fields of successive words, and is at least
// as long as a window.
type bitWindows struct {
	field         kit.Field
	bits          int64
	width, stride int
}

func (w bitWindows) reader() cellReader {
	const blockSize = 512
	// The text is a block of the string. Before it is the end of the block before,
	// and after it is room for the start of the string.
	text := make([]uint64, 1+blockSize+2+cells.Slack)
	hits := make([]uint64, cellBatch)
	return func(in *tests.Input, use func([]uint64)) error {
		var head uint64
		at, left := 64, w.bits
		return w.field.Blocks(in, text[1:][:blockSize], w.bits, func(block []uint64, bits int) {
			if left == w.bits {
				head = block[0]
			}
			end := 64 + bits
			lastStart := end - w.width
			if left -= int64(bits); left == 0 {
				text[end/64] = text[end/64]&^(^uint64(0)>>(end%64)) | head>>(end%64)
				text[end/64+1] = head << (64 - end%64)
				lastStart = end - 1
			}
			for at <= lastStart {
				n := min((lastStart-at)/w.stride+1, len(hits))
				cells.Windows(hits[:n], text, at, w.stride, w.width)
				use(hits[:n])
				at += n * w.stride
			}
			text[0], at = block[len(block)-1], at-bits
		})
	}
}
