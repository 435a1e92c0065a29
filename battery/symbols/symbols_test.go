package symbols_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/battery/symbols"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external"
)

// lines returns so many rows, each with the first of some shuffled numbers.
func lines(rows, size, numbers int) (text []byte) {
	r := rand.New(rand.NewPCG(1, 2))
	for range rows {
		for _, x := range r.Perm(numbers)[:size] {
			text = append(strconv.AppendInt(text, int64(x+1), 10), ' ')
		}
		text[len(text)-1] = '\n'
	}
	return text
}

func saved(t testing.TB, text []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "data.txt")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func file(t testing.TB, path string) generators.Source {
	t.Helper()
	src, err := external.File(t.Context(), path, external.Format{Symbols: true})
	if err != nil {
		t.Fatal(err)
	}
	return src
}

func run(t testing.TB, src generators.Source, opts symbols.Options) *battery.Result {
	t.Helper()
	result, err := symbols.Run(t.Context(), src, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func statistics(r *battery.Result) (all []battery.Statistic) {
	for _, test := range r.Tests {
		all = append(all, test.Statistics...)
	}
	return all
}

func TestEveryWayInGivesOneResult(t *testing.T) {
	for _, text := range [][]byte{lines(30000, 1, 6), lines(500, 9, 9), lines(500, 4, 30)} {
		src := file(t, saved(t, text))
		want := run(t, src, symbols.Options{})
		if want.Verdict != battery.Pass || want.Missed == nil || want.Symbols.Count != int64(bytes.Count(text, []byte("\n"))) {
			t.Fatalf("%s: %s, %+v, %+v", want.Law, want.Verdict, want.Missed, want.Symbols)
		}
		pipe, err := external.Reader(t.Context(), "-", bytes.NewReader(text), external.Format{Symbols: true})
		if err != nil {
			t.Fatal(err)
		}
		stored, err := json.Marshal(want)
		var read battery.Result
		if err != nil || json.Unmarshal(stored, &read) != nil || !cmp.Equal(read.Symbols, want.Symbols) || len(statistics(&read)) != len(statistics(want)) {
			t.Errorf("%s is not stored whole: %v", want.Law, err)
		}
		kept := symbols.Options{Options: battery.Options{Checkpoint: filepath.Join(t.TempDir(), "checkpoint")}}
		run(t, src, kept)
		for name, got := range map[string]*battery.Result{"a pipe": run(t, pipe, symbols.Options{}), "a checkpoint": run(t, src, kept)} {
			if diff := cmp.Diff(statistics(want), statistics(got)); diff != "" {
				t.Errorf("%s from %s:\n%s", want.Law, name, diff)
			}
		}
	}
}

func TestRepeatsOfFairSamplesPass(t *testing.T) {
	trial.Long(t)
	for _, text := range [][]byte{lines(200000, 1, 6), lines(20000, 6, 6), lines(20000, 4, 30)} {
		r := run(t, file(t, saved(t, text)), symbols.Options{Options: battery.Options{Repeat: 200}})
		if r.Verdict != battery.Pass || r.Repeats() != 200 {
			t.Errorf("%s: %s after %d runs", r.Law, r.Verdict, r.Repeats())
		}
	}
}

func TestLopsidedWeightsAreJudgedOrRefused(t *testing.T) {
	path := saved(t, bytes.Repeat([]byte("1\n"), 200))
	for weights, want := range map[string]string{
		"1/1e-15": "pass", "1e-15/1": "fail", "1/1e-15/1e-30": "pass", "1/1/1e-30": "fail",
		"1/1e-20": "too uneven", "1e-20/1": "too uneven", "1/1e-20/1e-20": "too uneven",
	} {
		src, err := external.File(t.Context(), path, external.Format{Dist: "outcomes:first=1,weights=" + weights})
		if err != nil {
			t.Fatal(err)
		}
		r, err := symbols.Run(t.Context(), src, symbols.Options{})
		got := fmt.Sprint(err)
		if err == nil {
			got = string(r.Verdict)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", weights, got, want)
		}
	}
}

type endless struct{ r *rand.Rand }

func (e endless) Read(p []byte) (int, error) {
	if len(p) < 2 {
		return copy(p, "\n"), nil
	}
	for i := 0; i+1 < len(p); i += 2 {
		p[i], p[i+1] = byte('1'+e.r.IntN(6)), '\n'
	}
	return len(p) &^ 1, nil
}

func TestRowsOfAStream(t *testing.T) {
	open := func(r io.Reader) generators.Source {
		src, err := external.Reader(t.Context(), "-", r, external.Format{Symbols: true})
		if err != nil {
			t.Fatal(err)
		}
		return src
	}
	if r := run(t, open(endless{rand.New(rand.NewPCG(1, 2))}), symbols.Options{Rows: 5000}); r.Verdict != battery.Pass || r.Symbols.Count != 5000 {
		t.Errorf("%s, %+v", r.Verdict, r.Symbols)
	}
	_, err := symbols.Run(t.Context(), open(bytes.NewReader(lines(100, 1, 6))), symbols.Options{Rows: 5000})
	if err == nil || !strings.Contains(err.Error(), "only 100 outcomes") {
		t.Error(err)
	}
}

// FuzzRun has any text that reads as symbols come to a verdict.
func FuzzRun(f *testing.F) {
	for dist, seed := range [][]byte{lines(40, 1, 6), lines(1, 1, 2), lines(2, 4, 4), lines(1, 2, 5), []byte("k_ab12cd34\nk_9f8e7d6c\n"), []byte("1 1\n9 2\n")} {
		f.Add(seed, uint8(dist))
	}
	dists := []string{"", "outcomes", "permutation", "draw:n=5", "tokens", "draw:n=5,k=2", "permutation:n=3", "outcomes:weights=1/1e-9/3"}
	f.Fuzz(func(t *testing.T, text []byte, dist uint8) {
		src, err := external.File(t.Context(), saved(t, text), external.Format{Symbols: true, Dist: dists[int(dist)%len(dists)]})
		if err != nil || !symbols.Is(src) {
			return
		}
		r, err := symbols.Run(t.Context(), src, symbols.Options{})
		if err != nil && !strings.Contains(err.Error(), "line ") {
			t.Fatal(err)
		}
		if _, unstored := json.Marshal(r); unstored != nil || err == nil && r.Verdict == battery.Incomplete {
			t.Errorf("%s, %v", r.Verdict, unstored)
		}
	})
}

// BenchmarkFiles times all of a run on a file: to recognise it, to count it and to test it.
func BenchmarkFiles(b *testing.B) {
	for name, text := range map[string]func() []byte{
		"10M rolls": func() []byte { return lines(10_000_000, 1, 6) },
		"1M decks":  func() []byte { return lines(1_000_000, 52, 52) },
		"1M draws":  func() []byte { return lines(1_000_000, 6, 49) },
	} {
		b.Run(name, func(b *testing.B) {
			path := saved(b, text())
			b.ReportAllocs()
			for b.Loop() {
				run(b, file(b, path), symbols.Options{})
			}
		})
	}
}
