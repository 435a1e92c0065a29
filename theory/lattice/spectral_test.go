package lattice_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/request"
	"github.com/crush-rng/crush/theory/lattice"
)

func of(t testing.TB, e *generators.Entry) *lattice.Lattice {
	t.Helper()
	l, err := lattice.Of(e)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func named(t testing.TB, name string) *lattice.Lattice {
	t.Helper()
	e, err := catalogue.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return of(t, e)
}

func spectral(t testing.TB, l *lattice.Lattice, r lattice.Request) []lattice.Row {
	t.Helper()
	rows, err := l.Spectral(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func upTo(last int) lattice.Request { return lattice.Request{Dimensions: request.Dimensions(2, last)} }

func TestReference(t *testing.T) {
	data, err := os.ReadFile("../../testdata/theory.json")
	if err != nil {
		t.Fatal(err)
	}
	var reference struct {
		Spectral []struct {
			Generator string
			Modulus   string `json:"lattice_modulus"`
			Rows      []struct {
				Indices []int
				Nu2     string
			}
		}
	}
	if err := json.Unmarshal(data, &reference); err != nil || len(reference.Spectral) == 0 {
		t.Fatal("no reference figures:", err)
	}
	for _, want := range reference.Spectral {
		t.Run(want.Generator, func(t *testing.T) {
			l := named(t, want.Generator)
			if l.Modulus().String() != want.Modulus {
				t.Errorf("modulus %d, want %s", l.Modulus(), want.Modulus)
			}
			for _, row := range want.Rows {
				got := spectral(t, l, lattice.Request{Indices: theory.At(row.Indices...)})[0]
				if got.Nu2.String() != row.Nu2 || !got.Proved {
					t.Errorf("at %v: ν² = %d, want %s", row.Indices, got.Nu2, row.Nu2)
				}
			}
		})
	}
}

// The table is in the introduction to chapter G05 of the NAG Library.
func TestNAGTable(t *testing.T) {
	want := []float64{3.44e8, 4.29e5, 1.72e4, 1.92e3, 593, 198, 108, 67}
	for i, row := range spectral(t, named(t, "nag-basic"), upTo(9)) {
		distance, _ := row.Distance().Float64()
		unit := max(1, math.Pow(10, math.Floor(math.Log10(want[i]))-2))
		if math.Abs(1/distance-want[i]) > unit/2 {
			t.Errorf("ν in %d dimensions is %g, want %g", i+2, 1/distance, want[i])
		}
	}
}

// The merits are from L'Ecuyer, "Good parameters and implementations for combined
// multiple recursive random number generators" (1999).
func TestMeritOfMRG32k3a(t *testing.T) {
	rows := spectral(t, named(t, "mrg32k3a"), upTo(32))
	for last, want := range map[int]float64{3: 1, 8: 0.68561, 16: 0.63940, 32: 0.63359} {
		if got := lattice.Worst(rows[:last-1]).Merit; math.Abs(got-want) > 5e-6 {
			t.Errorf("worst merit to %d dimensions is %.6f, want %.5f", last, got, want)
		}
	}
}

func TestSparseRecurrencesFailAtTheirTerms(t *testing.T) {
	for name, want := range map[string]string{"lfib55": "[0 31 55]", "lfib1279": "[0 861 1279]", "ranlux24-base": "[0 14 24]"} {
		rows, err := named(t, name).Standard(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		row := rows[len(rows)-1]
		if fmt.Sprint(row.Indices) != want || row.Nu2.Int64() != 3 || row.Planes.Int64() != 2 || row.Merit > 1e-6 {
			t.Errorf("%s: %+v", name, row)
		}
	}
}

// Every short dual vector must hold on the generator's real output, to within
// the bits that the output drops.
func TestVectorsHoldOnTheOutput(t *testing.T) {
	checked := 0
	for _, e := range catalogue.All() {
		if request.Applies(theory.Spectral, e) != nil {
			continue
		}
		l := of(t, e)
		rows := spectral(t, l, lattice.Request{Dimensions: []int{6, 16, 26}})
		if terms := l.Terms(); terms != nil {
			rows = append(rows, spectral(t, l, lattice.Request{Indices: terms})...)
		}
		stride := 4 // a cycle may take turns between two copies of its lattice
		if s, ok := e.Structure.(generators.Carry); ok && s.Keep > 0 {
			stride = s.Keep
		}
		words := make([]uint32, 8000)
		e.Start(e.Info().DrawSeed(12345)).Fill(words)
		u := func(i int) uint32 { return words[(i+1)*e.Width/32-1] }
		for _, row := range rows {
			planes, _ := row.Planes.Float64()
			tolerance := (planes + 1) * math.Exp2(-float64(min(e.Bits, 32))) * 4
			if _, ok := e.Structure.(generators.Combined); ok {
				tolerance = max(tolerance, (planes+1)*1e-5) // the moduli differ by this much
			}
			if tolerance > 0.1 {
				continue
			}
			checked++
			dot := func(at int) (sum uint32) {
				for j, h := range row.Vector {
					sum += uint32(h.Int64()) * u(at+int(row.Indices[j].Int64()))
				}
				return sum
			}
			for n := 1; n < 50; n++ {
				if off := float64(int32(dot(n*stride)-dot(0))) / (1 << 32); math.Abs(off) > tolerance {
					t.Errorf("%s: %v is off by %g at output %d", e.Name, row.Vector, off, n*stride)
					break
				}
			}
		}
	}
	if checked < 30 {
		t.Errorf("only %d vectors were short enough to check", checked)
	}
}

func TestStreams(t *testing.T) {
	l := named(t, "minstd")
	streams, err := l.Streams(2, big.NewInt(1000))
	if err != nil {
		t.Fatal(err)
	}
	// The reference has these indices.
	if row := spectral(t, streams, upTo(4))[2]; fmt.Sprint(row.Indices, row.Nu2) != "[0 1 1000 1001] 3797" {
		t.Errorf("spaced streams: %+v", row)
	}
	leapfrog, err := l.Leapfrog(big.NewInt(2))
	if err != nil {
		t.Fatal(err)
	}
	want := spectral(t, named(t, "lcg:m=2^31-1,a=282475249,c=0"), upTo(8)) // 16807²
	for i, row := range spectral(t, leapfrog, upTo(8)) {
		if row.Nu2.Cmp(want[i].Nu2) != 0 {
			t.Errorf("leapfrog in %d dimensions: ν² = %d, want %d", i+2, row.Nu2, want[i].Nu2)
		}
	}
	if _, err := l.Streams(3, big.NewInt(2)); err == nil {
		t.Error("streams that overlap are accepted")
	}
}

func TestSurveyFindsTheWorstProjection(t *testing.T) {
	s, err := named(t, "lfib55").Survey(t.Context(), theory.Family{8, 60, 56})
	if err != nil || !s.Complete || s.Projections != 7+59+55*54/2 || len(s.Rows) != 3 {
		t.Fatalf("%+v, %v", s, err)
	}
	if s.Rows[0].Merit != 1 || fmt.Sprint(lattice.Worst(s.Rows).Indices) != "[0 31 55]" {
		t.Errorf("%+v", s.Rows)
	}
}

func TestTimeLimitGivesBounds(t *testing.T) {
	l := named(t, "mrg32k3a")
	ctx, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
	defer cancel()
	rows, err := l.Spectral(ctx, lattice.Request{Dimensions: []int{63, 64}})
	if err != nil || len(rows) != 2 || rows[0].Proved || rows[1].Proved {
		t.Fatalf("%+v, %v", rows, err)
	}
	if rows[1].Nu2.Cmp(rows[0].Nu2) > 0 || len(rows[1].Vector) != 64 {
		t.Errorf("the second bound is no use: %+v", rows)
	}
}

func TestBadRequests(t *testing.T) {
	l := named(t, "minstd")
	for want, r := range map[string]lattice.Request{
		"dimensions or indices": {},
		"at least 2 indices":    {Indices: theory.At(3)},
		"at least 2 dimensions": {Dimensions: []int{1}},
		"the limit is 64":       {Dimensions: []int{1e9}},
		"must rise":             {Dimensions: []int{3, 2}},
		"as many indices":       {Indices: theory.At(0, 1), Dimensions: []int{3}},
	} {
		if _, err := l.Spectral(t.Context(), r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v, want %q", r, err, want)
		}
	}
	for _, s := range []generators.Structure{nil, generators.Congruential{}, generators.Lagged{}, generators.Carry{}, generators.Combined{}} {
		if _, err := lattice.Of(&generators.Entry{Structure: s}); err == nil {
			t.Errorf("an empty %T is accepted", s)
		}
	}
}

func BenchmarkSpectral(b *testing.B) {
	for _, c := range []struct {
		name        string
		first, last int
	}{{"lcg64", 2, 8}, {"mrg32k3a", 2, 32}, {"mrg32k3a", 45, 45}, {"mrg32k3a", 48, 48}, {"lcg:m=2^1279-1,a=3^800,c=0", 2, 48}} {
		b.Run(fmt.Sprintf("%s/%d-%d", c.name, c.first, c.last), func(b *testing.B) {
			l := named(b, c.name)
			for b.Loop() {
				spectral(b, l, lattice.Request{Dimensions: request.Dimensions(c.first, c.last)})
			}
		})
	}
}

func Example() {
	randu, _ := catalogue.Lookup("randu")
	l, _ := lattice.Of(randu)
	rows, _ := l.Spectral(context.Background(), lattice.Request{Dimensions: request.Dimensions(2, 8)})
	worst := lattice.Worst(rows)
	fmt.Printf("outputs %v lie on %d planes across %v; merit %.3f\n", worst.Indices, worst.Planes, worst.Vector, worst.Merit)
	// Output: outputs [0 1 2] lie on 15 planes across [9 -6 1]; merit 0.012
}
