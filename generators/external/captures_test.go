package external

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/crush-rng/crush/internal/machine/word"
)

func wrapped(text string, width int) string {
	var b strings.Builder
	for line := range slices.Chunk([]byte(text), width) {
		fmt.Fprintf(&b, "%s\n", line)
	}
	return b.String()
}

func inZstd(data string) string {
	z, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
	return string(z.EncodeAll([]byte(data), nil))
}

func inXZ(data string) string {
	var b bytes.Buffer
	z, _ := xz.WriterConfig{DictCap: 1 << 16}.NewWriter(&b)
	_, _ = io.WriteString(z, data)
	z.Close()
	return b.String()
}

// wrappings are the ways in which some bytes may be wrapped, each with its Reading.
func wrappings(raw []byte) []saving {
	data, std := string(raw), base64.StdEncoding.EncodeToString(raw)
	mime, dumped := wrapped(std, 76), hex.Dump(raw)
	const isBase64, isDump = "raw binary (base64)", "raw binary (a dump of hexadecimal bytes)"
	return []saving{
		{"base64", mime, Format{Symbols: true}, isBase64},
		{"base64 on one line", std, Format{Symbols: true}, isBase64},
		{"base64url, unpadded", wrapped(base64.RawURLEncoding.EncodeToString(raw), 64), Format{Symbols: true}, isBase64},
		{"PEM", "-----BEGIN DATA-----\n" + wrapped(std, 64) + "-----END DATA-----\n", Format{}, isBase64},
		{"base64 in chunks", spelled((len(raw)+31)/32, "\n", func(i int) string { return base64.StdEncoding.EncodeToString(raw[32*i : min(32*i+32, len(raw))]) }), Format{}, isBase64},
		{"base64 of any width", wrapped(std, 30), Format{Input: Base64}, isBase64},
		{"base64 from PowerShell", inUTF16("\ufeff"+strings.ReplaceAll(mime, "\n", "\r\n"), binary.LittleEndian), Format{}, isBase64},
		{"base64 with a title", "TRNG v2\n\nReady\n" + mime, Format{}, "raw binary (base64 from line 4)"},
		{"gzip in base64", wrapped(base64.StdEncoding.EncodeToString([]byte(gzipped(data))), 76), Format{}, "raw binary (base64, gzipped)"},
		{"a dump", dumped, Format{Symbols: true}, isDump},
		{"a dump, as hex", dumped, Format{Input: Hex}, isDump},
		{"two dumps", hex.Dump(raw[:70]) + hex.Dump(raw[70:]), Format{Input: Dump}, isDump},
		{"a dump in colour", "\x1b]0;log\a" + strings.NewReplacer("  |", "  |\x1b[1;32m", "|\n", "\x1b(B\x1b[m|\r").Replace(dumped), Format{}, isDump},
		{"a dump in xz", inXZ("$ hd capture\n" + dumped), Format{}, "raw binary (xz, a dump of hexadecimal bytes from line 2)"},
		{"zstd", inZstd(data[:40]) + inZstd(data[40:]), Format{}, "raw binary (zstd)"},
		{"gzip with padding", gzipped(data[:40]) + "\x00\x00\x00" + gzipped(data[40:]) + strings.Repeat("\x00", 9000), Format{}, "raw binary (gzipped)"},
		{"a header", "TRNG" + data, Format{Skip: 4}, "raw binary (from byte 4)"},
		{"a header, raw", "TRNG" + data, Format{Skip: 4, Input: Raw}, "raw binary (from byte 4)"},
		{"a long header of text", strings.Repeat("boot\n", 200) + data, Format{Skip: 1000}, "raw binary (from byte 1000)"},
		{"a header in gzip", gzipped("TRNG" + data), Format{Skip: 4}, "raw binary (gzipped, from byte 4)"},
		{"a header before gzip", "TRNG" + gzipped(data), Format{Skip: 4}, "raw binary (from byte 4, gzipped)"},
		{"a header in hex", wrapped(hex.EncodeToString([]byte("TRNG"+data)), 60), Format{Skip: 4}, "raw binary (hexadecimal bytes, from byte 4)"},
	}
}

func TestWrappedBytes(t *testing.T) {
	for _, size := range thinned(2, []int{1001, 70_000}) {
		raw := noise(size)
		for _, s := range wrappings(raw) {
			s.format.DefaultWidth = 8
			file := stored(t, s.data, s.format)
			for _, got := range []outcome{file, piped(t, ragged(s.data, size/50), s.format)} {
				if got.err != nil || !bytes.Equal(got.values, raw) || got.Reading != s.reading || file.Size != int64(size) {
					t.Errorf("%s: read %d of %d bytes as %q, error %v", s.name, len(got.values), size, got.Reading, got.err)
				}
			}
		}
	}
}

func TestBase64IsToldFromTokens(t *testing.T) {
	r := random()
	drawn := func(alphabet string, width int) string {
		return wrapped(spelled(100*width, "", func(int) string { return string(alphabet[r.IntN(len(alphabet))]) }), width)
	}
	const base62 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
	for _, data := range []string{drawn(base62, 64), drawn(base62, 76), drawn("ACGT", 60), drawn("0123456789ABCDEF", 64), drawn(base62+"-_", 21), drawn(base62+"+/", 32)} {
		if got := stored(t, data, Format{Symbols: true}); got.err != nil || strings.HasPrefix(got.Reading, "raw") {
			t.Errorf("%.80q was read as %q, error %v", data, got.Reading, got.err)
		}
	}
	for _, mask := range []byte{0, 1, 15} {
		samples := noise(3001)
		for i := range samples {
			samples[i] &= mask
		}
		if got := stored(t, wrapped(base64.StdEncoding.EncodeToString(samples), 64), Format{Symbols: true}); !bytes.Equal(got.values, samples) {
			t.Errorf("samples up to %d were read as %q, error %v", mask, got.Reading, got.err)
		}
	}
}

func TestBadCapturesAreRefused(t *testing.T) {
	raw := noise(3000)
	mime, dumped := wrapped(base64.StdEncoding.EncodeToString(raw), 76), strings.SplitAfter(hex.Dump(raw), "\n")
	without := func(line int) string { return strings.Join(slices.Delete(slices.Clone(dumped), line-1, line), "") }
	for _, c := range []struct {
		data   string
		format Format
		want   string
	}{
		{mime[:800] + mime[801:], Format{}, "line 11: its base64 has lost or gained a character"},
		{mime[:800] + "?" + mime[801:], Format{}, `line 11: "?" does not belong in base64`},
		{string(raw), Format{Input: Base64}, "it has no base64"},
		{mime, Format{Input: Dump}, "it is not a dump"},
		{without(9), Format{}, "line 9: its offset is 00000090, where 00000080 is due"},
		{dumped[0] + dumped[1] + dumped[2] + "00000030  1g\n", Format{}, `line 4: "1g" is not a value of the dump`},
		{dumped[0] + dumped[1] + dumped[2] + "$ exit\n", Format{}, `line 4: "$ exit" is not a line of the dump`},
		{dumped[0] + dumped[1] + "*\n", Format{}, "the dump ends with *"},
		{gzipped(string(raw)) + "\x00\x00 and some more", Format{}, "gzip data is damaged"},
		{gzipped(gzipped(gzipped(gzipped(gzipped("1"))))), Format{}, "limit of 4 layers"},
		{string(raw[:257]) + "ustar\x0000" + string(raw), Format{}, "a tar archive"},
		{string(raw), Format{Skip: 4000}, "it ends after 3000 of the 4000 bytes to skip"},
		{string(raw), Format{Skip: 4000, Input: Raw}, "it ends after 3000 of the 4000 bytes to skip"},
		{string(raw), Format{Bits: 4, Shift: 30}, "--field 30-33 is more than the default width of 32"},
		{string(raw), Format{Bits: 4, Shift: 13, Width: 16}, "a value of width 16 has no bit 16"},
		{"0.25\n0.5\n", Format{Bits: 4, Shift: 1}, "--field is for integers"},
	} {
		for _, got := range []outcome{stored(t, c.data, c.format), piped(t, ragged(c.data, 7), c.format)} {
			if got.err == nil || !strings.Contains(got.err.Error(), c.want) {
				t.Errorf("got %v (%q), want %s", got.err, got.Reading, c.want)
			}
		}
	}
}

func TestExpansionMeetsALimit(t *testing.T) {
	endless := "00000000: " + strings.Repeat("00", 256) + "\n*\nffffffff00\n"
	if _, err := File(t.Context(), saved(t, endless), Format{}); err == nil || !strings.Contains(err.Error(), "expands beyond the limit") {
		t.Errorf("got %v", err)
	}
}

func TestLogsOfATerminal(t *testing.T) {
	raw := noise(4000)
	each := func(form string) string {
		return spelled(len(raw)/4, "", func(i int) string { return fmt.Sprintf(form, word.Cast[uint32](raw)[i]) })
	}
	for _, data := range []string{
		"\x1b[1;32mReady\x1b[0m\n" + each("%d\n"), each("\x1b[32m%d\x1b[0m\x1b[K\r\n"), "\x00" + each("%d,"), each("%d\n\x00"),
		"\x00\xff\x13boot\a\n" + each("%08x\n") + strings.Repeat("\x00", 5000), inUTF16("\x1b[m"+each("%d\n"), binary.BigEndian),
		"type: o\nnumbit: 32\n" + each("%o\n"),
	} {
		for _, got := range []outcome{stored(t, data, Format{}), piped(t, ragged(data, 5), Format{})} {
			if got.err != nil || !bytes.Equal(got.values, raw) {
				t.Errorf("%.40q was read as %q, error %v", data, got.Reading, got.err)
			}
		}
	}
}

func TestFieldOfBits(t *testing.T) {
	raw := noise(2000)
	samples := word.Cast[uint16](raw)
	big, _ := binary.Append(nil, binary.BigEndian, samples)
	for data, f := range map[string]Format{
		string(raw): {Width: 16}, string(big): {Width: 16, BigEndian: true},
		spelled(len(samples), "\n", func(i int) string { return fmt.Sprint(samples[i]) }): {Width: 16},
	} {
		f.Bits, f.Shift = 5, 6
		got := stored(t, data, f)
		if got.err != nil || got.Bits != 5 || len(got.values) != len(raw) || !strings.HasSuffix(got.Reading, "(bits 6-10)") {
			t.Fatalf("read %d bytes as %q, error %v", len(got.values), got.Reading, got.err)
		}
		for i, v := range word.Cast[uint16](got.values) {
			if v>>11 != samples[i]>>6&31 {
				t.Fatalf("%s: value %d is %#x, of %#x", got.Reading, i, v, samples[i])
			}
		}
	}
}

func TestWidthOfNarrowSamples(t *testing.T) {
	for _, c := range []struct {
		mask        uint32
		bits, width int
		warns       bool
	}{{0x01010101, 1, 8, false}, {0x00010001, 1, 16, false}, {0x0fff0fff, 12, 16, false}, {1, 1, 32, true}, {^uint32(0), 8, 32, true}, {^uint32(0), 31, 32, false}} {
		raw := noise(2000)
		for i := range word.Cast[uint32](raw) {
			word.Cast[uint32](raw)[i] &= c.mask
		}
		if got := stored(t, string(raw), Format{Bits: c.bits}); got.Width != c.width || (got.Warnings != nil) != c.warns {
			t.Errorf("%+v: width %d, warnings %q, error %v", c, got.Width, got.Warnings, got.err)
		}
	}
}

func TestFolder(t *testing.T) {
	raw := string(noise(3000))
	table := func(from, to int) string {
		return "time,value\n" + spelled(to-from, "\n", func(i int) string { return fmt.Sprint(i, ",", raw[from+i]) })
	}
	names := []string{"part1", "part2", "part10"}
	for _, c := range []struct {
		files   []string
		format  Format
		outcome string // the reading, or else the error
	}{
		{[]string{raw[:1001], raw[1001:1002], raw[1002:]}, Format{}, "raw binary (3 files)"},
		{[]string{"head" + raw[:999], "head" + raw[999:]}, Format{Skip: 4}, "raw binary (2 files, from byte 4)"},
		{[]string{inZstd(raw[:999]), hex.Dump([]byte(raw[999:2000])), raw[2000:]}, Format{}, "raw binary (3 files, zstd, a dump of hexadecimal bytes)"},
		{[]string{table(0, 999), inUTF16(table(999, 2000), binary.LittleEndian), table(2000, 3000)}, Format{Column: "value"}, "decimal integers (3 files, column 2, from line 2)"},
		{[]string{raw, "Captured at the bench, at 25 C.\n"}, Format{}, "part2 has text with no numbers"},
		{[]string{raw, gzipped(raw)[:2000]}, Format{}, "part2: its gzip data is cut short"},
		{[]string{array("<u4", "False", "8,", noise(32))}, Format{}, "name it alone"},
		{[]string{""}, Format{}, "is a directory with no data"},
	} {
		dir := t.TempDir()
		for i, data := range append([]string{"hidden"}, c.files...) {
			if err := os.WriteFile(filepath.Join(dir, append([]string{".notes"}, names...)[i]), []byte(data), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		c.format.DefaultWidth = 8
		src, err := File(t.Context(), dir, c.format)
		if err != nil {
			if !strings.Contains(err.Error(), c.outcome) {
				t.Errorf("got %v, want %s", err, c.outcome)
			}
			continue
		}
		got := drain(t, src, nil)
		digest, _ := got.File.SHA256(t.Context())
		if string(got.values) != raw || got.Size != int64(len(raw)) || got.Reading != c.outcome || digest != fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(c.files, "")))) {
			t.Errorf("%s: read %d of %d bytes as %q, error %v, digest %s", c.outcome, len(got.values), got.Size, got.Reading, got.err, digest)
		}
	}
}
