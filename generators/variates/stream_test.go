package variates_test

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/internal/sampletest"
	"github.com/crush-rng/crush/generators/variates/law"
)

func Example() {
	entry, err := catalogue.Lookup("philox4x32")
	if err != nil {
		log.Fatal(err)
	}
	generator, err := entry.New(1)
	if err != nil {
		log.Fatal(err)
	}
	counts, err := law.Parse("poisson:mean=4")
	if err != nil {
		log.Fatal(err)
	}
	sampler, err := variates.New(counts, variates.Alias)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sampler.Sample(variates.NewStream(generator), 8))
	// Output: [6 4 5 4 3 6 1 1] <nil>
}

func TestStoredValuesDrawAsTheirGeneratorDoes(t *testing.T) {
	entry, err := catalogue.Lookup("mt19937")
	if err != nil {
		t.Fatal(err)
	}
	stored := make([]byte, 8*100+4)
	first, _ := entry.New(7)
	if _, err := first.Read(stored); err != nil {
		t.Fatal(err)
	}
	source, err := external.Reader(t.Context(), "stored", bytes.NewReader(stored), external.Format{Input: external.Raw, Width: 32})
	if err != nil {
		t.Fatal(err)
	}
	s, err := variates.Open(t.Context(), source, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	m := sampletest.Must(t)(variates.New(sampletest.Law(t, "normal"), ""))
	second, _ := entry.New(7)
	want, _ := m.Sample(variates.NewStream(second), 100)
	if got, err := m.Sample(s, 200); !errors.Is(err, variates.ErrEnded) || !slices.Equal(got, want) {
		t.Errorf("got %d values and %v, want the generator's first 100 and the end", len(got), err)
	}
}

// A grid is 4 points in 3 dimensions.
type grid struct{}

func (grid) Dimensions() int { return 3 }
func (grid) Len() uint64     { return 4 }

func (grid) Fill(dst []float64, first uint64) error {
	for i := range dst {
		dst[i] = float64(3*int(first)+i) / 16
	}
	return nil
}

func TestEachDrawTakesOnePoint(t *testing.T) {
	must := sampletest.Must(t)
	one := must(variates.New(sampletest.Law(t, "integers:max=15"), ""))
	got, err := must(one.Repeat(2)).Sample(variates.OfPoints(grid{}), 5)
	if want := []float64{0, 1, 3, 4, 6, 7, 9, 10}; !slices.Equal(got, want) || !errors.Is(err, variates.ErrEnded) {
		t.Errorf("got %v, %v, want %v and the end", got, err, want)
	}
	for want, m := range map[string]*variates.Sampler{
		"takes 4 uniform numbers": must(one.Repeat(4)),
		"a varying number":        must(variates.New(sampletest.Law(t, "normal"), variates.Polar)),
	} {
		if _, err := m.Draw(nil, variates.OfPoints(grid{})); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMissingPartsAreErrors(t *testing.T) {
	m := sampletest.Must(t)(variates.New(sampletest.Law(t, "normal"), ""))
	for _, s := range []*variates.Stream{nil, {}, variates.NewStream(nil), variates.OfPoints(nil)} {
		if _, err := m.Sample(s, 1); err == nil {
			t.Errorf("drew from %v", s)
		}
	}
	for _, m := range []*variates.Sampler{nil, {}, {Size: -1}} {
		if _, err := m.Sample(sampletest.Stream(t), 1); err == nil {
			t.Errorf("%v drew", m)
		}
		sampletest.Refuses(t, "needs a sampler")(m.Repeat(2))
	}
	for _, l := range []*law.Law{nil, {}} {
		sampletest.Refuses(t, "the distribution is missing")(variates.New(l, ""))
	}
	if _, err := variates.Open(t.Context(), nil, 1); err == nil {
		t.Error("opened no source")
	}
}
