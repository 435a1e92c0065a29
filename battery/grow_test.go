package battery

import (
	"math"
	"slices"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/tests"
)

// A digester applies once it has from words, and fails once it has failAt. Its value depends on
// every word, and on where the stream was cut.
type digester struct{ from, failAt int }

func (digester) About() tests.About      { return tests.About{Name: "Digest"} }
func (digester) Memory(int64) int64      { return 0 }
func (d digester) Start(int) tests.Tally { return &digest{digester: d} }

type digest struct {
	digester
	words int
	sum   uint32
}

func (d *digest) Observe(words []uint32) {
	for _, w := range words {
		d.sum = d.sum*31 + w
	}
	d.words += len(words)
	d.sum ^= uint32(d.words)
}

func (d *digest) Statistics() []tests.Statistic {
	s := tests.Statistic{Name: "Digest", Value: float64(d.sum), LogLeft: -math.Ln2, LogRight: -math.Ln2}
	if d.words < d.from {
		return nil
	} else if d.failAt > 0 && d.words >= d.failAt {
		s.LogLeft, s.LogRight = 0, math.Inf(-1)
	}
	return []tests.Statistic{s}
}

func growing(monitors ...tests.Monitor) *Battery {
	return &Battery{Name: "growing", Monitors: monitors, DefaultBytes: 8 << 10}
}

func TestGrowingBatteryStops(t *testing.T) {
	for name, c := range map[string]struct {
		b       *Battery
		src     generators.Source
		bytes   int64
		want    []int64
		verdict Verdict
	}{
		"at its default":       {growing(digester{}, digester{from: 1 << 30}), counting(), 0, []int64{1024, 2048, 4096, 8192}, Pass},
		"at the given size":    {growing(digester{from: 512}), counting(), 3000, []int64{2048, 3000}, Pass},
		"at a failure":         {growing(digester{failAt: 300}), counting(), Unlimited, []int64{1024, 2048}, Fail},
		"at the end of a file": {growing(digester{}), fileOf(t, make([]int32, 2500)...), 0, []int64{1024, 2048, 4096, 8192, 10000}, Pass},
		"before the size":      {growing(digester{}), fileOf(t, make([]int32, 512)...), 1 << 20, []int64{1024, 2048}, Pass},
		"without enough":       {growing(digester{}), fileOf(t, make([]int32, 255)...), 0, nil, Incomplete},
	} {
		var live []Length
		r := mustRun(t, c.b, c.src, Options{Bytes: c.bytes, Judged: func(l Length) { live = append(live, l) }})
		var got []int64
		for _, l := range live {
			got = append(got, l.Bytes)
		}
		if !slices.Equal(got, c.want) || !slices.Equal(live, r.Lengths) || r.Verdict != c.verdict || len(r.Tests) != 1 || r.Bytes != slices.Max(append(got, 0)) {
			t.Errorf("%s: lengths %v, result %+v", name, got, r)
		}
	}
}

func TestGrowingBatteryIgnoresWorkers(t *testing.T) {
	b, src := growing(digester{}, digester{}), generator(t, "splitmix64", generators.All)
	one := mustRun(t, b, src, Options{Bytes: 20e6, Workers: 1})
	if many := mustRun(t, b, src, Options{Bytes: 20e6, Workers: 3}); !slices.Equal(valuesOf(one), valuesOf(many)) {
		t.Errorf("one worker gives %v, and three %v", valuesOf(one), valuesOf(many))
	}
}

func TestRowsRunBesideMonitors(t *testing.T) {
	b := growing(digester{failAt: 300})
	b.Rows = numbered(probe{Words: 5000}, probe{Words: 1})
	r := mustRun(t, b, counting(), Options{})
	if len(r.Tests) != 3 || r.Tests[1].Number != 2 || r.Tests[1].Bytes != 20000 || !r.Tests[2].Done() || len(r.Lengths) != 2 || r.Verdict != Fail {
		t.Errorf("got %+v", r)
	}
}

func TestGrowingBatteryTakesWholeValues(t *testing.T) {
	if r := mustRun(t, growing(digester{}), generator(t, "pcg64", generators.All), Options{Bytes: 2500}); r.Bytes != 2496 || r.Verdict != Pass {
		t.Errorf("%s on %d bytes", r.Verdict, r.Bytes)
	}
}
