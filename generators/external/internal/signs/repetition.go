package signs

import (
	"bytes"
	"fmt"
	"io"

	"github.com/crush-rng/crush/internal/io/units"
)

// Repetition looks for the start of r again further on. A value is size bytes.
func Repetition(r io.Reader, size int) string {
	// So many values do not recur by chance, even if each is one bit.
	start := make([]byte, 256*size)
	if n, _ := units.ReadAtLeast(r, start, len(start)); n < len(start) {
		return ""
	}
	unit := "value"
	if size == 1 {
		unit = "byte"
	}
	switch at := find(r, start, size); {
	case at == 0:
		return ""
	case at == int64(size) && size == 1:
		return fmt.Sprintf("The input starts with one byte, %02X, over and over. Check that the generator was seeded, and that it is its output that was written.", start[0])
	case at == int64(size):
		return "The input starts with one value over and over. Check that the generator was seeded, and only once."
	default:
		return fmt.Sprintf("The input starts again after %d %ss: one block is repeated. A buffer may have been written twice or the generator seeded again; if not, that is its period.", at/int64(size), unit)
	}
}

// find returns the first multiple of size at which start recurs in start and r,
// or zero.
func find(r io.Reader, start []byte, size int) int64 {
	buf := make([]byte, len(start)+1<<16)
	held, offset := copy(buf, start[1:]), int64(1)
	for {
		n, err := units.ReadAtLeast(r, buf[held:], len(buf)-held)
		held += n
		for from := 0; ; from++ {
			i := bytes.Index(buf[from:held], start)
			if i < 0 {
				break
			}
			if from += i; (offset+int64(from))%int64(size) == 0 {
				return offset + int64(from)
			}
		}
		if err != nil {
			return 0
		}
		dropped := held - len(start) + 1
		held, offset = copy(buf, buf[dropped:held]), offset+int64(dropped)
	}
}

// period returns the least shift that maps data onto itself.
func period(data []byte) int {
	shift := 1
	for !bytes.HasPrefix(data, data[shift:]) {
		shift++
	}
	return shift
}
