package battery

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/crush-rng/crush/generators/external"
)

func TestSharedPipeEqualsItsFile(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	// Each test is suspect at first, and so is retested past the longest that fits. The last does not fit.
	const words = 3 << 20
	data := make([]byte, 4*words)
	binary.LittleEndian.PutUint32(data, 4)
	binary.LittleEndian.PutUint32(data[4*(2<<20):], 1)
	b := &Battery{Name: "probes"}
	for i, n := range []int{10, 1 << 20, 2 << 20, 5 << 20} {
		b.Rows = append(b.Rows, Row{Number: i + 1, Test: probe{Words: n, Dictated: true}})
	}
	path, raw := filepath.Join(t.TempDir(), "data"), external.Format{Input: external.Raw}
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := external.File(t.Context(), path, raw)
	if err != nil {
		t.Fatal(err)
	}
	want, err := Run(t.Context(), b, file, Options{})
	if err != nil || len(want.Tests[0].Statistics[0].Retests) == 0 {
		t.Fatal(err, want.Tests[0])
	}
	// The budgets keep none, some and all of it in memory.
	for _, memory := range []int64{1 << 20, 40 << 20, 1 << 30} {
		pipe, err := external.Reader(t.Context(), "-", bytes.NewReader(data), raw)
		if err != nil {
			t.Fatal(err)
		}
		got, err := Run(t.Context(), b, pipe, Options{Streams: Shared, Memory: memory, Workers: 3})
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want.Tests, got.Tests, cmpopts.IgnoreFields(TestResult{}, "Elapsed", "Bytes", "RetestBytes")); diff != "" || got.Verdict != want.Verdict {
			t.Errorf("with %d bytes: %s\n%s", memory, got.Verdict, diff)
		}
	}
	if left, _ := os.ReadDir(os.Getenv("TMPDIR")); len(left) > 0 {
		t.Error("the spool is left")
	}
}

func TestCheckpointOfASharedPipeIsTiedToIt(t *testing.T) {
	b := &Battery{Name: "probes", Rows: []Row{{Number: 1, Test: probe{Words: 1 << 18}}}}
	data, opts := make([]byte, 1<<20), Options{Streams: Shared, Checkpoint: filepath.Join(t.TempDir(), "checkpoint")}
	run := func() error {
		pipe, err := external.Reader(t.Context(), "-", bytes.NewReader(data), external.Format{Input: external.Raw})
		if err == nil {
			_, err = Run(t.Context(), b, pipe, opts)
		}
		return err
	}
	if err := errors.Join(run(), run()); err != nil {
		t.Fatal(err)
	}
	if data[len(data)/2]++; run() == nil {
		t.Error("the checkpoint serves other data")
	}
}
