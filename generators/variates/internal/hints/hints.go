// Package hints lets a distribution tell package variates how it is best sampled, with no
// method that a user could come to rely on.
package hints

import "math/rand/v2"

// Hints are what a sampler needs of a distribution beyond its functions.
type Hints struct {
	// CheapQuantile is set if a quantile comes of a formula or a table, and not of a
	// search along the tails.
	CheapQuantile bool
	// LogConcave is set if the distribution has a density with a concave logarithm, and Mode
	// is then where that is highest.
	LogConcave bool
	Mode       float64
	// Draw builds on gonum's gamma variates, and is nil for a distribution that does not come
	// of those. It may never return if its source is stuck.
	Draw func(rand.Source) float64
}

// A Carrier is embedded in a distribution, for [Of] to find.
type Carrier struct{ hints Hints }

// Carry returns the carrier of some hints.
func Carry(h Hints) Carrier { return Carrier{h} }

func (c *Carrier) carried() Hints { return c.hints }

// Of returns the hints of a distribution.
func Of(law interface{ carried() Hints }) Hints { return law.carried() }
