package lz78

import (
	"math"
	"sort"

	"github.com/crush-rng/crush/internal/math/prob"
)

// The phrases of a random string are the nodes of a digital search tree, and their
// total length is its path length. So the distribution of the count follows from the
// cumulants of that length. Those obey recurrences, since the nodes below the root
// go left or right by fair coins, and the tests hold these constants to them.

// lengthCumulants returns those of the total length of the first phrases. They are
// accurate from some 30 phrases on, where any string of 2^8 bits has 22.
func lengthCumulants(phrases int) prob.Cumulants {
	nodes := float64(phrases + 1)
	return prob.Cumulants{
		Mean:     (nodes+1)*math.Log2(nodes) - 1.716644016*nodes + 1.0047 + 1.07/nodes,
		Variance: 0.2660*nodes - 0.767,
		Third:    0.5684*nodes - 2.3,
	}
}

// leafShare is the chance that a new phrase is the first to extend its prefix.
const leafShare = 0.62795

// atMost returns the logs of the chances that a random string of n bits has at most
// count phrases, and that it has more.
func atMost(n, count int) prob.Tails {
	// It has more if the next phrase ends within it. It also has more if that phrase
	// starts within it, unless the string ends at a leaf, one bit short.
	started := lengthCumulants(count).Tails(int64(n))
	next := lengthCumulants(count + 1)
	ended, short := next.Tails(int64(n)), next.Tails(int64(n)+1)
	var atLeaf float64
	if short.Left < short.Right {
		atLeaf = short.Left + prob.Complement(ended.Left-short.Left)
	} else {
		atLeaf = short.Right + prob.Complement(next.Tails(int64(n)+2).Right-short.Right)
	}
	if started.Right < -math.Ln2 {
		return prob.FromLeft(prob.Sum(started.Right, math.Log(leafShare)+atLeaf))
	}
	within := lengthCumulants(count).Tails(int64(n) - 1).Left
	return prob.FromRight(within + prob.Complement(math.Log(leafShare)+atLeaf-within))
}

// Tails returns those of the count of a random string of 2^logLength bits.
func Tails(logLength, count int) prob.Tails {
	n := 1 << logLength
	return prob.Tails{Left: atMost(n, count).Left, Right: atMost(n, count-1).Right}
}

// Cumulants returns those of the count of a random string of 2^logLength bits.
func Cumulants(logLength int) prob.Cumulants {
	n := 1 << logLength
	middle := sort.Search(n, func(count int) bool { return lengthCumulants(count).Mean > float64(n) })
	reach := 10 + int(7*math.Sqrt(lengthCumulants(middle).Variance)*float64(middle)/float64(n))
	var first, second, third, below float64
	for d := -reach; d <= reach; d++ {
		upTo, x := math.Exp(atMost(n, middle+d).Left), float64(d)
		p := upTo - below
		first, second, third, below = first+p*x, second+p*x*x, third+p*x*x*x, upTo
	}
	return prob.Cumulants{
		Mean:     float64(middle) + first,
		Variance: second - first*first,
		Third:    third - 3*first*second + 2*first*first*first,
	}
}
