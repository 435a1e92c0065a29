package cli

import (
	"encoding"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
)

// Choices returns the words that a shell offers for an argument or a flag. Each may have a
// description after a tab. It is called only when a shell asks.
type Choices func() []string

// Words returns fixed choices.
func Words(words ...string) Choices { return func() []string { return words } }

// NamesIn returns a choice for each item of a list.
func NamesIn[T any](list func() []T, describe func(T) (name, description string)) Choices {
	return func() (words []string) {
		for _, item := range list() {
			words = append(words, cobra.CompletionWithDesc(describe(item)))
		}
		return words
	}
}

// NamesFrom returns the names of a set of numbered constants, from the first one on.
func NamesFrom[T interface {
	~int
	fmt.Stringer
}, P interface {
	*T
	encoding.TextUnmarshaler
}](first T) Choices {
	return func() (words []string) {
		// Past the last constant, the name cannot be read back.
		for v := first; P(new(T)).UnmarshalText([]byte(v.String())) == nil; v++ {
			words = append(words, v.String())
		}
		return words
	}
}

// GeneratorNames are those of the catalogue, and the start of each family's.
var GeneratorNames = NamesIn(catalogue.All, func(e *generators.Entry) (string, string) { return e.Name, e.Family }).And(
	NamesIn(catalogue.Families, func(f catalogue.Family) (string, string) { return f.Name + ":", "a family, as in " + f.Example }))

// And returns the choices of both.
func (c Choices) And(more Choices) Choices {
	return func() []string { return slices.Concat(c(), more()) }
}

// One completes a word that is one of the choices.
func (c Choices) One(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	return offer(c.starting(typed))
}

// List completes the last of some choices between commas.
func (c Choices) List(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	cut := strings.LastIndex(typed, ",") + 1
	return offer(prefixed(typed[:cut], c.starting(typed[cut:])))
}

// OrFile completes one of the choices or the name of a file, which may follow c: or lib:.
func (c Choices) OrFile(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	for _, scheme := range []string{"c:", "lib:"} {
		if path, found := strings.CutPrefix(typed, scheme); found {
			return offer(prefixed(scheme, filesStarting(path)))
		}
	}
	words := c.starting(typed)
	if words == nil {
		return Files(cmd, args, typed)
	}
	// A shell looks for files itself only if it is offered nothing.
	return offer(append(words, filesStarting(typed)...))
}

// Files leaves it to the shell to complete the name of a file.
func Files(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveDefault
}

// FirstOnly completes the argument of a command that takes just one.
func FirstOnly(complete cobra.CompletionFunc) cobra.CompletionFunc {
	return func(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return offer(nil)
		}
		return complete(cmd, args, typed)
	}
}

// Complete says how a shell completes the value of a flag. Any other flag's gets no offer.
func Complete(cmd *cobra.Command, flag string, complete cobra.CompletionFunc) {
	_ = cmd.RegisterFlagCompletionFunc(flag, complete) // it fails only if the command has no such flag
}

func (c Choices) starting(typed string) (words []string) {
	for _, word := range c() {
		if strings.HasPrefix(word, typed) {
			words = append(words, word)
		}
	}
	return words
}

// offer has the shell put no space after a word that needs more, such as lcg: or a directory.
func offer(words []string) ([]string, cobra.ShellCompDirective) {
	if len(words) == 1 {
		if word, _, _ := strings.Cut(words[0], "\t"); strings.HasSuffix(word, ":") || strings.HasSuffix(word, "/") {
			return words, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
		}
	}
	return words, cobra.ShellCompDirectiveNoFileComp
}

func prefixed(prefix string, words []string) []string {
	for i := range words {
		words[i] = prefix + words[i]
	}
	return words
}

// filesStarting returns the paths that start as typed. Hidden ones need their dot typed.
func filesStarting(typed string) (paths []string) {
	dir, start := filepath.Split(typed)
	entries, _ := os.ReadDir(dir + ".") // a directory that cannot be read has nothing to offer
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, start) || start == "" && strings.HasPrefix(name, ".") {
			continue
		}
		if entry.IsDir() {
			name += "/"
		}
		paths = append(paths, dir+name)
	}
	return paths
}
