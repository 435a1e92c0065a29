package points

import (
	"fmt"
	"io"
	"math/bits"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/theory"
)

// Write writes the parameters of a set, or nothing if the format cannot hold them. None
// holds a randomisation. [NetFormat] has no Gray code either, so a sequence in that order
// comes back in the natural one.
func (f Format) Write(w io.Writer, s Set) error {
	if err := checkSet(s); err != nil {
		return err
	}
	d, isNet := s.(*digital)
	if _, isShifted := s.(*shifted); isShifted || isNet && d.scrambles > 0 {
		return fmt.Errorf("the %s format %w to a randomised set: it has no place for the shift or scramble", f, theory.ErrNotApplicable)
	}
	isNet = isNet && d.Base > 0
	n, vector, isRule := plainRule(s)
	text := fmt.Appendf(nil, "# %s\n# %s\n", f, Describe(s).Name)
	switch {
	case f == LatticeFormat && isRule:
		text = fmt.Appendf(text, "%d # dimensions\n%d # points\n# The generating vector:\n", len(vector), n)
		for _, z := range vector {
			text = appendLine(text, z)
		}
	case f == PolynomialFormat && isNet && d.modulus > 0:
		text = fmt.Appendf(text, "%d # base\n%d # dimensions\n%d # degree of the modulus\n%d # modulus\n# The generating vector:\n",
			d.Base, len(d.axes), len(d.axes[0].columns), d.modulus)
		for _, a := range d.axes {
			text = appendLine(text, a.polynomial)
		}
	case f == NetFormat && isNet:
		text = d.appendMatrices(text)
	case f == SobolFormat && isNet && d.isSobol():
		text = fmt.Appendf(text, "# %d dimensions\n# d s a m_i\n", len(d.axes))
		for j, a := range d.axes[1:] {
			text = appendLine(text, a.directionRow(j+2)...)
		}
	case formatNeeds[f] == "":
		return fmt.Errorf("%q is not a format to write", string(f))
	default:
		return fmt.Errorf("the %s format %w to the %s: it needs %s", f, theory.ErrNotApplicable, Describe(s).Name, formatNeeds[f])
	}
	_, err := w.Write(text)
	return err
}

var formatNeeds = map[Format]string{
	LatticeFormat:    "a rank-1 lattice rule with no shift",
	PolynomialFormat: "a whole polynomial lattice rule",
	NetFormat:        "a digital net in one base",
	SobolFormat:      "a Sobol' sequence, with its first coordinate and at least one more",
}

// isSobol reports whether the first axis is the identity, which a file leaves out, and the
// others have all their direction numbers.
func (d *digital) isSobol() bool {
	unfit := func(a axis) bool { return a.polynomial == 0 || bits.Len64(a.polynomial)-1 > len(a.columns) }
	return d.sobol && len(d.axes) > 1 && d.axes[0].polynomial == 0 && !slices.ContainsFunc(d.axes[1:], unfit)
}

// appendMatrices leaves out the last rows if they are 0 in every matrix, but keeps as many
// rows as columns.
func (d *digital) appendMatrices(text []byte) []byte {
	base, width := uint64(d.Base), len(d.axes[0].columns)
	rows, unit := width, power(d.Base, d.axes[0].digits-width).Uint64()
	for _, a := range d.axes {
		for _, column := range a.columns {
			for column%unit != 0 {
				rows, unit = rows+1, unit/base
			}
		}
	}
	text = fmt.Appendf(text, "%d # base\n%d # dimensions\n%d # columns, for %[1]d^%[3]d points\n%d # rows\n# The columns of one matrix on each line:\n",
		base, len(d.axes), width, rows)
	columns := make([]uint64, width)
	for _, a := range d.axes {
		for c, column := range a.columns {
			columns[c] = column / unit
		}
		text = appendLine(text, columns...)
	}
	return text
}

func appendLine(text []byte, numbers ...uint64) []byte {
	for _, n := range numbers {
		text = append(strconv.AppendUint(text, n, 10), ' ')
	}
	text[len(text)-1] = '\n'
	return text
}
