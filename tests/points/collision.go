package points

import (
	"context"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Collision throws n points, each made of t words, into the k cells of a cube, and
// counts those that fall in a cell already taken (Knuth's collision test; TestU01's
// sknuth_Collision). Replications are summed. There may be up to 12 points a cell,
// so long as ten cells are expected to stay empty.
//
// The distribution is exact for one replication of up to 100,000 points. Otherwise it is
// Poisson, for the collisions or, past n = k, for the empty cells; this errs on the
// safe side as the cells fill. Past n/k = 1/64 the normal distribution takes over if the
// variance is at least 10,000. Where the distribution is not TestU01's, its figure is kept as
// the original.
type Collision struct {
	Reps int
	// Points is how many points a replication throws (n).
	Points int64
	Drop   int
	// Cells is how many parts each axis is cut into (d).
	Cells int64
	// Dims is the number of axes (t).
	Dims int
}

// About implements [tests.Test].
func (Collision) About() tests.About {
	return tests.About{Name: "Collision", Flaw: tests.UnevenPoints, Detects: "points that repeat too often or too seldom"}
}

// Needs implements [tests.Test].
func (t Collision) Needs() (tests.Needs, error) { return cellNeeds(t.plan()) }

// Run implements [tests.Test].
func (t Collision) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return runCells(ctx, in, t)
}

func (t Collision) plan() (cellTest, error) {
	th, err := cubeThrow(t.Reps, t.Points, t.Drop, t.Cells, t.Dims, false)
	return collisionTest{th, t.Reps}, err
}

// CollisionOver is [Collision] on overlapping points: n words are laid in a circle,
// and each starts a point (Marsaglia and Zaman's monkey test; TestU01's
// smarsa_CollisionOver). It needs 1,000 cells for each replication.
//
// TestU01 takes the count in a sparse cube as Poisson. But after a collision the
// next point collides too with chance 1/d, which makes the variance (d+1)/(d-1)
// times the mean. The count is therefore given the Pólya-Aeppli distribution of such clumps,
// or the normal distribution with the variance that the overlaps cause. Past 1/64 of a point a
// cell, the clumps are sized to give that variance too. TestU01's figure is
// kept as the original, unless the cube is sparse and d is 1,024 or more, when the
// two agree.
type CollisionOver struct {
	Reps int
	// Points is how many points a replication throws (n).
	Points int64
	Drop   int
	// Cells is how many parts each axis is cut into (d).
	Cells int64
	// Dims is the number of axes (t).
	Dims int
}

// About implements [tests.Test].
func (CollisionOver) About() tests.About {
	return tests.About{Name: "CollisionOver", Flaw: tests.UnevenPoints, Detects: "runs of words that repeat too often or too seldom"}
}

// Needs implements [tests.Test].
func (t CollisionOver) Needs() (tests.Needs, error) { return cellNeeds(t.plan()) }

// Run implements [tests.Test].
func (t CollisionOver) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return runCells(ctx, in, t)
}

func (t CollisionOver) plan() (cellTest, error) {
	th, err := cubeThrow(t.Reps, t.Points, t.Drop, t.Cells, t.Dims, true)
	return collisionTest{th, t.Reps}, err
}

// OPSO is Marsaglia's test of overlapping pairs, sparse occupancy (TestU01's
// smarsa_Opso). It is [CollisionOver] in two dimensions, at one of three sizes.
type OPSO struct {
	Reps, Drop int
	// Size (p) is 1 for 2^21 points in 1024² cells, 2 for 2^22 points in 2048²
	// cells, and 3 for 2^23 points in 2048² cells.
	Size int
}

// About implements [tests.Test].
func (OPSO) About() tests.About {
	return tests.About{Name: "OPSO", Flaw: tests.UnevenPoints, Detects: "pairs of words that never occur"}
}

// Needs implements [tests.Test].
func (t OPSO) Needs() (tests.Needs, error) { return cellNeeds(t.plan()) }

// Run implements [tests.Test].
func (t OPSO) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return runCells(ctx, in, t)
}

func (t OPSO) plan() (cellTest, error) {
	if err := kit.Within("Size", t.Size, 1, 3); err != nil {
		return nil, err
	}
	return CollisionOver{Reps: t.Reps, Points: 1 << (20 + t.Size), Drop: t.Drop, Cells: 512 << min(t.Size, 2), Dims: 2}.plan()
}

// CollisionPermut is [Collision] with a cell for each of the t! orderings of t
// successive words (TestU01's sknuth_CollisionPermut). Drop must leave enough bits
// for ties to be rare.
type CollisionPermut struct {
	Reps int
	// Points is how many tuples a replication reads (n).
	Points int64
	Drop   int
	// Dims is the number of words in a tuple (t), at most 20.
	Dims int
}

// About implements [tests.Test].
func (CollisionPermut) About() tests.About {
	return tests.About{Name: "CollisionPermut", Flaw: tests.UnevenValues, Detects: "orderings of words that repeat too often or too seldom"}
}

// Needs implements [tests.Test].
func (t CollisionPermut) Needs() (tests.Needs, error) { return cellNeeds(t.plan()) }

// Run implements [tests.Test].
func (t CollisionPermut) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return runCells(ctx, in, t)
}

func (t CollisionPermut) plan() (cellTest, error) {
	th, err := orderThrow(t.Reps, t.Points, t.Drop, t.Dims)
	return collisionTest{th, t.Reps}, err
}
