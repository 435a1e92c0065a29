package text

import (
	"bytes"
	"slices"
)

// A class is what a byte does between and in tokens.
type class uint8

const (
	inToken   class = iota
	blank           // white space, brackets and quotes
	delimiter       // two in a row leave out a value
	newline
	remark // starts a comment, unless it is inside a token
)

var classes = func() (table [256]class) {
	// 0x1a ends a file of DOS.
	for kind, members := range map[class]string{blank: " \t\r\v\f\x1a[](){}\"'", delimiter: ",;|", newline: "\n", remark: "#%/`"} {
		for _, c := range []byte(members) {
			table[c] = kind
		}
	}
	return table
}()

// punctuation says how the lines of a text are cut into numbers.
type punctuation struct {
	// delimiter parts the columns of a table. Zero stands for any separators.
	delimiter byte
	// decimalComma is set if a comma stands for the decimal point.
	decimalComma bool
	// thousands is the mark between groups of three digits, or zero.
	thousands byte
}

// mark returns the separator that belongs to numbers in this text, or zero.
func (p punctuation) mark() byte {
	if p.decimalComma {
		return ','
	}
	return p.thousands
}

// inNumber reports whether a separator belongs to numbers in this text.
func (p punctuation) inNumber(c byte) bool {
	return c != 0 && (c == p.mark() || c == p.thousands)
}

// isComment reports whether text starts with a comment, or a fence of Markdown. A
// spreadsheet's errors, such as #N/A and #DIV/0!, stand for values and are none.
func isComment(text []byte) bool {
	if len(text) == 0 || classes[text[0]] != remark {
		return false
	}
	if text[0] == '/' || text[0] == '`' {
		return bytes.HasPrefix(text, []byte("//")) || bytes.HasPrefix(text, []byte("```"))
	}
	for _, name := range []string{"#N/A", "#DIV/0!", "#NUM!", "#VALUE!", "#REF!", "#NAME?", "#NULL!"} {
		if bytes.HasPrefix(text, []byte(name)) {
			return false
		}
	}
	return true
}

// commentBytes is how much isComment needs to see.
const commentBytes = len("#DIV/0!")

// isEmpty reports whether a line has nothing but separators and a comment.
func isEmpty(line []byte) bool {
	for i, c := range line {
		if kind := classes[c]; kind == inToken || kind == remark {
			return isComment(line[i:])
		}
	}
	return true
}

// nextField finds the field of a line that starts at or after from, less its
// quotes and padding. The one that follows starts at next, which is past the end
// of the line if there is none.
func (p punctuation) nextField(line []byte, from int) (start, end, next int) {
	parts := func(c byte) bool {
		if p.delimiter != 0 {
			return c == p.delimiter
		}
		return !p.inNumber(c) && (classes[c] == blank || classes[c] == delimiter)
	}
	for from < len(line) && line[from] != '"' && (line[from] == ' ' || p.delimiter == 0 && parts(line[from])) {
		from++
	}
	start, end = from, from
	for quoted := false; end < len(line); end++ {
		c := line[end]
		if classes[c] == inToken {
			continue
		}
		if quoted = quoted != (c == '"'); quoted || c == '"' {
			continue
		}
		if parts(c) {
			break
		}
		if c == '#' && isComment(line[end:]) && (end == start || line[end-1] == ' ') {
			next = len(line) + 1
			break
		}
	}
	next = max(next, end+1)
	for start < end && classes[line[start]] == blank {
		start++
	}
	for start < end && classes[line[end-1]] == blank {
		end--
	}
	return start, end, next
}

// fields cuts a line into fields, and leaves out the empty ones at its end.
func (p punctuation) fields(line []byte) [][]byte {
	var all [][]byte
	for next := 0; next <= len(line); {
		var start, end int
		start, end, next = p.nextField(line, next)
		all = append(all, line[start:end])
	}
	for len(all) > 0 && len(all[len(all)-1]) == 0 {
		all = all[:len(all)-1]
	}
	return all
}

// tokens cuts a line at every separator, up to its comment, and makes the
// numbers plain.
func (p punctuation) tokens(line []byte) [][]byte {
	var all [][]byte
	for i := 0; i < len(line) && !isComment(line[i:]); i++ {
		start := i
		for i < len(line) && (classes[line[i]] == inToken || p.inNumber(line[i]) || classes[line[i]] == remark && !isComment(line[i:])) {
			i++
		}
		if token := p.plain(bytes.Clone(line[start:i])); len(token) > 0 {
			all = append(all, token)
		}
		if isComment(line[i:]) {
			break
		}
	}
	return all
}

// plain rewrites a number in place, from its start, with a decimal point and no
// marks of thousands. Marks in the wrong places stay, and so make an error.
func (p punctuation) plain(token []byte) []byte {
	if p.mark() == 0 {
		return token
	}
	start, end := 0, len(token)
	for start < end && p.inNumber(token[end-1]) {
		end--
	}
	for start < end && token[start] == ' ' {
		start++
	}
	token = token[:copy(token, token[start:end])]
	if p.thousands != 0 && p.isGrouped(token) {
		token = slices.DeleteFunc(token, func(c byte) bool { return c == p.thousands })
	}
	if p.decimalComma {
		if i := bytes.IndexByte(token, ','); i >= 0 {
			token[i] = '.'
		}
	}
	return token
}

// whole returns a number without its fraction.
func (p punctuation) whole(token []byte) []byte {
	point := byte('.')
	if p.decimalComma {
		point = ','
	}
	if i := bytes.IndexByte(token, point); i >= 0 && point != p.thousands && allBelow(token[i+1:], 10) {
		return token[:i]
	}
	return token
}

// isGrouped reports whether a token is a number whose whole part has the mark of
// thousands before each three digits.
func (p punctuation) isGrouped(token []byte) bool {
	token = bytes.TrimLeft(p.whole(token), "+-")
	for i, c := range token {
		if atMark := (len(token)-i)%4 == 0; atMark && c != p.thousands || !atMark && c-'0' > 9 {
			return false
		}
	}
	return len(token)%4 != 0 && (token[0] != '0' || len(token) == 1)
}
