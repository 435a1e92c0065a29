package points

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/theory/internal/cube"
)

// Weights say how much each coordinate matters. A set of coordinates has the
// product of their weights. The zero value gives every coordinate 1.
type Weights struct {
	text string
	list []float64
	// Without a list, coordinate j has scale·ratio^j/j^decay.
	scale, ratio, decay float64
}

// ListedWeights returns these weights, one for each coordinate.
func ListedWeights(list ...float64) Weights {
	return Weights{text: strings.ReplaceAll(strings.Trim(fmt.Sprint(list), "[]"), " ", ","), list: slices.Clone(list)}
}

// ParseWeights reads one weight for all coordinates, "0.1"; one for each,
// "1,0.5,0.2"; or a formula in the coordinate's number j, "1/j^2" or "0.9^j".
func ParseWeights(text string) (Weights, error) {
	w, ok := Weights{text: strings.ReplaceAll(text, " ", ""), scale: 1, ratio: 1}, true
	read := func(field string) float64 {
		x, err := strconv.ParseFloat(field, 64)
		ok = ok && err == nil && isWeight(x)
		return x
	}
	if ratio, found := strings.CutSuffix(w.text, "^j"); found {
		w.ratio = read(ratio)
	} else if scale, found := strings.CutSuffix(w.text, "/j"); found {
		w.scale, w.decay = read(scale), 1
	} else if scale, decay, found := strings.Cut(w.text, "/j^"); found {
		w.scale, w.decay = read(scale), read(decay)
	} else if strings.Contains(w.text, ",") {
		for field := range strings.SplitSeq(w.text, ",") {
			w.list = append(w.list, read(field))
		}
	} else {
		w.scale = read(w.text)
	}
	if !ok {
		return Weights{}, fmt.Errorf("%q is not a weight such as 0.1, a list such as 1,0.5,0.2, or a formula such as 1/j^2 or 0.9^j; no weight is negative", text)
	}
	return w, nil
}

func isWeight(x float64) bool { return x >= 0 && x <= math.MaxFloat64 }

// String returns the weights as [ParseWeights] reads them.
func (w Weights) String() string {
	if w.text == "" {
		return "1"
	}
	return w.text
}

// Values returns the weights of the first dims coordinates.
func (w Weights) Values(dims int) ([]float64, error) {
	if err := cube.CheckDimensions(dims); err != nil {
		return nil, err
	}
	if len(w.list) > 0 && len(w.list) < dims {
		return nil, fmt.Errorf("there are %d weights for %d dimensions", len(w.list), dims)
	}
	values := make([]float64, dims)
	for i := range values {
		switch j := float64(i + 1); {
		case w.text == "":
			values[i] = 1
		case len(w.list) > 0:
			values[i] = w.list[i]
		default:
			values[i] = w.scale * math.Pow(w.ratio, j) / math.Pow(j, w.decay)
		}
		if !isWeight(values[i]) {
			return nil, fmt.Errorf("weight %d is %g, and must be finite and not negative", i+1, values[i])
		}
	}
	return values, nil
}
