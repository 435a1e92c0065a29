package border

// prefix is how many bits at the start of a string screen compares.
const prefix = 12

// A Census counts the fields of words by their borders.
type Census struct {
	drop, width int
	// Short strings are counted by value. Longer ones are counted by their sets, in
	// common if they have no border longer than prefix.
	common [1 << prefix]int64
	rare   map[Set]int64
}

// NewCensus returns an empty census of the width bits that follow the first drop.
func NewCensus(drop, width int) *Census {
	return &Census{drop: drop, width: width, rare: map[Set]int64{}}
}

// Add counts the fields of the words.
func (c *Census) Add(words []uint32) {
	if c.width <= prefix {
		c.addShort(words)
		return
	}
	var sets [512]Set
	last, lastSet := uint32(0), Set(1)<<(c.width-1)-1
	for len(words) > 0 {
		part := words[:min(len(words), len(sets))]
		screen(sets[:len(part)], part, c.drop, c.width)
		for i, set := range sets[:len(part)] {
			if set < 1<<prefix {
				c.common[set]++
				continue
			}
			// A stuck source gives the same rare string again and again.
			if x := part[i] << c.drop >> (32 - c.width); x != last {
				last, lastSet = x, Of(x, c.width)
			}
			c.rare[lastSet]++
		}
		words = words[len(part):]
	}
}

func (c *Census) addShort(words []uint32) {
	shift, mask := uint(32-c.drop-c.width)&31, uint32(1<<c.width-1)&(1<<prefix-1)
	for _, w := range words {
		c.common[w>>shift&mask]++
	}
}

// Take returns the counts and empties the census.
func (c *Census) Take() map[Set]int64 {
	counts := c.rare
	for i, n := range c.common {
		if set := Set(i); n > 0 {
			if c.width <= prefix {
				set = Of(uint32(i), c.width)
			}
			counts[set] += n
		}
	}
	*c = *NewCensus(c.drop, c.width)
	return counts
}

// screen gives each word the lengths b for which the last b bits of its field start
// as the field does, for prefix bits. Up to that length they are its borders.
func screen(sets []Set, words []uint32, drop, width int) {
	done := screenVector(sets, words, drop, width)
	shift, proper := uint(32-drop-width)&31, uint32(1)<<(width-1)-1
	for i, w := range words[done:] {
		// Bit b-1 of differ compares the suffix of length b, from its last bit
		// compared back to its first.
		x, head, differ := w>>shift, w>>((32-drop-prefix)&31), uint32(0)
		for range prefix {
			differ = differ<<1 | (x ^ -(head & 1))
			head >>= 1
		}
		sets[done+i] = Set(^differ & proper)
	}
}
