package external

import (
	"bytes"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
)

// inFolder makes a new folder the working one, with some files and a cache of its own.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	for _, compiler := range []string{"cc", "c++"} {
		if _, err := exec.LookPath(compiler); err != nil || os.Getenv("CRUSH_TEST_EXEC") != "" {
			t.Skip("it needs compilers for this processor")
		}
	}
	t.Chdir(t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func firstBytes(t *testing.T, src generators.Source, size int) []byte {
	t.Helper()
	r, err := src.Open(t.Context(), 12345)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	data := make([]byte, size)
	if _, err := io.ReadFull(r, data); err != nil {
		t.Fatal(err)
	}
	return data
}

const (
	mixer = `static inline uint64_t mix(uint64_t z) {
		z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9; z = (z ^ z >> 27) * 0x94d049bb133111eb; return z ^ z >> 31; }
`
	splitMix = "#include <stdint.h>\n" + mixer + "static uint64_t x;\nvoid seed(uint64_t s) { x = s; }\nuint64_t next(void) { return mix(x += 0x9e3779b97f4a7c15); }\n"
	xoshiro  = `static uint64_t s[4];
static uint64_t turn(uint64_t v, int k) { return v << k | v >> (64 - k); }
uint64_t next(void) {
	uint64_t out = turn(s[0] + s[3], 23) + s[0], a = s[0], b = s[1], c = s[2] ^ a, d = s[3] ^ b;
	s[0] = a ^ d; s[1] = b ^ c; s[2] = c ^ b << 17; s[3] = turn(d, 45);
	return out;
}`
)

// TestCompiledAgreesWithTheCatalogue has one generator of each form.
func TestCompiledAgreesWithTheCatalogue(t *testing.T) {
	inFolder(t, map[string]string{
		"plain.c":   splitMix,
		"main.c":    splitMix + "#include <stdio.h>\nint absent(void);\n__attribute__((constructor)) void hello(void) { puts(\"hi\"); fflush(stdout); }\nint main() { return absent(); }",
		"xoshiro.c": xoshiro,
		"pointer.c": mixer + "typedef struct { uint64_t x; } rng;\nstatic void init(rng *r, uint64_t s) { r->x = s; }\nstatic uint64_t draw(rng *r) { return mix(r->x += 0x9e3779b97f4a7c15); }",
		"callback.c": "#include \"unif01.h\"\n#include \"bbattery.h\"\nstatic long long z;\nvoid seed(long s) { z = s; }\ndouble lehmer(void) { z = z * 16807 % 2147483647; return z / 2147483647.0; }\n" +
			"int main(void) { bbattery_Crush(unif01_CreateExternGen01(\"Lehmer\", lehmer)); }",
		"engine.cpp": mixer + "class Mixer { uint64_t x; public: explicit Mixer(uint64_t s) : x(s) {} uint64_t operator()() { return mix(x += 0x9e3779b97f4a7c15); } };",
		"std.cpp":    "#include <random>",
	})
	names := map[string]string{"c:plain.c": "splitmix64"}
	if !testing.Short() {
		maps.Copy(names, map[string]string{
			"c:main.c": "splitmix64", "c:xoshiro.c": "xoshiro256plusplus", "c:xoshiro.c,state=s": "xoshiro256plusplus",
			"c:pointer.c,next=draw,seed=init": "splitmix64", "c:callback.c": "minstd", "c:engine.cpp": "splitmix64",
			"c:std.cpp,class=std::mt19937": "mt19937", "c:std.cpp,next=std::minstd_rand0": "minstd",
		})
	}
	if runtime.GOOS == "linux" && !testing.Short() {
		if out, err := exec.CommandContext(t.Context(), "cc", "-shared", "-fPIC", "-o", "libplain.so", "plain.c").CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		names["lib:libplain.so"] = "splitmix64"
	}
	for name, known := range names {
		want, err := catalogue.Lookup(known)
		if err != nil {
			t.Fatal(err)
		}
		var f Format
		if strings.HasPrefix(name, "lib:") {
			f.Width = 64
		}
		src, err := Compiled(t.Context(), name, f)
		if err != nil {
			t.Error(err)
			continue
		}
		// So much is several blocks of the largest size. A double may round the other way, once in 2^21.
		size := 5 << 20
		if name == "c:callback.c" {
			size = 1 << 16
		}
		if info := src.Info(); info.Width != want.Width || info.Bits != want.Bits || info.Access != generators.Seeded || info.Warnings != nil {
			t.Errorf("%s: %+v", name, info)
		} else if !bytes.Equal(firstBytes(t, src, size), firstBytes(t, want, size)) {
			t.Errorf("%s differs from %s", name, known)
		}
	}
}

func TestCompiledIsBuiltAgainOnlyWhenItChanges(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds three programs")
	}
	inFolder(t, map[string]string{"mix.c": "#include \"step.h\"\nuint8_t f(uint8_t x) { return x + STEP + EXTRA; }"})
	for i, c := range []struct {
		step, flags string
		want        byte
		programs    int
	}{{"1", "-DEXTRA=0", 1, 1}, {"1 /* the same */", "-DEXTRA=0", 1, 1}, {"2", "-DEXTRA=0", 2, 2}, {"2", "-DEXTRA=5", 7, 3}} {
		t.Setenv("CFLAGS", c.flags)
		if err := os.WriteFile("step.h", []byte("#define STEP "+c.step+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		src, err := Compiled(t.Context(), "c:mix.c,mix=f", Format{})
		if err != nil {
			t.Fatal(err)
		}
		programs, _ := filepath.Glob(filepath.Join(os.Getenv("XDG_CACHE_HOME"), "crush", "*"))
		if got := firstBytes(t, src, 2); got[0] != 12345%256+c.want || got[1] != got[0]+1 || runtime.GOOS == "linux" && len(programs) != c.programs {
			t.Errorf("build %d gives %v, with %d programs", i, got, len(programs))
		}
	}
}

func TestCompiledSaysWhatItFinds(t *testing.T) {
	if testing.Short() {
		t.Skip("it calls the compiler some twenty times")
	}
	inFolder(t, map[string]string{
		"unseeded.c": "static unsigned y = 1;\nunsigned shift(void) { y ^= y << 13; y ^= y >> 17; return y ^= y << 5; }",
		"libc.c":     "#include <stdlib.h>",
	})
	src, err := Compiled(t.Context(), "c:unseeded.c", Format{})
	if err != nil || src.Info().Access != generators.Restartable || !strings.Contains(src.Info().Warnings[0], "does not depend on the seed") {
		t.Errorf("%+v, %v", src, err)
	}
	if src, err = Compiled(t.Context(), "c:libc.c,next=lrand48,seed=srand48", Format{}); err != nil || src.Info().Bits != 31 || src.Info().Width != 32 {
		t.Errorf("%+v, %v", src, err)
	}
}

func TestCompiledRefuses(t *testing.T) {
	inFolder(t, map[string]string{
		"plain.c": splitMix, "broken.c": "int next(void) { return undeclared; }", "g.rs": "",
		"crash.c": "int next(void) { return *(volatile int *)0; }", "exits.c": "#include <stdlib.h>\nint next(void) { exit(3); }",
		"large.c": "double next(void) { return 2.5; }", "stuck.c": "static unsigned y;\nunsigned next(void) { return y *= 5; }",
	})
	refusals := map[string]string{
		"c:":                   "needs a file",
		"c:absent.c":           "cannot read it",
		"c:g.rs":               "--crate-type cdylib",
		"lib:plain.c":          "c: compiles",
		"c:broken.c":           "broken.c:1:",
		"c:plain.c,next=f();g": "not a name",
		"c:plain.c,nxet=f":     "nxet",
	}
	if !testing.Short() {
		maps.Copy(refusals, map[string]string{
			"c:plain.c,next=f":  "no function f that",
			"c:plain.c,seed=g":  "it defines mix, seed, next",
			"c:plain.c,state=y": "no variable y",
			"c:crash.c":         "the generator crashed",
			"c:exits.c":         "exit status 3",
			"c:large.c":         "it returned 2.5",
			"c:stuck.c":         "not seeded",
		})
	}
	for name, want := range refusals {
		if _, err := Compiled(t.Context(), name, Format{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", name, err, want)
		}
	}
	t.Setenv("PATH", "")
	t.Setenv("CC", "")
	if _, err := Compiled(t.Context(), "c:plain.c", Format{}); err == nil || !strings.Contains(err.Error(), "needs a C compiler") {
		t.Error(err)
	}
}
