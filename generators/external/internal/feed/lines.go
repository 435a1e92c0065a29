package feed

import (
	"bytes"
	"io"
	"strconv"
)

// Lines returns the integers of a feed as text, so many to a line.
func Lines(numbers Feed, perLine int64) io.Reader {
	return &listing{numbers: numbers, perLine: perLine}
}

type listing struct {
	numbers        Feed
	perLine, count int64
	text           bytes.Buffer
	err            error
}

func (l *listing) Read(p []byte) (int, error) {
	for l.text.Len() == 0 {
		if l.err != nil {
			return 0, l.err
		}
		var values []uint64
		values, l.err = l.numbers.Next()
		for _, v := range values {
			end := byte(' ')
			if l.count++; l.count%max(l.perLine, 1) == 0 {
				end = '\n'
			}
			l.text.Write(append(strconv.AppendInt(l.text.AvailableBuffer(), int64(v), 10), end))
		}
	}
	return l.text.Read(p)
}
