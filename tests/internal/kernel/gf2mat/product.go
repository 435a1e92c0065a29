package gf2mat

const (
	// stripGroup is how many strips share a table look-up.
	stripGroup = 4
	tableWords = 8 * 256 * stripGroup
)

// tables serve the method of the four Russians. For each of the 8 bytes of a word
// and each of its 256 values, they hold the sum of the pivots that it names, in a
// group of strips.
type tables [tableWords]uint64

// A basis is the 64 pivots in a group of strips.
type basis [64][stripGroup]uint64

// addPivots adds to each row, in count strips, the pivots that its word of the
// panel names. It may overwrite the panel.
func (s *strips) addPivots(cells []uint64, count int, panel []uint64, pivots *[64]int32) {
	if addPivotsAffine(cells, s.height, count, panel, pivots) {
		return
	}
	var rows basis
	for strip := 0; strip < count; strip += stripGroup {
		group := cells[strip*s.height:][:(stripGroup-1)*s.height+len(panel)]
		for b, row := range pivots {
			for j := range stripGroup {
				rows[b][j] = group[j*s.height+int(row)]
			}
		}
		if !addSumsVector(group, s.height, panel, &rows, s.tables) {
			s.tables.fill(&rows)
			s.tables.addSums(group, s.height, panel)
		}
	}
}

func (t *tables) entry(table int, value uint8) *[stripGroup]uint64 {
	return (*[stripGroup]uint64)(t[(table&7*256+int(value))*stripGroup:])
}

func (t *tables) fill(rows *basis) {
	for b := range rows {
		table, bit, row := b/8, uint8(1)<<(b%8), &rows[b]
		w, x, y, z := row[0], row[1], row[2], row[3]
		for value := range bit {
			from, to := t.entry(table, value), t.entry(table, bit+value)
			to[0], to[1], to[2], to[3] = from[0]^w, from[1]^x, from[2]^y, from[3]^z
		}
	}
}

func (t *tables) addSums(group []uint64, height int, panel []uint64) {
	for i, names := range panel {
		var w, x, y, z uint64
		for table := 0; table < 8; table += 2 {
			low, high := t.entry(table, uint8(names)), t.entry(table+1, uint8(names>>8))
			w, x, y, z = w^low[0]^high[0], x^low[1]^high[1], y^low[2]^high[2], z^low[3]^high[3]
			names >>= 16
		}
		group[i] ^= w
		group[height+i] ^= x
		group[2*height+i] ^= y
		group[3*height+i] ^= z
	}
}
