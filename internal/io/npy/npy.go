// Package npy reads and writes NumPy's .npy files, as the
// documentation of numpy.lib.format defines it.
package npy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/internal/text/pattern"
)

// Magic starts every file.
const Magic = "\x93NUMPY"

// maxHeader bounds the header, which has a few dozen bytes for an array of numbers.
const maxHeader = 1 << 16

// A Kind is a family of NumPy's types.
type Kind byte

// The kinds that are numbers.
const (
	Bool     Kind = 'b'
	Signed   Kind = 'i'
	Unsigned Kind = 'u'
	Float    Kind = 'f'
)

// A Header describes an array.
type Header struct {
	Kind Kind
	// Size is the bytes in an element.
	Size      int
	BigEndian bool
	// Count is the number of elements, and Columns the length of the last of two
	// or more axes, or else 1.
	Count, Columns int64
	// ByColumn is set if the elements are stored in Fortran's order.
	ByColumn bool
}

// Type returns NumPy's name for the type of the elements.
func (h Header) Type() string {
	if h.Kind == Bool {
		return "bool"
	}
	return map[Kind]string{Signed: "int", Unsigned: "uint", Float: "float"}[h.Kind] + strconv.Itoa(8*h.Size)
}

var (
	descr   = pattern.Lazy(`['"]descr['"]\s*:\s*['"]([<>|=]?)(b1|[iu][1248]|f[248])['"]`)
	fortran = pattern.Lazy(`['"]fortran_order['"]\s*:\s*True`)
	shape   = pattern.Lazy(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
)

// ReadHeader reads up to the first element.
func ReadHeader(r io.Reader) (Header, error) {
	text, err := readDictionary(r)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("its .npy header is cut short")
	}
	if err != nil {
		return Header{}, err
	}
	kind, axes := descr().FindStringSubmatch(text), shape().FindStringSubmatch(text)
	if kind == nil || axes == nil {
		return Header{}, fmt.Errorf("it is not an array of bool, integers, float16, float32 or float64: its header is %.100q", strings.TrimSpace(text))
	}
	h := Header{Kind: Kind(kind[2][0]), Size: int(kind[2][1] - '0'), BigEndian: kind[1] == ">", Count: 1, Columns: 1}
	for i, axis := range strings.FieldsFunc(axes[1], func(r rune) bool { return r < '0' || r > '9' }) {
		n, err := strconv.ParseInt(axis, 10, 64)
		if err != nil || n > 0 && h.Count > math.MaxInt64/16/n {
			return Header{}, fmt.Errorf("the shape (%.60s) in its header is too large", axes[1])
		}
		h.Count *= n
		if i > 0 {
			h.Columns = n
		}
	}
	h.ByColumn = h.Columns > 1 && fortran().MatchString(text)
	return h, nil
}

func readDictionary(r io.Reader) (string, error) {
	var start [len(Magic) + 2]byte
	if _, err := io.ReadFull(r, start[:]); err != nil {
		return "", err
	}
	var length [4]byte
	lengthBytes := 4
	switch version := start[len(Magic)]; {
	case string(start[:len(Magic)]) != Magic:
		return "", errors.New("it does not start as a .npy file does")
	case version == 1:
		lengthBytes = 2
	case version != 2 && version != 3:
		return "", fmt.Errorf("it has version %d of the .npy format, and only 1 to 3 are known", version)
	}
	if _, err := io.ReadFull(r, length[:lengthBytes]); err != nil {
		return "", err
	}
	n := binary.LittleEndian.Uint32(length[:])
	if n > maxHeader {
		return "", fmt.Errorf("its .npy header is longer than the limit of %d KiB", maxHeader>>10)
	}
	text := make([]byte, n)
	_, err := io.ReadFull(r, text)
	return string(text), err
}

// AppendHeader appends the header of an array of little-endian elements.
func AppendHeader(dst []byte, kind Kind, size int, shape ...int64) []byte {
	order := '<'
	if size == 1 {
		order = '|'
	}
	axes := strings.ReplaceAll(strings.Trim(fmt.Sprint(shape), "[]"), " ", ", ")
	if len(shape) == 1 {
		axes += ","
	}
	text := fmt.Sprintf("{'descr': '%c%c%d', 'fortran_order': False, 'shape': (%s), }", order, kind, size, axes)
	// The elements start at a multiple of 64 bytes.
	text += strings.Repeat(" ", -(len(Magic)+4+len(text)+1)&63) + "\n"
	dst = append(dst, Magic+"\x01\x00"...)
	return append(binary.LittleEndian.AppendUint16(dst, uint16(len(text))), text...)
}
