package report

import (
	"io"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery/entropy"
)

func entropyExample(t *testing.T) example {
	t.Helper()
	r, err := entropy.Assess(t.Context(), entryOf(t, "randu"), entropy.Options{Seed: 1, Bits: 3, Samples: 20_000, Window: 10_000, Claim: 2.99})
	if err != nil {
		t.Fatal(err)
	}
	r.Source = "<b>noise</b>\x1b"
	return example{"entropy", func(p Printer, w io.Writer) error { return p.Entropy(w, r) }, r.Outcome(), []string{"Entropy along the capture", "Entropy bit by bit", "Values"}}
}

func TestEntropyIsCutToFourDecimals(t *testing.T) {
	for x, want := range map[float64]string{0: "0.0000", 0.57: "0.5700", 1.13: "1.1300", 1.99999: "1.9999", 8: "8.0000", 1e-9: "0.0000"} {
		if got := bitsOfEntropy(x); got != want {
			t.Errorf("%v is written as %s, want %s", x, got, want)
		}
	}
}

func TestMedianOfAnEvenNumberOfWindows(t *testing.T) {
	r := new(entropy.Result)
	r.Binding, r.Windows = &entropy.Estimate{}, []entropy.Window{{MinEntropy: 2}, {MinEntropy: 1}}
	var out strings.Builder
	if err := (Printer{Format: Markdown}).Entropy(&out, r); err != nil || !strings.Contains(out.String(), "the median is 1.5000") {
		t.Errorf("error %v, and:\n%s", err, &out)
	}
}
