package certify_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/crush-rng/crush/battery/certify"
)

func read[T any](t *testing.T, path string) *T {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var value T
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	return &value
}

// Release e008228 wrote the shards, and the reasons that it gave on merging them. Its
// plan was cut to a short stream and Crush's test 71, and of the stream only the
// failures were kept.
func TestShardsOfTheReleaseGiveItsReasons(t *testing.T) {
	paths, err := filepath.Glob("testdata/e008228/*-reasons.json")
	if err != nil || len(paths) == 0 {
		t.Fatal(paths, err)
	}
	for _, path := range paths {
		stem := strings.TrimSuffix(path, "reasons.json")
		whole, err := certify.Merge(read[certify.Certificate](t, stem+"1.json"), read[certify.Certificate](t, stem+"2.json"))
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(*read[[]certify.Reason](t, path), whole.Reasons); diff != "" {
			t.Errorf("%s:\n%s", path, diff)
		}
	}
}
