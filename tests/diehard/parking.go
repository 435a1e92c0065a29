package diehard

import (
	"context"
	"math"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// ParkingLot tries 12,000 times to park a unit square at a random place in a lot of
// side 100, and counts those that touch no earlier one (Marsaglia's test;
// diehard_parking_lot). The count is nearly normal. The statistics are its mean over
// the lots, and its spread.
//
// The mean and deviation are known only from simulation. Diehard's mean of 3523 is
// too coarse for a sum over many lots, so both were measured again.
type ParkingLot struct {
	// Lots is how many lots are filled, from 20 to 500.
	Lots int
}

const (
	parkingTries, lotSide = 12000, 100
	// BenchmarkParkingMoments measured these on 200,000 lots, to ±0.05 and ±0.04.
	parkedMean, parkedDeviation = 3523.26, 21.92
	parkedMeanError             = 0.05
)

// About implements [tests.Test].
func (ParkingLot) About() tests.About {
	return tests.About{Name: "ParkingLot", Flaw: tests.UnevenPoints, Detects: "points of the plane that crowd together or keep apart"}
}

// Needs implements [tests.Test].
func (t ParkingLot) Needs() (tests.Needs, error) {
	if err := kit.Within("Lots", t.Lots, leastSamples, 500); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: 2 * parkingTries, Nanos: 12}.Times(t.Lots, "Lots")
}

// Run implements [tests.Test].
func (t ParkingLot) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	var parked scores
	cars := new(lot)
	for range t.Lots {
		count, err := cars.fill(in)
		if err != nil {
			return nil, err
		}
		parked.add((float64(count) - parkedMean) / parkedDeviation)
	}
	const subject = "the number of cars parked"
	mean := kit.Approximate(parked.mean("ParkingLot", subject), kit.MeanError(parkedMeanError/parkedDeviation*math.Sqrt(float64(t.Lots))))
	return []tests.Statistic{mean, parked.spread("ParkingLot spread", subject)}, nil
}

// A lot is a grid of unit cells, none of which can hold two cars. It has a margin,
// so that the zero value of a cell is far from every car.
type lot [lotSide + 2*lotMargin][lotSide + 2*lotMargin]place

const lotMargin = 2

// A place is counted in units of 2^-32.
type place struct{ x, y uint64 }

// fill empties the lot, and returns how many cars it then parks.
func (l *lot) fill(in *tests.Input) (parked int, err error) {
	*l = lot{}
	err = in.Records(parkingTries, 2, func(words []uint32) {
		for i := 0; i < len(words); i += 2 {
			car := place{lotSide*uint64(words[i]) + lotMargin*wordRange, lotSide*uint64(words[i+1]) + lotMargin*wordRange}
			column, row := car.x/wordRange, car.y/wordRange
			var crashes uint
			for r := row - 1; r <= row+1; r++ {
				for _, other := range l[r][column-1 : column+2] {
					crashes |= bit(max(car.x-other.x+wordRange, car.y-other.y+wordRange) <= 2*wordRange)
				}
			}
			if crashes == 0 {
				l[row][column] = car
				parked++
			}
		}
	})
	return parked, err
}
