package units

import (
	"bytes"
	"errors"
	"io"
	"testing"
	"testing/iotest"
)

func TestMapIgnoresChunking(t *testing.T) {
	var in, want []byte
	for i := range 3*5000 + 2 {
		in = append(in, byte(i*7))
	}
	outer := func(dst, src []byte) {
		for i := range len(src) / 3 {
			dst[2*i], dst[2*i+1] = src[3*i+2], src[3*i]
		}
	}
	for i := 0; i+3 <= len(in); i += 3 {
		want = append(want, in[i+2], in[i])
	}
	for _, cut := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
		if err := iotest.TestReader(Map(io.NopCloser(cut(bytes.NewReader(in))), 3, 2, outer), want); err != nil {
			t.Error(err)
		}
	}
}

type stuck struct{}

func (stuck) Read([]byte) (int, error) { return 0, nil }

func TestReadAtLeastGivesUp(t *testing.T) {
	if _, err := ReadAtLeast(stuck{}, make([]byte, 4), 4); !errors.Is(err, io.ErrNoProgress) {
		t.Errorf("got %v", err)
	}
}
