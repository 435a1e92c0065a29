// Package manpage writes the help of the commands as manual pages. Cobra's own generator
// reads the help as Markdown, which loses its columns, and drops the names of the flags' values.
package manpage

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// All returns the pages of a command and of those below it, by their file names.
func All(cmd *cobra.Command, date time.Time) map[string]string {
	pages := map[string]string{name(cmd) + ".1": page(cmd, date)}
	for _, sub := range subcommands(cmd) {
		maps.Copy(pages, All(sub, date))
	}
	return pages
}

func name(cmd *cobra.Command) string { return strings.ReplaceAll(cmd.CommandPath(), " ", "-") }

func subcommands(cmd *cobra.Command) []*cobra.Command {
	return slices.DeleteFunc(slices.Clone(cmd.Commands()), func(sub *cobra.Command) bool { return !sub.IsAvailableCommand() })
}

func page(cmd *cobra.Command, date time.Time) string {
	var out strings.Builder
	root := cmd.Root().Name()
	fmt.Fprintf(&out, ".TH %s 1 %s %s \"%[3]s manual\"\n.nh\n.ad l\n", strings.ToUpper(name(cmd)), date.Format(time.DateOnly), root)
	section := func(title, body string) {
		if body != "" {
			fmt.Fprintf(&out, ".SH %s\n%s", title, body)
		}
	}
	section("NAME", name(cmd)+` \- `+escape(strings.ToLower(cmd.Short[:1])+cmd.Short[1:])+"\n")
	section("SYNOPSIS", synopsis(cmd))
	section("DESCRIPTION", paragraphs(cmp.Or(cmd.Long, cmd.Short+".")))
	section("COMMANDS", commands(cmd))
	section("OPTIONS", options(cmd))
	section("EXAMPLES", paragraphs(cmd.Example))
	seeAlso := "The guides in /usr/share/doc/" + root + ", which start from README.md.\n"
	if cmd.HasParent() {
		seeAlso = ".BR " + escape(name(cmd.Parent())) + " (1)\n.PP\n" + seeAlso
	}
	section("SEE ALSO", seeAlso)
	return out.String()
}

func synopsis(cmd *cobra.Command) string {
	path := cmd.CommandPath()
	arguments := strings.TrimPrefix(cmd.UseLine(), path)
	if cmd.HasAvailableSubCommands() {
		arguments = " COMMAND [flags]"
	}
	return `\fB` + escape(path) + `\fR` + escape(arguments) + "\n"
}

// paragraphs lets prose be filled, and keeps the layout of lines that are indented.
func paragraphs(text string) string {
	var out strings.Builder
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		if paragraph == "" {
			continue
		}
		out.WriteString(".PP\n")
		filling := true
		for line := range strings.SplitSeq(strings.TrimRight(paragraph, "\n"), "\n") {
			line, indented := strings.CutPrefix(line, "  ")
			if indented == filling {
				filling = !filling
				out.WriteString(fillRequest[filling])
			}
			out.WriteString(escape(line) + "\n")
		}
		if !filling {
			out.WriteString(fillRequest[true])
		}
	}
	return out.String()
}

// Lines that keep their layout also keep the help's indent, so that they still fit 80 columns.
var fillRequest = map[bool]string{true: ".fi\n.in\n", false: ".in 2n\n.nf\n"}

func commands(cmd *cobra.Command) string {
	var out strings.Builder
	for _, sub := range subcommands(cmd) {
		fmt.Fprintf(&out, ".TP\n.BR %s (1)\n%s\n", escape(name(sub)), escape(sub.Short))
	}
	return out.String()
}

func options(cmd *cobra.Command) string {
	var out strings.Builder
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if f.Hidden {
			return
		}
		value, usage := pflag.UnquoteUsage(f)
		out.WriteString(".TP\n")
		if f.Shorthand != "" {
			fmt.Fprintf(&out, `\fB\-%s\fR, `, f.Shorthand)
		}
		fmt.Fprintf(&out, `\fB%s\fR`, escape("--"+f.Name))
		if value != "" {
			fmt.Fprintf(&out, ` \fI%s\fR`, escape(value))
		}
		if !slices.Contains([]string{"", "0", "false", "[]"}, f.DefValue) {
			usage += " (default " + f.DefValue + ")"
		}
		out.WriteString("\n" + escape(strings.Join(strings.Fields(usage), " ")) + "\n")
	})
	return out.String()
}

// special are the characters that roff would obey, or would print so that they cannot be pasted.
var special = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`, "^", `\(ha`, "~", `\(ti`, `"`, `\(dq`)

// escape makes one line of text safe for roff.
func escape(line string) string {
	var out strings.Builder
	if strings.HasPrefix(line, ".") {
		out.WriteString(`\&`)
	}
	for _, r := range special.Replace(line) {
		if r < utf8.RuneSelf {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, `\[u%04X]`, r)
		}
	}
	return out.String()
}
