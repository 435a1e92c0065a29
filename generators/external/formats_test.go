package external

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/reals"
	"github.com/crush-rng/crush/internal/machine/word"
)

func random() *rand.Rand { return rand.New(rand.NewChaCha8([32]byte{7})) }

func noise(n int) []byte {
	data := word.Aligned[byte](n)
	_, _ = rand.NewChaCha8([32]byte{7}).Read(data)
	return data
}

// thinned returns all the cases, or in a short run only one in every so many.
func thinned[T any](every int, cases []T) (kept []T) {
	for i, c := range cases {
		if i%every == 0 || !testing.Short() {
			kept = append(kept, c)
		}
	}
	return kept
}

// spelled joins what spell makes of the indices below n.
func spelled(n int, separator string, spell func(i int) string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = spell(i)
	}
	return strings.Join(parts, separator)
}

func saved(t testing.TB, data string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "data")
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// An outcome is all that a source gives.
type outcome struct {
	generators.Info
	values []byte
	err    error
}

func drain(t testing.TB, src generators.Source, err error) outcome {
	if err != nil {
		return outcome{err: err}
	}
	o := outcome{Info: src.Info()}
	r, err := src.Open(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	o.values, o.err = io.ReadAll(r)
	return o
}

func piped(t testing.TB, r io.Reader, f Format) outcome {
	src, err := Reader(t.Context(), "data", r, f)
	return drain(t, src, err)
}

func stored(t testing.TB, data string, f Format) outcome {
	src, err := File(t.Context(), saved(t, data), f)
	return drain(t, src, err)
}

// ragged cuts the reads of a reader at random.
func ragged(data string, most int) io.Reader {
	r, sizes := strings.NewReader(data), random()
	return iotest.DataErrReader(readerFunc(func(p []byte) (int, error) { return r.Read(p[:min(len(p), 1+sizes.IntN(most))]) }))
}

func gzipped(data string) string {
	var b bytes.Buffer
	z, _ := gzip.NewWriterLevel(&b, gzip.BestSpeed)
	_, _ = io.WriteString(z, data)
	z.Close()
	return b.String()
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

func grouped(v uint32, mark string) string {
	s := strconv.Itoa(int(v))
	for i := len(s) - 3; i > 0; i -= 3 {
		s = s[:i] + mark + s[i:]
	}
	return s
}

// array returns a .npy file, with the header as NumPy 1.24 writes it.
func array(descr, order, shape string, data []byte) string {
	header := fmt.Sprintf("%-117s\n", fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }", descr, order, shape))
	return "\x93NUMPY\x01\x00\x76\x00" + header + string(data)
}

type saving struct {
	name, data string
	format     Format
	reading    string
}

// savings returns the ways in which people save some 32-bit words.
func savings(raw []byte) []saving {
	words := word.Cast[uint32](raw)
	n := len(words)
	each := func(format, separator string) string {
		return spelled(n, separator, func(i int) string { return fmt.Sprintf(format, words[i]) })
	}
	floats := func(format, separator string) string {
		return spelled(n, separator, func(i int) string { return fmt.Sprintf(format, float64(words[i])/(1<<32)) })
	}
	rows := func(format string) string {
		return spelled(n, "\n", func(i int) string { return fmt.Sprintf(format, i, words[i], float64(words[i])/(1<<32)) })
	}
	commas := func(text string) string { return strings.ReplaceAll(text, ".", ",") }
	lines, column := each("%d", "\n")+"\n", func(c string) Format { return Format{Column: c} }
	var big, doubles, pairs []byte
	for _, w := range words {
		big = binary.BigEndian.AppendUint32(big, w)
		doubles, _ = binary.Append(doubles, binary.LittleEndian, float64(w)/(1<<32))
		pairs = binary.LittleEndian.AppendUint64(pairs, uint64(w)<<32|7)
	}
	const integers, unit = "decimal integers", "floats (multiples of 2^-32)"
	return []saving{
		{"raw", string(raw), Format{}, "raw binary"},
		{"raw, gzipped twice over", gzipped(string(raw[:40])) + gzipped(string(raw[40:])), Format{}, "raw binary (gzipped)"},
		{"lines", lines, Format{}, integers},
		{"lines, named", lines, Format{Input: Decimal, Width: 32}, integers},
		{"gzipped", gzipped(lines), Format{Input: Decimal}, integers + " (gzipped)"},
		{"no final newline", each("%d", "\n"), Format{}, integers},
		{"CRLF and BOM", "\ufeff" + each("%d", "\r\n") + "\r\n\x1a", Format{}, integers},
		{"CR", "title\r" + each("%d", "\r"), Format{}, integers + " (from line 2)"},
		{"UTF-16", inUTF16("\ufeff"+each("%d", "\r\n"), binary.LittleEndian), Format{}, integers + " (UTF-16)"},
		{"UTF-16BE without BOM", inUTF16(lines, binary.BigEndian), Format{}, integers + " (UTF-16)"},
		{"titles", "Run 1 of 2024\n2024-03-15\nZufallszahlen f\xfcr Test\n\nvalue\n" + lines, Format{}, integers + " (from line 6)"},
		{"Cyrillic comment", "# " + strings.Repeat("случайные числа ", 30) + "\n" + lines, Format{}, integers},
		{"comments", "# one\n% two\n" + each("%d # x, 12", "\n\n// 3\n"), Format{}, integers},
		{"padded", each("%12d\u00a0", "\n"), Format{}, integers},
		{"one line", each("%d", " "), Format{}, integers},
		{"semicolons", each("%d", ";"), Format{}, integers},
		{"tabs", each("%d", "\t"), Format{}, integers},
		{"trailing commas", each("%d,", "\n"), Format{}, integers},
		{"quotes", each(`"%d"`, ","), Format{}, integers},
		{"JSON", `{"values": [` + each("%d", ", ") + "]}", Format{}, integers},
		{"indented JSON", "{\n \"values\": [\n" + each("  %d", ",\n") + "\n ]\n}\n", Format{}, integers + " (from line 3)"},
		{"C array", "{" + each("0x%08X", ", ") + "};", Format{}, "hexadecimal integers"},
		{"Markdown", "```text\n" + lines + "```\n", Format{}, integers},
		{"with points", each("+%d.0", "\n"), Format{}, integers},
		{"savetxt", spelled(n, "\n", func(i int) string { return fmt.Sprintf("%.18e", float64(words[i])) }), Format{}, integers},
		{"signed", spelled(n, "\n", func(i int) string { return strings.Replace(fmt.Sprint(int32(words[i])), "-", "−", i%2) }), Format{}, integers + " (signed)"},
		{"thousands", spelled(n, "\n", func(i int) string { return grouped(words[i], ",") }), Format{}, integers + " (digits grouped in threes)"},
		{"thousands, spaced", spelled(n, "\n", func(i int) string { return grouped(words[i], "\u202f") }), Format{}, integers + " (digits grouped in threes)"},
		{"hex", each("%08x", "\n"), Format{}, "hexadecimal integers"},
		{"hex, unpadded", each("%#x", "\n"), Format{}, "hexadecimal integers"},
		{"xxd -p", wrapped(fmt.Sprintf("%x", raw), 60), Format{}, "hexadecimal bytes"},
		{"one hex string", fmt.Sprintf("0x%X", raw), Format{}, "hexadecimal bytes"},
		{"od -An -tx1", fmt.Sprintf("% x", raw), Format{Width: 32}, "hexadecimal bytes"},
		{"bits", each("%032b", ""), Format{}, "ASCII bits"},
		{"bits, wrapped", wrapped(each("%032b", ""), 25), Format{}, "ASCII bits"},
		{"bits, listed", "bit\n" + strings.Join(strings.Split(each("%032b", ""), ""), ","), Format{}, "ASCII bits (from line 2)"},
		{"bits, unpadded", each("0b%b", "\n"), Format{Bits: 32}, "binary integers"},
		{"floats", floats("%v", "\n"), Format{}, unit},
		{"floats, ten decimals", floats("%.10f", ","), Format{}, unit},
		{"floats, scientific", floats("%.15E", " "), Format{}, unit},
		{"decimal commas", commas(floats("%.12f", "\r\n")), Format{}, "floats (decimal commas, multiples of 2^-32)"},
		{"decimal commas, listed", commas(floats("%.12f", "; ")), Format{}, "floats (decimal commas, multiples of 2^-32)"},
		{"decimal commas, quoted", commas(floats(`"%.12f"`, ",")), Format{}, "floats (decimal commas, multiples of 2^-32)"},
		{"column by name", "Title\nid,Value,u\n" + rows("%d,%d,%v"), column("value"), integers + " (column 2, from line 3)"},
		{"column by number", "id;value;u\n;;\n" + commas(rows("%d; %d ;%.12f")), column("3"), "floats (column 3, from line 3, decimal commas, multiples of 2^-32)"},
		{"column after text", "name,x\n" + rows(`"a, b %[1]d",%[2]d`), column("x"), integers + " (column 2, from line 2)"},
		{"column named in a comment", "# i x\n" + rows("%6[1]d   %[2]d"), column("x"), integers + " (column 2)"},
		{"pandas", ",0\n" + rows("%[1]d,%[2]d"), column("2"), integers + " (column 2, from line 2)"},
		{"all columns", "a,b\n" + spelled(n/2, "\n", func(i int) string { return fmt.Sprint(words[2*i], ",", words[2*i+1]) }), column("all"), integers + " (from line 2)"},
		{"Dieharder", "#====\n# generator mt19937  seed = 1\n#====\ntype: d\ncount: 9\nnumbit: 32\n" + each("%10d", "\n"), Format{}, "Dieharder text (numbit 32)"},
		{"npy", array("<u4", "False", fmt.Sprint(n, ","), raw), Format{}, "a NumPy array of uint32"},
		{"npy, big-endian", gzipped(array(">i4", "False", fmt.Sprint(n/2, ", 2"), big)), Format{}, "a NumPy array of int32 (gzipped, signed)"},
		{"npy, floats", array("<f8", "False", fmt.Sprint(n, ","), doubles), Format{}, "a NumPy array of float64 (multiples of 2^-32)"},
		{"npy, column", array("<u4", "False", fmt.Sprint(n, ", 2"), pairs), column("2"), "a NumPy array of uint32 (column 2)"},
		{"npy, Fortran column", array("<u4", "True", fmt.Sprint(n, ", 2"), append(big, raw...)), column("2"), "a NumPy array of uint32 (column 2)"},
		{"raw floats", string(doubles), Format{Input: Float}, "raw float64 (multiples of 2^-32)"},
	}
}

func TestSavedDataEqualsCleanBinary(t *testing.T) {
	raw := noise(2400)
	for _, s := range thinned(2, savings(raw)) {
		file := stored(t, s.data, s.format)
		for how, got := range map[string]outcome{"file": file, "pipe": piped(t, ragged(s.data, 7), s.format)} {
			if got.err != nil || !bytes.Equal(got.values, raw) || got.Reading != s.reading || got.Width != 32 || got.Bits != 32 || got.Warnings != nil {
				t.Errorf("%s in a %s: %d bytes as %q, %d bits of %d, warnings %q, error %v", s.name, how, len(got.values), got.Reading, got.Bits, got.Width, got.Warnings, got.err)
			}
		}
		if file.Size != int64(len(raw)) {
			t.Errorf("%s: size %d", s.name, file.Size)
		}
	}
}

// Past the sample, the scanner meets the pipe's reads as they come.
func TestLongDataIgnoresTheSizeOfReads(t *testing.T) {
	raw := noise(480_000)
	words := word.Cast[uint32](raw)
	for _, s := range thinned(3, []saving{
		{name: "comments", data: spelled(len(words), "\r\n", func(i int) string { return fmt.Sprint(words[i], []string{"", ",", "#5", " // 6", "\u00a0"}[i%5]) })},
		{name: "table", data: spelled(len(words), "\n", func(i int) string { return fmt.Sprint("x,", words[i]) }), format: Format{Column: "2"}},
		{name: "bits", data: spelled(len(words), "", func(i int) string { return fmt.Sprintf("%032b", words[i]) })},
		{name: "raw", data: string(raw)},
	}) {
		for _, most := range []int{40, 1 << 17} {
			if got := piped(t, ragged(s.data, most), s.format); got.err != nil || !bytes.Equal(got.values, raw) {
				t.Errorf("%s in reads of up to %d: %d bytes, error %v", s.name, most, len(got.values), got.err)
			}
		}
	}
}

func TestWrittenFormatsReadBack(t *testing.T) {
	raw := noise(4000)
	for _, width := range []int{8, 16, 32, 64} {
		for format := Raw; format <= NPY; format++ {
			var out bytes.Buffer
			w, err := NewWriter(&out, format, generators.Info{Width: width, Bits: width}, int64(len(raw)))
			if err == nil {
				_, err = io.Copy(w, ragged(string(raw), 100))
			}
			if err != nil {
				t.Fatal(err)
			}
			want := raw
			if format == Float && width == 64 {
				want = bytes.Clone(raw)
				for i := range word.Cast[uint64](want) {
					word.Cast[uint64](want)[i] &^= 1<<11 - 1
				}
			}
			got := piped(t, &out, Format{DefaultWidth: width})
			if got.err != nil || !bytes.Equal(got.values, want) || got.Width != width && format != Dieharder {
				t.Errorf("%d-bit values as %s: read as %q of width %d, error %v", width, format, got.Reading, got.Width, got.err)
			}
		}
	}
}

func TestBinaryIsNotMistakenForText(t *testing.T) {
	masked := func(and, or byte) string {
		data := noise(2000)
		for i := range data {
			data[i] = data[i]&and | or
		}
		return string(data)
	}
	cases := []string{masked(0x7f, 0), masked(0xff, 0x80), masked(1, 0), masked(0xff, 0x20), strings.Repeat("y\n", 1000), "1\x00\x00\x02"}
	for _, start := range []string{"\x1f\x8b", "\x1f\x8b\x08\x00", "\xff\xfe", "\xfe\xff", "\xef\xbb\xbf", "12345678\n0.5\n#", "PK"} {
		cases = append(cases, start+string(noise(2000-len(start))))
	}
	for c := range 256 {
		if !strings.ContainsRune("0123456789#\r\n", rune(c)) {
			cases = append(cases, masked(0, byte(c)))
		}
	}
	for _, data := range cases {
		if got := piped(t, strings.NewReader(data), Format{}); got.Reading != "raw binary" || string(got.values) != data {
			t.Errorf("%.12q was read as %q, error %v", data, got.Reading, got.err)
		}
	}
	if data := gzipped("1\n2\n"); string(piped(t, strings.NewReader(data), Format{Input: Raw}).values) != data {
		t.Error("raw input was unpacked")
	}
}

func TestBadDataIsRefused(t *testing.T) {
	r := random()
	dice := spelled(100, "", func(int) string { return fmt.Sprintln(1 + r.IntN(6)) })
	floats := spelled(100, "", func(int) string { return fmt.Sprintln(r.Float64()) })
	hex := spelled(100, "", func(int) string { return fmt.Sprintf("%08x\n", r.Uint32()) })
	table := spelled(100, "", func(i int) string { return fmt.Sprintf("%d,%d\n", i, r.Uint32()) })
	people := strings.ReplaceAll(table, ",", ",Ada,")
	packed := gzipped(floats)
	for _, c := range []struct {
		data   string
		format Format
		want   string
	}{
		{dice + "abc\n" + dice, Format{}, `line 101: "abc" is not a decimal integer`},
		{"12x45\n" + dice, Format{}, `line 1: "12x45"`},
		{"value\r\n#N/A\r\n" + dice, Format{}, `line 2: "#N/A"`},
		{dice + "2.5", Format{}, `line 101: "2.5" is not a decimal integer`},
		{dice + "50%", Format{}, `line 101: "50%"`},
		{dice + "1,,2", Format{}, `line 101: a value is missing before "2"`},
		{dice + "18446744073709551616", Format{}, "does not fit in 64 bits"},
		{dice + "-1 18446744073709551615", Format{}, "does not fit in 64 bits with the other values"},
		{dice + "7", Format{Range: Range{1, 6}}, `line 101: "7" is outside the range 1..6`},
		{dice + "256", Format{Width: 8}, `line 101: "256" is outside a width of 8 bits`},
		{"type: d\nnumbit: 2\n4\n", Format{}, `line 3: "4" is outside the 2 bits that the header declares`},
		{"\x01\x02\x00", Format{Width: 8, Range: Range{1, 6}}, "value 3: 0 is outside the range 1..6"},
		{floats + "1.5\n", Format{}, `line 101: "1.5" is outside [0, 1)`},
		{floats + "1.0\n", Format{}, `line 101: "1.0" is outside [0, 1)`},
		{"nan\n" + floats, Format{}, `line 1: "nan" is outside [0, 1)`},
		{hex + "12g4\n", Format{}, `line 101: "12g4" is not a hexadecimal number`},
		{strings.Repeat("0110\n", 100) + "0120", Format{}, `line 101: "2" is not 0 or 1`},
		{strings.Repeat("0110", 100) + "x1", Format{}, `line 1: "x" is not 0 or 1`},
		{"id,x\n" + table, Format{}, `a table of 2 columns ("id", "x"): choose one with --column`},
		{table, Format{}, "column 1 only rises"},
		{table + "100,\n", Format{Column: "2"}, "line 101: column 2 has no value"},
		{table + "100\n", Format{Column: "2"}, "line 101: column 2 has no value"},
		{table + "Total,99\n", Format{Column: "2"}, "line 101: \"Total,99\" sums up the table"},
		{table, Format{Column: "3"}, "no column 3"},
		{"id,who,x\n0,Zoe,\n" + people, Format{Column: "x"}, "line 2: column 3 has no value"},
		{"id,who,x\n0,Zoe,\n" + people, Format{Column: "3"}, "line 2: column 3 has no value"},
		{"id,who,x\n0,Zoe,about 4\n" + people, Format{Column: "x"}, `line 2: "about 4" is not a decimal integer`},
		{"id,who,x\n0,\"Zoe\nZed\",4\n" + people, Format{Column: "x"}, "line 2: a quoted cell runs on"},
		{"id,who,x\n", Format{Column: "x"}, "no values below its header"},
		{"\x00" + dice + "1\x00\x002\n", Format{}, `line 101: "\x002" is not a decimal integer`},
		{"\x1b[1m" + dice + "\a\n", Format{}, `line 101: "\a" is not a decimal integer`},
		{"type: o\nnumbit: 8\n17\n18\n", Format{}, `line 4: "18" is not an octal number`},
		{string(make([]byte, 80)), Format{Input: Float, Column: "2"}, "no columns"},
		{array("<i2", "False", "2,", []byte{1, 0, 3, 0}), Format{BigEndian: true}, "leave out --endian"},
		{strings.Repeat("0110", 100), Format{BigEndian: true}, "leave out --endian"},
		{strings.Repeat("0110", 100), Format{Bits: 8}, "--bits 8 is for binary numbers"},
		{"id,x\n" + table, Format{Column: "y"}, `no column named "y"`},
		{strings.ReplaceAll(dice, "3", "(3)"), Format{}, "parentheses"},
		{spelled(100, "\n", func(int) string { return fmt.Sprintf("%.5E", float64(r.Uint32())) }), Format{}, "rounded to a few digits"},
		{spelled(100, "\n", func(i int) string { return fmt.Sprintf("%08x: %04x 1a2b  .x..", 5*i, r.Uint32()>>16) }), Format{}, "hex dump"},
		{spelled(5000, "\n", func(int) string { return fmt.Sprint(r.IntN(123456789)) }), Format{}, "give --range"},
		{"It was a dark and stormy night.\n", Format{}, "not a list or a table of numbers"},
		{"# only a comment\n", Format{}, "holds no values"},
		{dice, Format{Input: Dieharder}, "lacks Dieharder's header"},
		{dice, Format{Input: NPY}, "does not start as a .npy file"},
		{floats, Format{Range: Range{1, 6}}, "--range is for integers"},
		{string(noise(999)), Format{Input: Decimal}, "it is not text"},
		{packed[:len(packed)-9], Format{}, "gzip data is cut short"},
		{packed[:len(packed)-8] + "12345678", Format{}, "gzip data is damaged"},
		{"\xfd7zXZ\x00" + string(noise(99)), Format{}, "xz data is damaged"},
		{array("<u4", "False", "9,", noise(32)), Format{}, "ends after 8 of the 9 values"},
		{array("<u4", "False", "7,", noise(32)), Format{}, "more data follows the 7 values"},
		{array("<c16", "False", "2,", noise(32)), Format{}, "not an array of bool, integers"},
		{array("<u4", "False", "99999999999, 99999999999", nil), Format{}, "too large"},
	} {
		for _, got := range []outcome{stored(t, c.data, c.format), piped(t, ragged(c.data, 7), c.format)} {
			if got.err == nil || !strings.Contains(got.err.Error(), c.want) || !strings.Contains(got.err.Error(), "data: ") {
				t.Errorf("got %v (%q), want %s", got.err, got.Reading, c.want)
			}
		}
	}
}

func endless(start, pattern string) io.Reader {
	block, at := strings.Repeat(pattern, 1<<14), 0
	return io.MultiReader(strings.NewReader(start), readerFunc(func(p []byte) (int, error) {
		n := copy(p, block[at:])
		at = (at + n) % len(block)
		return n, nil
	}))
}

func TestEndlessTextMeetsALimit(t *testing.T) {
	dice := strings.Repeat("1\n2\n", 50)
	for _, c := range []struct{ start, pattern, column, want string }{
		{"", "7", "", "line 1: \"7777"},
		{dice, "7", "", "limit of 1024 characters"},
		{dice + "#", "x", "", "line 101: a comment or a row of a table is longer than the limit of 1 MiB"},
		{dice, "3,", "1", "longer than the limit of 1 MiB"},
		{dice, " ", "", "no value has come for more than 16 MiB"},
		{"", "# x\n", "", "no value within the limit of 1024 KiB for a heading"},
	} {
		if got := piped(t, endless(c.start, c.pattern), Format{Column: c.column}); got.err == nil || !strings.Contains(got.err.Error(), c.want) {
			t.Errorf("%q for ever: got %v, want %s", c.pattern, got.err, c.want)
		}
	}
}

func TestNumbersKeepTheirLines(t *testing.T) {
	at := func(x float64, place int64) reals.Number { return reals.Number{Value: x, Place: place} }
	for data, want := range map[string][]reals.Number{
		"x\n-1,5\n\n0,025\n3e2\n":                             {at(-1.5, 2), at(0.025, 4), at(300, 5)},
		"0 1\n1 0\n":                                          {at(0, 1), at(1, 1), at(1, 2), at(0, 2)},
		"\x00\x00\x00\x00\x00\x00\x04\xc0":                    {at(-2.5, 1)},
		array("<i2", "False", "2,", []byte{0xfe, 0xff, 3, 0}): {at(-2, 1), at(3, 2)},
	} {
		src, err := File(t.Context(), saved(t, data), Format{Numbers: true})
		if err != nil {
			t.Fatal(err)
		}
		r, err := src.(reals.Source).OpenNumbers(t.Context(), 0)
		if err != nil {
			t.Fatal(err)
		}
		got := make([]reals.Number, 10)
		n, _ := r.Read(got)
		if r.Close(); fmt.Sprint(got[:n]) != fmt.Sprint(want) || src.Info().Size != int64(8*n) {
			t.Errorf("%q: got %v of size %d, want %v", data, got[:n], src.Info().Size, want)
		}
	}
}

// With no other column of numbers, such a row cannot be told from one of units.
func TestShortRowBelowTheHeaderIsWarnedOf(t *testing.T) {
	rows := spelled(100, "", func(i int) string { return fmt.Sprintf("Ben,%d\n", 1+i*i%6) })
	for second, warnings := range map[string]int{"Ada,\n": 1, "name,pips\n": 0, "": 0} {
		if got := stored(t, "who,roll\n"+second+rows, Format{Column: "roll", Range: Range{1, 6}}); got.err != nil || len(got.Warnings) != warnings {
			t.Errorf("after %q: %v, and the warnings %q", second, got.err, got.Warnings)
		}
	}
}

func TestNumbersMayBeRounded(t *testing.T) {
	data := spelled(100, "\n", func(i int) string { return fmt.Sprintf("%.3g", float64(970+37*i%100*50)) })
	if got := stored(t, data, Format{Numbers: true}); got.err != nil || got.Size != 8*100 {
		t.Errorf("%d bytes: %v", got.Size, got.err)
	}
}

func TestWordsOfFewBitsAreNotTakenForUTF32(t *testing.T) {
	data := strings.Repeat("\x00\x00\x00\xc0\x00\x00\x00\x60\x00\x00\x00\x70\x00\x00\x00\x50\x00\x00\x00\x80", 500)
	if got := stored(t, data, Format{}); got.err != nil || !strings.Contains(got.Reading, "raw binary") {
		t.Errorf("read as %q: %v", got.Reading, got.err)
	}
}

func TestNumbersHaveNoRange(t *testing.T) {
	if got := stored(t, "1\n2\n", Format{Numbers: true, Range: Range{1, 6}}); got.err == nil || !strings.Contains(got.err.Error(), "--range") {
		t.Errorf("the error is %v", got.err)
	}
}

func TestFormatSurvivesJSON(t *testing.T) {
	for _, want := range []Format{{}, {Input: Hex, Range: Range{-5, 5}}, {Range: Range{math.MinInt64, math.MaxInt64}}} {
		var got Format
		data, err := json.Marshal(want)
		if err == nil {
			err = json.Unmarshal(data, &got)
		}
		if err != nil || got != want {
			t.Errorf("%s gives %+v, %v", data, got, err)
		}
	}
}

func TestWriterNeedsSomewhereToWrite(t *testing.T) {
	if _, err := NewWriter(nil, Dieharder, generators.Info{Width: 8, Bits: 8}, 1); err == nil {
		t.Error("it took a nil writer")
	}
	if _, err := new(Writer).Write([]byte{1}); err == nil {
		t.Error("the zero Writer wrote")
	}
}
