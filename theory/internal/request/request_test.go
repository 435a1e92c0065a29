package request_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/request"
)

func TestRefusalSaysWhatApplies(t *testing.T) {
	for _, c := range []struct {
		figure    theory.Figure
		structure generators.Structure
		want      string
	}{
		{theory.Spectral, nil, "The batteries"},
		{theory.Period, nil, "listed as 2^64"},
		{theory.Spectral, generators.F2Linear{}, "Equidistribution and the period apply"},
		{theory.Equidistribution, generators.Lagged{}, "The spectral test and the period apply"},
	} {
		err := request.Applies(c.figure, &generators.Entry{Name: "mine", Period: "2^64", Structure: c.structure})
		if !errors.Is(err, theory.ErrNotApplicable) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s of %T: %v", c.figure, c.structure, err)
		}
	}
}

func TestFamily(t *testing.T) {
	var got []string
	for indices := range request.Choices(theory.Family{8, 3, 5}, 3) {
		got = append(got, fmt.Sprint(indices))
	}
	if want := "[0 1 2][0 1 3][0 1 4][0 2 3][0 2 4][0 3 4]"; strings.Join(got, "") != want {
		t.Errorf("got %v, want %s", got, want)
	}
	for _, f := range []theory.Family{nil, {1}, {8, 1}, {8, 8, 2}, {8, 100, 100, 100, 100, 100}} {
		if f.Validate() == nil {
			t.Errorf("%v is accepted", f)
		}
	}
}

func TestBadIndices(t *testing.T) {
	for _, list := range []theory.Indices{nil, theory.At(3), {nil, nil}, theory.At(-1, 2), theory.At(0, 2, 2), theory.At(3, 1), request.Successive(5)} {
		if request.CheckIndices(list, 4) == nil {
			t.Errorf("%v is accepted", list)
		}
	}
}
