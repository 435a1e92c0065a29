package walk

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

func newCounts(steps int) *Counts {
	var c Counts
	for f := range c {
		c[f] = make([]int64, steps+1)
	}
	return &c
}

// plain adds one walk to the counts, a step at a time.
func plain(c *Counts, s []uint64, start, steps int) {
	var features [Features]int
	var at, before int
	for i := range steps {
		up := int(s[(start+i)/64] >> (63 - (start+i)%64) & 1)
		next := at + 2*up - 1
		features[Ups] += up
		features[Top] = max(features[Top], next)
		for f, happens := range [...]bool{Above: next > 0 && i%2 == 0, Returns: next == 0, Crossings: next*before < 0} {
			if happens {
				features[f]++
			}
		}
		before, at = at, next
	}
	for f, value := range features {
		c[f][value]++
	}
}

func TestCount(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	lengths := []int{1000, 1024, 3002, 1<<15 - 2, 1 << 15}
	for steps := 2; steps < 270; steps += 2 {
		lengths = append(lengths, steps)
	}
	for _, steps := range lengths {
		stride, n := steps+rng.IntN(32), 33+rng.IntN(min(100, 1+1e5/steps))
		s := make([]uint64, n*stride/64+Slack)
		// Straight stretches take walks to the limits of the kernels' ranges.
		straight := rng.IntN(3)
		for i := range s {
			s[i] = rng.Uint64()
			if rng.IntN(3) < straight {
				s[i] = -(s[i] & 1)
			}
			if i < stride/64 {
				s[i] = 1<<64 - 1
			}
		}
		want := newCounts(steps)
		for i := range n {
			plain(want, s, i*stride, steps)
		}
		cputest.Each(t, func(path string) {
			got := newCounts(steps)
			if New(steps, stride).Count(got, s, n); !reflect.DeepEqual(got, want) {
				t.Fatalf("%s: the counts of %d walks of %d steps, every %d bits, are wrong", path, n, steps, stride)
			}
		})
	}
}

func BenchmarkCount(b *testing.B) {
	const walks = 512
	for _, steps := range []int{50, 150, 1000, 10000} {
		s := make([]uint64, walks*steps/64+Slack)
		for i := range s {
			s[i] = rand.Uint64()
		}
		w, counts := New(steps, steps), newCounts(steps)
		cputest.Each(b, func(path string) {
			b.Run(fmt.Sprintf("%d/%s", steps, path), func(b *testing.B) {
				b.SetBytes(int64(walks * steps / 8))
				for b.Loop() {
					w.Count(counts, s, walks)
				}
			})
		})
	}
}
