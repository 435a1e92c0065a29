package run

import (
	"cmp"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/report/internal/page"
)

var noiseSigns = map[generators.NoiseSign]string{
	generators.Clustered:  "its samples crowd around one value",
	generators.Biased:     "its bits are biased throughout",
	generators.Correlated: "each sample is correlated with the one before",
}

// isNoise reports whether a run failed on raw noise, so that its failures are not worth a
// list. They are against a baseline, and where outcomes have their own few tests.
func isNoise(r *battery.Result) bool { return r.Noise != nil && r.Baseline == nil && r.Symbols == nil }

// rawNoise points to the estimate of entropy, if the values look like noise.
func rawNoise(pg *page.Page, r *battery.Result) {
	if r.Noise == nil {
		return
	}
	text := "This looks like raw noise: " + noiseSigns[r.Noise.Sign] + ". Raw noise is never uniform, so it fails these tests however good the device is. " +
		"What matters is how much entropy a sample holds."
	if isNoise(r) {
		text += " If it is meant to be uniform, it is not; --format csv lists the failures."
	}
	pg.Paragraph(text)
	pg.Command("To estimate its entropy:", cmp.Or(r.Noise.Command, "crush entropy"))
}
