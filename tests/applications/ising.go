package applications

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Ising simulates the Ising model on a square torus at its critical point, by
// Wolff's algorithm. Ferrenberg, Landau and Wong (1992) found that shift-register
// generators get it wrong. One word picks a site, and the cluster grows from there,
// breadth first: each aligned neighbour takes a word, and joins with chance
// 2 - √2. The energy and the specific heat are held to their exact values, from
// Kaufman's partition function.
//
// Successive flips are correlated, over a few flips. So each statistic is Student's
// t over 200 batches of at least 500 flips, after 500 that are not counted.
type Ising struct {
	// Flips is how many clusters are flipped: a multiple of 200, from 100,000 to 2^36.
	Flips int64
	// Side is that of the lattice, from 4 to 32.
	Side int
}

const (
	isingBatches = 200
	leastBatch   = 500
	maxSide      = 32
	maxSites     = maxSide * maxSide
	// joinBelow is 2 - √2 of the words, rounded down.
	joinBelow = 2515933592
)

// About implements [tests.Test].
func (Ising) About() tests.About {
	return tests.About{Name: "Ising", Flaw: tests.WrongSimulations, Detects: "correlations that bias cluster simulations"}
}

// Needs implements [tests.Test].
func (t Ising) Needs() (tests.Needs, error) {
	if err := cmp.Or(kit.Within("Flips", t.Flips, isingBatches*leastBatch, mostSample), kit.Within("Side", t.Side, 4, maxSide)); err != nil {
		return tests.Needs{}, err
	}
	if t.Flips%isingBatches != 0 {
		return tests.Needs{}, kit.Refuse("Flips", fmt.Sprintf("is %d, and must be a multiple of %d", t.Flips, isingBatches))
	}
	// A cluster grows as the side to the power 7/4. The factor is measured.
	perFlip := 1.856 * math.Pow(float64(t.Side), 1.75)
	return kit.Cost{Words: perFlip * float64(t.Flips+leastBatch), Variable: true, Nanos: 4}.Times(1, "Flips")
}

// Run implements [tests.Test].
func (t Ising) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	model := newLattice(t.Side)
	for range leastBatch {
		if err := model.flip(in); err != nil {
			return nil, err
		}
	}
	energy, heat := exactIsing(t.Side)
	sites, batch := float64(model.sites), t.Flips/isingBatches
	energies, heats := make([]float64, isingBatches), make([]float64, isingBatches)
	for i := range energies {
		var sum, squares float64
		for range batch {
			if err := model.flip(in); err != nil {
				return nil, err
			}
			// About the exact mean, the squares estimate the variance without bias.
			excess := float64(model.bonds)/sites - energy
			sum, squares = sum+excess, squares+float64(excess*excess)
		}
		energies[i], heats[i] = energy+sum/float64(batch), critical*critical*sites*squares/float64(batch)
	}
	return []tests.Statistic{
		batchEstimate("Ising energy", "the energy of a site", energies, energy),
		batchEstimate("Ising heat", "the specific heat", heats, heat),
	}, nil
}

// A lattice is the state of the model.
type lattice struct {
	sites int
	// bonds is the aligned bonds less the others: the energy, but for its sign.
	bonds int
	// A spin has two bits. Bit 0 turns when its site joins a cluster, and bit 1 when
	// the site's own bonds are tried, so that the energy changes one site at a time.
	spins [maxSites]uint32
	// neighbours are those to the right, to the left, below and above.
	neighbours [maxSites][4]uint16
	cluster    [2 * maxSites]uint16
}

func newLattice(side int) *lattice {
	l := &lattice{sites: side * side, bonds: 2 * side * side}
	for site := range l.sites {
		at := func(right, down int) uint16 { return uint16((site/side+down)%side*side + (site+right)%side) }
		l.neighbours[site] = [4]uint16{at(1, 0), at(side-1, 0), at(0, 1), at(0, side-1)}
	}
	return l
}

// flip grows one cluster and turns it. Whether a neighbour joins cannot be
// predicted, so the inner loop has no branch.
func (l *lattice) flip(in *tests.Input) error {
	words, err := in.Peek(1)
	if err != nil {
		return err
	}
	first := uint64(words[0]) * uint64(l.sites) >> 32
	turned := l.spins[first]&1 ^ 1
	l.spins[first] ^= 1
	l.cluster[0] = uint16(first)
	used, size, up := 1, uint32(1), uint32(0)
	var last [4]uint32
	for done := uint32(0); done < size; done++ {
		site := l.cluster[done%maxSites] % maxSites
		next := &last
		if used+len(next) <= len(words) {
			next = (*[4]uint32)(words[used:])
		} else {
			// Ask for no word that is not needed: the input may end here.
			in.Discard(used)
			if words, err = in.Peek(l.aligned(site, turned)); err != nil {
				return err
			}
			used = 0
			copy(last[:], words)
		}
		l.spins[site] ^= 2
		taken := uint32(0)
		for _, neighbour := range &l.neighbours[site] {
			spin := l.spins[neighbour%maxSites]
			aligned := spin&1 ^ turned
			joins := aligned & uint32((uint64(next[taken%4])-joinBelow)>>63)
			l.spins[neighbour%maxSites], l.cluster[size%(2*maxSites)] = spin^joins, neighbour
			taken, size, up = taken+aligned, size+joins, up+spin>>1
		}
		used += int(taken)
	}
	in.Discard(used)
	l.bonds += (2*int(turned) - 1) * (4*int(up) - 8*int(size))
	return nil
}

// aligned counts the neighbours of a site that may yet join its cluster.
func (l *lattice) aligned(site uint16, turned uint32) (n int) {
	for _, neighbour := range l.neighbours[site] {
		n += int(l.spins[neighbour]&1 ^ turned)
	}
	return n
}
