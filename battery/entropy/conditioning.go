package entropy

import (
	"cmp"
	"errors"
	"math"

	"github.com/crush-rng/crush/internal/text/args"
)

// SeedBits is the entropy that a seed is to have.
const SeedBits = 256

// A Conditioner is a function that condenses samples, as in SP 800-90B, section 3.1.5.
// The zero Conditioner is a vetted one with 256 bits, such as SHA-256, on the samples of one seed.
type Conditioner struct {
	// In is the samples that it takes for each output.
	In int64 `json:"in,omitempty"`
	// Out is the bits of an output, and Width those of the narrowest state on the way, or else Out.
	Out   int `json:"out,omitempty"`
	Width int `json:"width,omitempty"`
	// Estimate is 0 for a function that the standard has vetted. For any other it is the
	// min-entropy per bit that a capture of its output shows.
	Estimate float64 `json:"estimate,omitempty"`
}

// ParseConditioner reads a description such as "in=512,out=256,width=256,estimate=0.9".
func ParseConditioner(text string) (Conditioner, error) {
	a := args.Split("conditioner:" + text)
	a.Allow("in", "out=256", "width", "estimate")
	const most = 1 << 30
	c := Conditioner{In: int64(a.Int("in", 1, most)), Out: int(a.Whole("out", SeedBits, 1, most))}
	c.Width = int(a.Whole("width", float64(c.Out), 1, most))
	if a.Has("estimate") {
		c.Estimate = a.Between("estimate", 1, 1e-9, 1)
	}
	return c, a.Err()
}

func (c Conditioner) check() error {
	if c.In < 0 || c.Out < 0 || c.Width < 0 || !(c.Estimate >= 0 && c.Estimate <= 1) {
		return errors.New("a conditioner cannot have a negative size, or an estimate outside 0 to 1")
	}
	return nil
}

// Conditioning says what the samples are worth. It is zero if they are worth nothing.
type Conditioning struct {
	// Credited is the bits per sample that it reckons with: the estimate, or a lower claim.
	Credited float64 `json:"credited,omitempty"`
	// SeedSamples hold [SeedBits] of entropy. FullSamples hold 64 more, from which a vetted
	// conditioner makes SeedBits with full entropy, by NIST SP 800-90C.
	SeedSamples int64 `json:"seed_samples,omitempty"`
	FullSamples int64 `json:"full_entropy_samples,omitempty"`
	// Entropy is the bits in one output of the Conditioner.
	Conditioner
	Entropy float64 `json:"entropy,omitempty"`
}

func condition(c Conditioner, credited float64, bits int) Conditioning {
	const margin, nothing = 64, 1e-12
	if credited < nothing {
		return Conditioning{Conditioner: c}
	}
	r := Conditioning{
		Credited: credited, SeedSamples: int64(math.Ceil(SeedBits / credited)), FullSamples: int64(math.Ceil((SeedBits + margin) / credited)),
	}
	r.Conditioner = Conditioner{cmp.Or(c.In, r.SeedSamples), cmp.Or(c.Out, SeedBits), cmp.Or(c.Width, c.Out, SeedBits), c.Estimate}
	in, out := float64(r.In), float64(r.Out)
	r.Entropy = outputEntropy(in*float64(bits), min(out, float64(r.Width)), in*credited)
	if c.Estimate > 0 {
		r.Entropy = min(r.Entropy, 0.999*out, c.Estimate*out)
	}
	return r
}

// outputEntropy is the standard's Output_Entropy, for an input of some bits that holds
// some entropy, and the narrowest width that follows. It works in logarithms to base 2.
func outputEntropy(in, width, entropy float64) float64 {
	width = min(width, in)
	sum := func(a, b float64) float64 { return max(a, b) + math.Log1p(math.Exp2(-math.Abs(a-b)))/math.Ln2 }
	complement := func(bits float64) float64 { return math.Log2(-math.Expm1(-bits * math.Ln2)) }
	// All inputs but the likeliest are alike, and an output has this much of them on average.
	share := complement(entropy) - complement(in) - width
	withLikeliest := sum(share, -entropy)
	fullest := share + sum(0, (math.Log2(2*width*math.Ln2)+width-in)/2)
	return max(0, -max(withLikeliest, fullest))
}
