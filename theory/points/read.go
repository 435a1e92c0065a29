package points

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/internal/text/textrows"
	"github.com/crush-rng/crush/theory/internal/cube"
)

// A Format is a kind of text file with the parameters of a set. The names and
// definitions are those of QMCSoftware's LDData.
type Format string

// The formats that can be both read and written.
const (
	LatticeFormat    Format = "lattice"  // a rank-1 lattice rule
	PolynomialFormat Format = "plattice" // a polynomial lattice rule
	NetFormat        Format = "dnet"     // the generating matrices of a digital net
	SobolFormat      Format = "soboljk"  // polynomials and direction numbers, as Joe and Kuo write them

	directionsFormat Format = "sobol" // direction numbers alone, for Joe and Kuo's polynomials
)

// A dialect is a format as LDData or LatNet Builder writes it. LatNet Builder has a
// title in place of the format's name, and leaves out the base, which is 2.
type dialect struct {
	format Format
	latNet bool
}

var latNetTitles = map[string]Format{
	"parameters for a lattice rule":                      LatticeFormat,
	"parameters for a polynomial lattice rule in base 2": PolynomialFormat,
	"parameters for a digital net in base 2":             NetFormat,
	"parameters for sobol points, in jk format":          SobolFormat,
	"parameters m_{":                directionsFormat,
	"initial direction numbers m_{": directionsFormat,
}

// dialectOf returns the one that a comment announces, if any.
func dialectOf(comment string) dialect {
	word, _, _ := strings.Cut(comment, " ")
	named := Format(strings.TrimRight(word, `,;:"`))
	if slices.Contains([]Format{LatticeFormat, PolynomialFormat, NetFormat, SobolFormat, directionsFormat}, named) {
		return dialect{format: named}
	}
	for title, format := range latNetTitles {
		if strings.HasPrefix(comment, title) {
			return dialect{format, true}
		}
	}
	return dialect{}
}

// A line has its fields, and its comment in lower case.
type line struct {
	number  int
	fields  []string
	comment string
}

func (l line) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", l.number, fmt.Errorf(format, args...))
}

// A parameterFile is the lines of numbers that are still to be used.
type parameterFile struct {
	dialect
	lines []line
	// last is the number of the file's last line.
	last int
}

var errNoFormat = errors.New(`it does not start with the name of a format: "# lattice", "# plattice", "# dnet" or "# soboljk"`)

// scan finds the format and the lines of numbers.
func scan(r io.Reader) (*parameterFile, error) {
	f, skipping := &parameterFile{}, false
	err := textrows.Lines(r, func(text string) error {
		f.last++
		numbers, comment, _ := strings.Cut(text, "#")
		l := line{f.last, textrows.Loose.Fields(numbers), strings.ToLower(strings.Join(strings.Fields(comment), " "))}
		switch {
		case len(l.fields) == 0 && f.format == "":
			f.dialect = dialectOf(l.comment)
		case len(l.fields) == 0:
			// LatNet Builder may put a net and its scramble before their product, which is the result.
			if f.latNet && strings.HasPrefix(l.comment, "columns of ") {
				skipping = strings.Contains(l.comment, "original") || strings.Contains(l.comment, "scrambling")
			}
		case skipping || len(f.lines) == 0 && textrows.Loose.IsHeading(l.fields):
		case len(f.lines) > cube.MaxDimensions+longestHeader:
			return fmt.Errorf("a point set has at most %d dimensions", cube.MaxDimensions)
		default:
			if f.lines = append(f.lines, l); len(f.lines) == 1 && !f.acceptFirst(l.fields) {
				return errNoFormat
			}
		}
		return nil
	})
	if err == nil && f.format == "" {
		err = errNoFormat
	}
	return f, err
}

// acceptFirst settles the format at the first line of numbers. Joe and Kuo's own files
// name none, and a file of points may have a comment such as "# sobol points".
func (f *parameterFile) acceptFirst(fields []string) bool {
	if slices.Equal(fields, []string{"2", "1", "0", "1"}) && (f.format == "" || f.format == directionsFormat) {
		f.format = SobolFormat
	}
	// A row of points may start with its number, but no parameter is a fraction.
	for i, field := range fields {
		x, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
		if field == "" || err == nil && x >= 0 && x < 1 && (i == 0 || field != "0") {
			return false
		}
	}
	return f.format != ""
}

// IsParameters reports whether a file that begins with start has the parameters of a set,
// for [Read], and not the points themselves. Start should reach past the first line of
// numbers. The file may still prove to be damaged.
func IsParameters(start []byte) bool {
	f, err := scan(bytes.NewReader(start))
	return f.format != "" && !errors.Is(err, errNoFormat)
}

// Read returns the set whose parameters are in a file: one in a [Format] or in
// LDData's sobol format, one of Joe and Kuo's, or LatNet Builder's output.txt. It
// keeps the first dims coordinates, or all if dims is 0, and checks them all. An
// error gives its line.
func Read(r io.Reader, dims int) (Set, error) {
	if err := cube.CheckDimensions(cmp.Or(dims, 1)); err != nil {
		return nil, err
	}
	f, err := scan(r)
	if err != nil {
		return nil, err
	}
	var set Set
	switch f.format {
	case LatticeFormat:
		set, err = f.lattice()
	case PolynomialFormat:
		set, err = f.polynomialLattice()
	case NetFormat:
		set, err = f.net()
	default:
		set, err = f.sobol()
	}
	switch {
	case err != nil:
		return nil, err
	case dims > set.Dimensions():
		return nil, fmt.Errorf("the %s reaches %d dimensions, not %d", Describe(set).Name, set.Dimensions(), dims)
	case dims == 0:
		return set, nil
	}
	coordinates := make([]int, dims)
	for j := range coordinates {
		coordinates[j] = j + 1
	}
	return project(set, coordinates), nil
}
