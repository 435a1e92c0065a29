//go:build !amd64 || purego

package scan

func insideVector([]uint64, []uint32, uint, uint32, uint32) int { return 0 }
func atMostVector([]uint64, []uint32, []uint32, uint) int       { return 0 }
func positionsVector([]uint16, []uint64) (n int, ok bool)       { return 0, false }
func fieldsVector([]uint8, []uint32, uint, uint32) int          { return 0 }
func handsVector(*[65]int64, []uint32, int, uint, uint32) bool  { return false }

type couponTables struct{}

func (c *Coupons) collectVector(_, _, _ int) (next, finished int, ok bool) {
	_ = c.vector // only the vector path has a use for its tables
	return 0, 0, false
}

func (*Sums) roughSums([]uint32) int                    { return 0 }
func (*Sums) walk(start, _, _ int) (next, finished int) { return start, 0 }

func productsVector(_, _ []uint32, _ uint) (n int, high, wrapped uint64) { return 0, 0, 0 }
func gcdsVector(_, _ []uint32, _ uint, _ uint32) int                     { return 0 }
func chainEndsVector([]uint64, []uint32, uint, int, uint32) int          { return 0 }
