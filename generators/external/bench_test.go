package external

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cputime"
)

// BenchmarkRead gives the speed at which a file of each kind is read.
func BenchmarkRead(b *testing.B) {
	for _, c := range []struct {
		name, column string
		line         func(*rand.Rand) string
	}{
		{"raw", "", func(*rand.Rand) string { return string(noise(1 << 10)) }},
		{"decimal32", "", func(r *rand.Rand) string { return fmt.Sprint(r.Uint32()) }},
		{"decimal64", "", func(r *rand.Rand) string { return fmt.Sprint(r.Uint64()) }},
		{"signed", "", func(r *rand.Rand) string { return fmt.Sprint(int32(r.Uint32()), "\r") }},
		{"bytes", "", func(r *rand.Rand) string { return fmt.Sprint(r.IntN(256)) }},
		{"dice", "", func(r *rand.Rand) string { return fmt.Sprint(1 + r.IntN(6)) }},
		{"percent", "", func(r *rand.Rand) string { return fmt.Sprint(r.IntN(100)) }},
		{"hex", "", func(r *rand.Rand) string { return fmt.Sprintf("%08x", r.Uint32()) }},
		{"hexbytes", "", func(r *rand.Rand) string { return fmt.Sprintf("%016x%016x", r.Uint64(), r.Uint64()) }},
		{"bits", "", func(r *rand.Rand) string { return fmt.Sprintf("%032b", r.Uint32()) }},
		{"bitlines", "", func(r *rand.Rand) string { return fmt.Sprint(r.IntN(2)) }},
		{"float6", "", func(r *rand.Rand) string { return fmt.Sprintf("%f", r.Float64()) }},
		{"float17", "", func(r *rand.Rand) string { return fmt.Sprint(r.Float64()) }},
		{"savetxt", "", func(r *rand.Rand) string { return fmt.Sprintf("%.18e", r.Float64()) }},
		{"savetxtint", "", func(r *rand.Rand) string { return fmt.Sprintf("%.18e", float64(r.Uint32())) }},
		{"commas", "", func(r *rand.Rand) string { return fmt.Sprintf("0,%06d", r.IntN(1e6)) }},
		{"column", "2", func(r *rand.Rand) string { return fmt.Sprint(r.IntN(1e6), ",", r.Uint32()) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			var data strings.Builder
			for r := random(); data.Len() < 4<<20; {
				data.WriteString(c.line(r) + "\n")
			}
			src, err := File(b.Context(), saved(b, data.String()), Format{Column: c.column})
			if err != nil {
				b.Fatal(err)
			}
			b.SetBytes(int64(data.Len()))
			start := cputime.Used()
			for b.Loop() {
				r, err := src.Open(b.Context(), 0)
				if err == nil {
					_, err = io.Copy(io.Discard, r)
					r.Close()
				}
				if err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.N*data.Len())/1e6/(cputime.Used()-start).Seconds(), "MB/cpu-s")
		})
	}
}
