package word

import (
	"slices"
	"testing"
	"unsafe"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

func TestCastIsLittleEndian(t *testing.T) {
	if got := Cast[uint32]([]byte{1, 2, 3, 4, 5}); !slices.Equal(got, []uint32{0x04030201}) {
		t.Errorf("got %x", got)
	}
	if got := Cast[uint64]([]byte{1}); len(got) != 0 {
		t.Errorf("got %x from one byte", got)
	}
}

func TestAligned(t *testing.T) {
	for n := 1; n < 40; n++ {
		if s := Aligned[uint32](n); len(s) != n || uintptr(unsafe.Pointer(&s[0]))%64 != 0 {
			t.Errorf("%d words at %p, want %d on a cache line", len(s), s, n)
		}
	}
}

func TestNarrow(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		src := rapid.SliceOfN(rapid.Uint64(), 16, 80).Draw(t, "src")
		shift := rapid.UintRange(0, 32).Draw(t, "shift")
		cputest.Each(t, func(path string) {
			dst := make([]uint32, len(src))
			Narrow(dst, src, shift)
			for i, v := range src {
				if dst[i] != uint32(v>>shift) {
					t.Fatalf("%s: word %d is %x", path, i, dst[i])
				}
			}
		})
	})
}

func TestReverse(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		src := rapid.SliceOfN(rapid.Uint32(), 8, 40).Draw(t, "src")
		shift := rapid.UintRange(0, 31).Draw(t, "shift")
		want := make([]uint32, len(src))
		for i, v := range src {
			for b := range 32 {
				want[i] = want[i]<<1 | v>>b&1
			}
			want[i] <<= shift
		}
		cputest.Each(t, func(path string) {
			got := slices.Clone(src)
			if Reverse(got, got, shift); !slices.Equal(got, want) {
				t.Fatalf("%s: got %x, want %x", path, got, want)
			}
		})
	})
}
