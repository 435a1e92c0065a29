package native

import (
	"cmp"
	"context"
	"debug/elf"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/internal/text/pattern"
)

// A form is a way to call a generator, in C.
type form struct {
	// declare comes before the rest. Start seeds the generator, and next gives a value.
	declare, start, next string
	reading              string
}

// seedsFrom declares which seeds a form takes, if not all. The largest is in C.
func seedsFrom(least int, largest string) string {
	return fmt.Sprintf("\n#define CRUSH_LEAST_SEED %d\n#define CRUSH_LARGEST_SEED (%s)\n", least, largest)
}

// stateAt declares where the state is, and its size. Both are in C.
func stateAt(address, size string) string {
	return fmt.Sprintf("\n#define CRUSH_STATE (%s)\n#define CRUSH_STATE_BYTES (%s)\n", address, size)
}

// mixerSeeds are the inputs of a mixing function.
var mixerSeeds = seedsFrom(0, "~0ull >> (64 - 8 * CRUSH_BYTES)")

// opening returns the start of every unit: the user's file, and then our helpers.
func (s Spec) opening() string {
	if s.Library {
		return "#define CRUSH_LIBRARY " + strconv.Quote(s.Path) + "\n" + hostFile("library.h") + hostFile("before.h")
	}
	return "#include <stddef.h>\n#include <stdint.h>\n#define main crush_unused_main\n" + s.definitions() + "#include \"" + filepath.ToSlash(s.Path) + "\"\n" + hostFile("before.h")
}

func (s Spec) unit(f form) string {
	return fmt.Sprintf("%s%s\n#define CRUSH_START %s\n#define CRUSH_NEXT %s\n#define CRUSH_READING %q\n%s", s.opening(), f.declare, f.start, f.next, f.reading, hostFile("after.h"))
}

// libraryForm returns the one form that a library has.
func (s Spec) libraryForm() (form, error) {
	value := fmt.Sprintf("__UINT%d_TYPE__", s.Width)
	if s.Real {
		value = "double"
	}
	if s.Mix != "" {
		return form{
			fmt.Sprintf("static %s (*crush_mix)(%[1]s), crush_count;", value) + mixerSeeds,
			fmt.Sprintf("if (!crush_mix) crush_mix = crush_symbol(%q, 1); crush_count = crush_seed", s.Mix), "crush_mix(crush_count++)", s.Mix + "() of a counter",
		}, nil
	}
	next, seed := cmp.Or(s.Next, "next"), cmp.Or(s.Seed, "seed")
	f := form{fmt.Sprintf("static %s (*crush_next)(void);", value), fmt.Sprintf("crush_next = crush_symbol(%q, 1); ", next), "crush_next()", next + "()"}
	size, err := s.exportedStateSize()
	address := fmt.Sprintf("crush_symbol(%q, 1)", s.State)
	if size > 0 {
		f.declare += stateAt(address, strconv.FormatUint(size, 10))
	}
	if s.State == "" || s.Seed != "" {
		f.start += fmt.Sprintf("void (*crush_set)(crush_u64) = crush_symbol(%q, %d); if (crush_set) crush_set(crush_seed)", seed, len(s.Seed))
		return f, nil
	}
	f.start += fmt.Sprintf("crush_fill_state(%s, %d, crush_seed)", address, size)
	f.reading += ", with " + s.State + " filled from the seed"
	return f, err
}

// exportedStateSize returns that of a library's state, or 0 if none is named.
func (s Spec) exportedStateSize() (uint64, error) {
	if s.State == "" {
		return 0, nil
	}
	library, err := elf.Open(s.Path)
	if err != nil {
		return 0, errors.New("the size of state= can be read only from an ELF library: give it a function for seed=")
	}
	defer library.Close()
	symbols, _ := library.DynamicSymbols() // without any, the state is not found
	i := slices.IndexFunc(symbols, func(own elf.Symbol) bool { return own.Name == s.State && elf.ST_TYPE(own.Info) == elf.STT_OBJECT })
	if i < 0 {
		return 0, fmt.Errorf("it exports no variable %s", s.State)
	}
	return symbols[i].Size, nil
}

// A finder asks the compiler which calls a file allows.
type finder struct {
	Spec
	*compiler
	// source is the file, and expanded the same with all that it includes.
	source, expanded string
}

// allows reports whether some statements compile.
func (f *finder) allows(ctx context.Context, declare, statements string) bool {
	return f.check(ctx, f.opening()+declare+"\nvoid crush_try(crush_u64 crush_seed) { "+statements+"; }\n") == nil
}

// mentions reports whether a name can be in the file at all, which saves asking.
func (f *finder) mentions(name string) bool {
	word := strings.FieldsFunc(name, func(c rune) bool { return strings.ContainsRune(":.<>", c) })[0]
	return regexp.MustCompile(`\b` + word + `\b`).MatchString(f.expanded)
}

var (
	callback  = pattern.Lazy(`unif01_CreateExternGen(01|Bits|BitsL)\s*\(\s*(?:"[^"]*"|[^,]*)\s*,\s*&?(\w+)`)
	className = pattern.Lazy(`(?m)^\s*(?:(?:class|struct)\s+(\w+)\s*(?:final\s*)?[:{]|using\s+(\w+)\s*=|typedef\s[^;{]*\s(\w+)\s*;)`)
	factory   = pattern.Lazy(`unif01_Gen\s*\*\s*(\w+)\s*\(`)
	bare      = pattern.Lazy(`(?m)^ ?[A-Za-z_][\w \t*:]*[\s*](\w+)\s*\(\s*(?:void)?\s*\)\s*\{`)
	function  = pattern.Lazy(`(?m)^ ?[A-Za-z_][\w \t*]*[\s*](\w+)\s*\([^;{}]*\)\s*\{`)
)

// names returns up to a few of those that a pattern finds in the file.
func (f *finder) names(declaration *regexp.Regexp) (names []string) {
	const most = 12
	for _, m := range declaration.FindAllStringSubmatch(f.source, most) {
		if name := strings.Join(m[1:], ""); name != "main" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func (f *finder) missing(what, option string) error {
	known := ""
	if names := f.names(function()); names != nil {
		known = "; it defines " + strings.Join(names, ", ")
	}
	return fmt.Errorf("it has no %s: name one with %s=%s", what, option, known)
}

func (f *finder) find(ctx context.Context) (form, error) {
	source, err := os.ReadFile(f.Path)
	if err == nil {
		err = f.checkMacros(ctx)
	}
	if err == nil {
		err = f.check(ctx, f.opening())
	}
	if err != nil {
		return form{}, err
	}
	f.source = string(source)
	if f.Mix != "" {
		found := form{"static __typeof__(" + f.Mix + "(1)) crush_count;" + mixerSeeds, "crush_count = crush_seed", f.Mix + "(crush_count++)", f.Mix + "() of a counter"}
		if !f.allows(ctx, found.declare, "crush_seed = "+found.next) {
			return found, f.missing("function "+f.Mix+" from an integer to an integer", "mix")
		}
		return found, nil
	}
	state := "&crush_room"
	if f.State != "" && f.allows(ctx, "", "(void)&"+f.State) {
		state = "&" + f.State
	} else if f.State != "" && !f.allows(ctx, "", "(void)sizeof("+f.State+")") {
		return form{}, fmt.Errorf("it has no variable %s outside its functions, for state=", f.State)
	}
	if found, ok := f.findFunction(ctx, state); ok {
		return f.findSeeding(ctx, found, state)
	}
	if found, ok := f.findFactory(ctx); ok {
		return found, nil
	}
	if f.cPlusPlus && (f.Next != "" || className().MatchString(f.source)) {
		return f.findEngine(ctx)
	}
	if found, ok := f.findSole(ctx); ok {
		return f.findSeeding(ctx, found, state)
	}
	return form{}, f.missing("function "+cmp.Or(f.Next, "next")+" that takes nothing or a pointer to its state, and returns a number", "next")
}

func (f *finder) findFunction(ctx context.Context, state string) (form, bool) {
	name, cast := cmp.Or(f.Next, "next"), ""
	if m := callback().FindStringSubmatch(f.source); m != nil && (f.Next == "" || f.Next == m[2]) {
		// TestU01 takes 32 bits, even of an unsigned long.
		name = m[2]
		if m[1] != "01" {
			cast = "(unsigned)"
		}
	}
	pointer := "CRUSH_ANY(" + state + ")"
	for _, arguments := range []string{"", pointer, pointer + ", " + pointer} {
		call := name + "(" + arguments + ")"
		if f.mentions(name) && f.allows(ctx, "", "double crush_x = "+call+"; (void)crush_x") {
			return form{next: cast + call, reading: name + "()"}, true
		}
	}
	return form{}, false
}

// findSole returns the form of the one function that takes nothing and gives a number.
func (f *finder) findSole(ctx context.Context) (form, bool) {
	if f.Next != "" {
		return form{}, false
	}
	names := slices.DeleteFunc(f.names(bare()), func(name string) bool { return !f.allows(ctx, "", "double crush_x = "+name+"(); (void)crush_x") })
	if len(names) != 1 {
		return form{}, false
	}
	return form{next: names[0] + "()", reading: names[0] + "()"}, true
}

// findFactory returns the form of a function that makes a generator of TestU01 from a seed.
// Such seeds are positive ints.
func (f *finder) findFactory(ctx context.Context) (form, bool) {
	for _, name := range f.names(factory()) {
		found := form{
			"static unif01_Gen *crush_gen;" + seedsFrom(1, "2147483646"), "crush_gen = " + name + "(1 + (crush_seed - 1) % 2147483646)",
			"crush_gen->GetU01(crush_gen->param, crush_gen->state)", "the generator of " + name + "()",
		}
		if cmp.Or(f.Next, name) == name && f.allows(ctx, found.declare, found.start) {
			return found, true
		}
	}
	return form{}, false
}

// findSeeding completes a form: with a function that takes the seed, or else by filling the state.
func (f *finder) findSeeding(ctx context.Context, found form, state string) (form, error) {
	name, pointer := cmp.Or(f.Seed, "seed"), "CRUSH_ANY("+state+")"
	if f.State != "" {
		found.declare += stateAt(state, "sizeof("+f.State+")")
	}
	const one, two = "crush_seed", "crush_seed, crush_spread(crush_seed, 0)"
	for _, arguments := range []string{one, pointer + ", " + one, two, pointer + ", " + two, one + ", " + pointer} {
		if call := name + "(" + arguments + ")"; (f.Seed != "" || f.State == "" || strings.Contains(f.source, "seed(")) && f.mentions(name) && f.allows(ctx, "", call) {
			found.start, found.reading = call, found.reading+", seeded by "+name+"()"
			if !strings.Contains(arguments, two) {
				found.declare += f.narrowSeeds(ctx, call)
			}
			return found, nil
		}
	}
	fill := func(address, what string) (form, error) {
		found.start = fmt.Sprintf("crush_fill_state((void *)%s, sizeof *%[1]s, crush_seed)", address)
		found.reading += ", with " + what + " filled from the seed"
		return found, nil
	}
	switch {
	case f.Seed != "":
		return found, f.missing("function "+name+" that takes one or two integers, and perhaps a pointer to its state", "seed")
	case f.State != "" || strings.Contains(found.next, "crush_room"):
		return fill(state, cmp.Or(f.State, "its state"))
	}
	// These are what published generators call their state. Only integers are filled unasked.
	for _, usual := range []string{"s", "state", "seed", "x"} {
		if f.mentions(usual) && (f.allows(ctx, "", usual+" ^= 1") || f.allows(ctx, "", "(void)sizeof(char[sizeof "+usual+" != sizeof(void *) ? 1 : -1]); "+usual+"[0] ^= 1")) {
			found.declare += stateAt("&"+usual, "sizeof "+usual)
			return fill("&"+usual, usual)
		}
	}
	return found, nil
}

// narrowSeeds declares the seeds of a call whose parameter has fewer than 64 bits.
func (f *finder) narrowSeeds(ctx context.Context, call string) string {
	const lossless = "#pragma GCC diagnostic error \"-Wconversion\"\n#pragma GCC diagnostic ignored \"-Wsign-conversion\"\n"
	for _, kind := range []string{"crush_u64", "unsigned", "unsigned short", "unsigned char"} {
		if f.allows(ctx, lossless, strings.Replace(call, "crush_seed", "("+kind+")crush_seed", 1)) {
			return seedsFrom(0, "("+kind+")-1")
		}
	}
	return ""
}

// findEngine returns the form of a class whose objects are called for their values.
func (f *finder) findEngine(ctx context.Context) (form, error) {
	names := []string{f.Next}
	if f.Next == "" {
		names = f.names(className())
	}
	var engines []form
	for _, name := range names {
		for _, call := range []string{"(*crush_engine)()", "crush_engine->next()"} {
			engine := form{
				"static " + name + " *crush_engine;\n#define CRUSH_ENGINE 1\n#define CRUSH_LEAST crush_least(crush_engine, 0)\n#define CRUSH_SPAN crush_span(crush_engine, 0)",
				"crush_engine = crush_make<" + name + " >(crush_seed, 0)", call, "the engine " + name,
			}
			if f.allows(ctx, engine.declare, engine.start+"; double crush_x = "+call+"; (void)crush_x") {
				engines = append(engines, engine)
				break
			}
		}
	}
	switch len(engines) {
	case 0:
		return form{}, f.missing("function or engine class "+cmp.Or(f.Next, "next"), "next")
	case 1:
		return engines[0], nil
	}
	return form{}, fmt.Errorf("it has both %s and %s: choose with class=", engines[0].reading, engines[1].reading)
}
