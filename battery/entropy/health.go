package entropy

import (
	"bytes"
	"cmp"
	"fmt"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/math/prob"
)

// Health has the two health tests of SP 800-90B, section 4.4, set for the claim and run
// over the capture.
type Health struct {
	// Alpha is the chance of a false alarm that the cutoffs are set for.
	Alpha float64 `json:"alpha"`
	// Repetition counts the same sample in a row. Proportion counts, in each window of
	// Window samples, those that equal its first.
	Repetition HealthTest `json:"repetition_count"`
	Proportion HealthTest `json:"adaptive_proportion"`
	Window     int        `json:"window"`
}

// A HealthTest raises an alarm when its count reaches Cutoff.
type HealthTest struct {
	Cutoff int `json:"cutoff"`
	// Highest is the greatest count in the capture.
	Highest int `json:"highest"`
	// Alarms is how many runs or windows raised one, and First the sample at which the first of them starts.
	Alarms int `json:"alarms"`
	First  int `json:"first,omitempty"`
	// Expected is the most false alarms that a source with the claimed entropy averages.
	Expected float64 `json:"expected"`
	// Refutes is set if such a source would raise so many alarms, or reach so high a count,
	// with a chance below [battery.FailBelow]. One alarm proves little: a good source
	// raises about one in a million samples.
	Refutes bool `json:"refutes"`
}

func runHealthTests(samples []byte, bits int, claim, alpha float64) *Health {
	h := &Health{Alpha: cmp.Or(alpha, 0x1p-20), Window: 512}
	if bits == 1 {
		h.Window = 1024
	}
	p := math.Exp2(-claim)

	h.Repetition.Cutoff = 1 + int(math.Ceil(-math.Log2(h.Alpha)/claim))
	start := 0
	for i := 1; i <= len(samples); i++ {
		if i == len(samples) || samples[i] != samples[start] {
			h.Repetition.see(i-start, start)
			start = i
		}
	}
	h.Repetition.judge(func(count int) float64 { return float64(len(samples)) * math.Pow(p, float64(count-1)) })

	// The first sample of a window is always counted, so a cutoff of 1 would always be reached.
	h.Proportion.Cutoff = 2
	for atLeast(h.Proportion.Cutoff, h.Window, p) > h.Alpha {
		h.Proportion.Cutoff++
	}
	for start := 0; start < len(samples); start += h.Window {
		window := samples[start:min(start+h.Window, len(samples))]
		h.Proportion.see(bytes.Count(window, window[:1]), start)
	}
	windows := (len(samples) + h.Window - 1) / h.Window
	h.Proportion.judge(func(count int) float64 { return float64(windows) * atLeast(count-1, h.Window-1, p) })
	return h
}

func (t *HealthTest) see(count, start int) {
	t.Highest = max(t.Highest, count)
	if count >= t.Cutoff {
		if t.Alarms == 0 {
			t.First = start
		}
		t.Alarms++
	}
}

// judge takes how often, at most, a source with the claimed entropy reaches a count.
func (t *HealthTest) judge(reaches func(count int) float64) {
	t.Expected = reaches(t.Cutoff)
	t.Refutes = t.Alarms > 0 &&
		(reaches(t.Highest) < battery.FailBelow || prob.Poisson(int64(t.Alarms), t.Expected).Right < math.Log(battery.FailBelow))
}

func (h *Health) checks() []Check {
	return []Check{h.Repetition.check("repetition count"), h.Proportion.check("adaptive proportion")}
}

func (t HealthTest) check(name string) Check {
	if t.Alarms == 0 {
		return newCheck(name, true, fmt.Sprintf("The %s test raises no alarm.", name))
	}
	alarms := fmt.Sprintf("%s alarms, the first at sample %s", humanize.Comma(int64(t.Alarms)), humanize.Comma(int64(t.First)))
	if t.Alarms == 1 {
		alarms = "an alarm at sample " + humanize.Comma(int64(t.First))
	}
	if t.Refutes {
		return newCheck(name, false, fmt.Sprintf("The %s test raises %s, with a count of up to %s. The claim cannot explain that.", name, alarms, humanize.Comma(int64(t.Highest))))
	}
	return newCheck(name, true, fmt.Sprintf("The %s test raises %s. That may be chance: a source with the claimed entropy averages up to %.2g.", name, alarms, t.Expected))
}
