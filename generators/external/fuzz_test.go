package external

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

// FuzzRead gives any bytes to every parser. None may panic or hang, depend on the
// size of reads, or give other than the values that a file declares.
func FuzzRead(f *testing.F) {
	for _, s := range thinned(5, savings(noise(64))) {
		f.Add(s.data, uint8(s.format.Input), uint8(0), s.format.Column)
		f.Add(s.data[:len(s.data)*2/3], uint8(Auto), uint8(len(s.data)), "")
	}
	for _, s := range thinned(5, wrappings(noise(131))) {
		f.Add(s.data, uint8(Auto), uint8(0), "")
		f.Add(s.data[:len(s.data)*2/3], uint8(Auto), uint8(len(s.data)), "")
	}
	for input := range uint8(Dump) + 1 {
		for _, data := range thinned(4, []string{"\"", "#", ",", "-", "0x", "1e99999", "a,b\n1", "numbit: 0\n1", "0,\n,0", "/\n1", "\xff\xfe1\x00\n", "\x93NUMPY\x02\x00\xff\xff\xff\xff"}) {
			f.Add(data, input, input, "")
		}
	}
	f.Fuzz(func(t *testing.T, data string, input, flags uint8, column string) {
		format := []Format{{}, {Width: 8}, {Width: 64}, {Bits: 5}, {Range: Range{-3, 9}}, {Numbers: true}, {DefaultWidth: 8}, {Skip: 3}, {Bits: 2, Shift: 3}}[flags%9]
		format.Input, format.Column = Input(input)%(Dump+1), column
		whole, cut := piped(t, strings.NewReader(data), format), piped(t, ragged(data, 3), format)
		if !bytes.Equal(whole.values, cut.values) || whole.Reading != cut.Reading || fmt.Sprint(whole.err) != fmt.Sprint(cut.err) {
			t.Fatalf("in one read: %q, %x, %v\nin many: %q, %x, %v", whole.Reading, whole.values, whole.err, cut.Reading, cut.values, cut.err)
		}
		file := stored(t, data, format)
		if file.err != nil {
			return
		}
		if err := file.Validate(); err != nil {
			t.Fatal(err)
		}
		if n := int64(len(file.values)); n-n%int64(file.Width/8) != file.Size {
			t.Fatalf("a file of size %d gave %d bytes", file.Size, n)
		}
		if len(data) < sampleValues && len(file.values) < sampleValues && !bytes.Equal(file.values, whole.values) {
			t.Fatalf("a file gave %x, and a pipe %x", file.values, whole.values)
		}
		file.Doubts()
	})
}
