package external

import (
	"os/exec"
	"path/filepath"
	"strings"
)

// separators end a word of cmd.exe, outside double quotes.
const separators = " \t|&<>()"

// forCmd lets a line name its programs in two ways that cmd.exe would refuse:
//
//   - With forward slashes, as in ./mygen, where cmd would see a switch.
//   - In single quotes, as in 'C:\Program Files\mygen.exe'. Those pass through the shell that
//     starts crush, while double quotes need an escape that differs from shell to shell.
//
// Arguments stay as they are, since only their program knows what they mean.
func forCmd(line string) string {
	var out strings.Builder
	atProgram := true
	for line != "" {
		if c := line[0]; strings.IndexByte(separators, c) >= 0 {
			// The & of 2>&1 starts no command.
			atProgram = atProgram || c == '|' || c == '&' && !strings.HasSuffix(out.String(), ">")
			out.WriteByte(c)
			line = line[1:]
			continue
		}
		var word string
		if atProgram {
			word, line = cutProgram(line)
		} else {
			word, line = cutWord(line)
		}
		out.WriteString(word)
		atProgram = false
	}
	return out.String()
}

// cutProgram returns the first word of a command as cmd needs it, and the rest.
func cutProgram(line string) (program, rest string) {
	if opened, ok := strings.CutPrefix(line, "'"); ok {
		if path, rest, closed := strings.Cut(opened, "'"); closed {
			return `"` + filepath.FromSlash(path) + `"`, rest
		}
	}
	program, rest = cutWord(line)
	if !strings.Contains(program, "/") {
		return program, rest
	}
	// In dir/b the slash does start a switch.
	path := strings.Trim(program, `"`)
	if _, err := exec.LookPath(path); err == nil || strings.HasPrefix(path, ".") {
		program = filepath.FromSlash(program)
	}
	return program, rest
}

// cutWord returns the first word of a line, with its quotes and escapes, and the rest.
func cutWord(line string) (word, rest string) {
	quoted := false
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '^':
			i++
		case strings.IndexByte(separators, c) >= 0:
			return line[:i], line[i:]
		}
	}
	return line, ""
}
