// Package tomlfile reads a TOML file that is one array of flat tables, and keeps
// the line of each key for error messages.
package tomlfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/crush-rng/crush/internal/text/bom"
)

const (
	// maxBytes refuses a data file that was named by mistake.
	maxBytes = 1 << 20
	// maxPairs keeps the search of a table short.
	maxPairs = 100
)

// A Table is one element of the array.
type Table struct {
	Line  int
	Pairs []Pair
}

// A Pair is a key and its value: a string without its quotes, or any other
// value as it is written.
type Pair struct {
	Key, Text string
	Line      int
}

// Find returns the pair with the given key.
func (t Table) Find(key string) (Pair, bool) {
	for _, p := range t.Pairs {
		if p.Key == key {
			return p, true
		}
	}
	return Pair{}, false
}

// Tables reads the [[array]] tables of a file in UTF-8, or in UTF-16 with a
// byte-order mark. The file may have nothing else.
func Tables(r io.Reader, array string) ([]Table, error) {
	data, err := io.ReadAll(io.LimitReader(bom.Decode(r), maxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxBytes {
		return nil, errors.New("the file is over 1 MiB, which is too large")
	}
	var parser unstable.Parser
	parser.Reset(data)
	var tables []Table
	line, counted := 1, 0
	lineAt := func(r unstable.Range) int {
		offset := max(int(r.Offset), counted)
		line += bytes.Count(data[counted:offset], []byte("\n"))
		counted = offset
		return line
	}
	for parser.NextExpression() {
		node := parser.Expression()
		key, at := keyOf(node)
		lineAt(at)
		switch {
		case node.Kind == unstable.ArrayTable && key == array:
			tables = append(tables, Table{Line: line})
		case node.Kind != unstable.KeyValue || len(tables) == 0:
			return nil, fmt.Errorf("line %d: expected [[%s]], and found %q", line, array, key)
		default:
			if err := tables[len(tables)-1].add(key, node.Value(), line); err != nil {
				return nil, fmt.Errorf("line %d: %w", line, err)
			}
		}
	}
	if syntax, ok := errors.AsType[*unstable.ParserError](parser.Error()); ok {
		// The highlight is a slice of the data, or empty at its end.
		at := unstable.Range{Offset: uint32(min(cap(data)-cap(syntax.Highlight), len(data)))}
		return nil, fmt.Errorf("line %d: %s", lineAt(at), syntax.Message)
	}
	return tables, parser.Error()
}

func keyOf(node *unstable.Node) (key string, at unstable.Range) {
	var parts []string
	for it := node.Key(); it.Next(); {
		parts, at = append(parts, string(it.Node().Data)), it.Node().Raw
	}
	return strings.Join(parts, "."), at
}

func (t *Table) add(key string, value *unstable.Node, line int) error {
	if len(t.Pairs) == maxPairs {
		return fmt.Errorf("the table has more than %d keys", maxPairs)
	}
	if first, twice := t.Find(key); twice {
		return fmt.Errorf("%s is given twice, first on line %d", key, first.Line)
	}
	if value.Kind == unstable.Array || value.Kind == unstable.InlineTable {
		return fmt.Errorf("%s takes a single value", key)
	}
	t.Pairs = append(t.Pairs, Pair{key, string(value.Data), line})
	return nil
}
