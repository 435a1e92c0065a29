// Package native runs a generator that is written in C or C++, or kept in a shared library.
//
// [Build] compiles it with a small host, which is in the folder host. [Program.Start] runs
// that as a child process, which fills blocks in memory that both share.
package native

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/pattern"
)

// A Spec says where a generator is, and what its parts are called. A name may be "".
type Spec struct {
	Path string
	// Library is set if the path is that of a shared library.
	Library                bool
	Next, Seed, State, Mix string
	Macros                 []Macro
	// SeedBits is the size of a seed, if the user has stated it.
	SeedBits int
	// Width is that of a library's values, and Real is set if they are doubles.
	Width int
	Real  bool
}

// name matches that of a function, a variable, a member or a class.
var name = pattern.Lazy(`^[A-Za-z_][\w:.<>]*$`)

// Parse reads a source such as "c:rng.c,next=f" or "lib:./librng.so".
func Parse(text string) (Spec, error) {
	a := args.SplitLeading(text, "file")
	a.Allow("file, next or mix or class, seed, state, define, seedbits")
	s := Spec{Path: a.Text("file"), Library: a.Name == "lib", Next: a.Text("next") + a.Text("class"), Seed: a.Text("seed"), State: a.Text("state"), Mix: a.Text("mix")}
	if a.Has("seedbits") {
		s.SeedBits = a.Int("seedbits", 8, 64)
	}
	macros, err := parseMacros(a.Text("define"))
	s.Macros = macros
	a.Check(err)
	switch {
	case a.Name != "c" && a.Name != "lib":
		return s, errors.New("it is neither a c: nor a lib: source")
	case a.Err() != nil:
		return s, a.Err()
	case s.Path == "":
		return s, errors.New("it needs a file, as in c:mygen.c or lib:./libmygen.so")
	case s.Library && s.Macros != nil:
		return s, errors.New("a library is compiled already, so define= would have no effect")
	case s.Mix != "" && (s.Seed+s.State != "" || s.SeedBits != 0):
		return s, errors.New("a mixing function has no seed=, seedbits= or state=: it is called with the seed, the seed plus 1, and so on")
	}
	for _, given := range []string{s.Next, s.Seed, s.State, s.Mix} {
		if given != "" && !name().MatchString(given) {
			return s, fmt.Errorf("%q is not a name in C or C++", given)
		}
	}
	info, err := os.Stat(s.Path)
	switch extension := filepath.Ext(s.Path); {
	case err != nil:
		return s, fmt.Errorf("cannot read it: %w", errors.Unwrap(err))
	case !info.Mode().IsRegular():
		return s, errors.New("it is not a regular file")
	case extension == ".rs":
		return s, errors.New("build Rust as a library, with rustc -O --crate-type cdylib, and name that, as in lib:./libmygen.so")
	case s.Library && IsSourceCode(s.Path):
		return s, errors.New("it is source code, which c: compiles")
	case !s.Library && slices.Contains([]string{".so", ".dylib", ".dll"}, extension):
		return s, errors.New("it is a library, which lib: loads")
	}
	if s.Path, err = filepath.Abs(s.Path); strings.ContainsAny(s.Path, "\"\n") {
		return s, errors.New("its path has a quote or a line break, which C cannot include")
	}
	return s, err
}

func (s Spec) isCPlusPlus() bool {
	return !s.Library && slices.Contains([]string{".cpp", ".cc", ".cxx", ".c++", ".C", ".hpp", ".hh", ".hxx"}, filepath.Ext(s.Path))
}
