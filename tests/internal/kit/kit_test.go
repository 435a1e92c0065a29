package kit

import (
	"bytes"
	"context"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/crush-rng/crush/internal/machine/spare"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

func TestMergeAndFit(t *testing.T) {
	classes := Merge([]float64{0.04, 0.08, 0.5, 0.33, 0.05}, 100)
	if diff := cmp.Diff(Classes{{0, 1, 12}, {2, 2, 50}, {3, 4, 38}}, classes, cmpopts.EquateApprox(0, 1e-12)); diff != "" {
		t.Fatal(diff)
	}
	s := classes.Fit([]int64{10, 14, 40, 30, 6}).Statistic("X", Span("hands of %s"))
	// With two degrees of freedom, the nominal right tail is e^(-x/2).
	if want := 144.0/12 + 100.0/50 + 4.0/38; math.Abs(s.Value-want) > 1e-12 || math.Abs(math.Log(s.Original.P)+want/2) > 1e-12 {
		t.Errorf("got %+v, want value %g", s, want)
	}
	if want := "the counts are uneven; the worst is 24 hands of 0 to 1, where 12 are expected"; s.Seen != want {
		t.Errorf("got %q", s.Seen)
	}
	if Merge([]float64{0.5, 0.5}, 19).Enough("N") == nil {
		t.Error("19 draws make two classes of 10")
	}
}

func TestReplicateIsTheSameWithBorrowedWorkers(t *testing.T) {
	const reps, each = 40, 3000
	all := make([]uint32, 5+reps*each)
	for i := range all {
		all[i] = uint32(i)
	}
	var want []uint32
	for i := range uint32(reps) {
		want = append(want, 5+i*each)
	}
	stream := func() io.Reader { return bytes.NewReader(word.Cast[byte](all)) }
	for _, idle := range []int{0, 1, 7} {
		ctx := spare.With(t.Context(), func(work spare.Work) func() error {
			if idle--; idle < 0 {
				return nil
			}
			done := make(chan error, 1)
			go func() { done <- work(t.Context(), stream()) }()
			return func() error { return <-done }
		})
		in := tests.NewInput(ctx, stream())
		if err := in.Skip(5); err != nil {
			t.Fatal(err)
		}
		got, err := Replicate(ctx, in, reps, each, func(context.Context) Replication[uint32] {
			return func(in *tests.Input) (uint32, error) {
				words, err := in.Take(each)
				if err != nil {
					return 0, err
				}
				return words[0], nil
			}
		})
		if err != nil || !slices.Equal(got, want) || in.Used() != int64(len(all)) {
			t.Errorf("got %v after %d words, error %v", got, in.Used(), err)
		}
	}
}
