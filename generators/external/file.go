package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external/internal/native"
	"github.com/crush-rng/crush/internal/io/blocking"
	"github.com/crush-rng/crush/internal/io/units"
)

// File returns the values of a file, or of the files in a folder, which are joined in the
// order of their names. A device or a named pipe is a single
// stream, as from [Reader].
//
// A file of text, or a compressed one, is read through at once: to count its
// values, to find their range, and to find any that is bad.
func File(ctx context.Context, path string, f Format) (generators.Source, error) {
	stat, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case stat.IsDir():
		return folderOf(ctx, path, f)
	case !stat.Mode().IsRegular():
		src, err := Reader(ctx, path, &device{path: path}, f)
		if errors.Is(err, context.Canceled) {
			return nil, &blocking.Interrupted{Path: path}
		}
		return src, err
	case stat.Size() == 0:
		return nil, fmt.Errorf("%s is empty", path)
	}
	open := func(ctx context.Context) (io.ReadCloser, error) { return openFile(ctx, path) }
	return storage{name: path, open: open, bytes: stat.Size(), file: generators.File{Bytes: stat.Size(), SHA256: digestOf(open)}}.source(ctx, f)
}

// IsCompiled reports whether a name starts with "c:" or "lib:", and so is one for [Compiled]
// and not for [File]. The exception is the name of an existing file that is not source code,
// such as c:\data.bin on Windows.
func IsCompiled(name string) bool {
	if !strings.HasPrefix(name, "c:") && !strings.HasPrefix(name, "lib:") {
		return false
	}
	_, notFile := os.Stat(name)
	return notFile != nil || native.IsSourceCode(name)
}

// A storage is a file or a folder.
type storage struct {
	name string
	// open gives so many bytes, or an unknownSize.
	open  opener
	bytes int64
	file  generators.File
	// The rest is for the report.
	remarks, warnings []string
}

const unknownSize = -1

func (s storage) source(ctx context.Context, f Format) (generators.Source, error) {
	first, err := s.open(ctx)
	if err != nil {
		return nil, err
	}
	defer first.Close()
	d, err := recognise(s.name, f, func() (io.Reader, error) { return first, nil }, func() (io.ReadCloser, error) { return s.open(ctx) })
	if err != nil {
		return nil, err
	}
	size, err := d.measure(ctx, s.open, s.bytes)
	if err != nil {
		return nil, err
	}
	d.remarks, d.warnings = append(s.remarks, d.remarks...), append(s.warnings, d.warnings...)
	info := d.info(generators.Stored, s.open)
	info.Size, info.File = size, &s.file
	return d.source(file{info, d, s.open}), nil
}

type file struct {
	info    generators.Info
	decoder *decoder
	open    opener
}

func (f file) Info() generators.Info { return f.info }

func (f file) Open(ctx context.Context, _ uint64) (io.ReadCloser, error) {
	r, err := f.open(ctx)
	if err != nil {
		return nil, err
	}
	if f.decoder.symbols != nil {
		return units.Prefetch(f.decoder.open(r, 0)), nil
	}
	return f.decoder.open(r, 0), nil
}

// openFile returns a reader that stops when ctx ends.
func openFile(ctx context.Context, path string) (io.ReadCloser, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	return units.WithCloser(readerFunc(func(p []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		return file.Read(p)
	}), file), nil
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// A device opens at its first read, since opening a named pipe waits for a
// writer. It stays open for later runs, until it is collected.
type device struct {
	path string
	file *os.File
}

func (d *device) Read(p []byte) (n int, err error) {
	if d.file == nil {
		if d.file, err = os.Open(d.path); err != nil {
			return 0, err
		}
		widen(d.file)
	}
	return d.file.Read(p)
}

// measure settles the decoder of a file of some bytes, or of [unknownSize], and returns the
// size of its values. The range of integers is inferred from all of them.
func (d *decoder) measure(ctx context.Context, open opener, bytes int64) (int64, error) {
	if d.direct() && bytes > d.skipped {
		return (bytes - d.skipped) / int64(d.raw.width/8) * int64(d.width/8), nil
	}
	if s := d.symbols; s != nil && s.Rows != 0 {
		return 4 * s.Rows * int64(s.Words()), nil
	}
	r, err := open(ctx)
	if err != nil {
		return 0, err
	}
	defer r.Close()
	if f := d.format; d.feed != nil && !d.floats && !f.Numbers && f.Range == (Range{}) && f.Bits+f.Width+d.numbit == 0 {
		count, err := d.survey(d.unpack(r))
		if err != nil {
			return 0, d.blame(err)
		}
		err = d.settle()
		return count * int64(d.width/8), err
	}
	if err := d.settle(); err != nil {
		return 0, err
	}
	values := d.open(r, 0)
	if d.format.Numbers {
		values = withoutPlaces(values)
	}
	size, err := io.Copy(io.Discard, values)
	if d.symbols != nil {
		d.symbols.Rows = size / int64(4*d.symbols.Words())
	}
	if err == nil && size < int64(d.width/8) {
		err = d.blame(fmt.Errorf("it holds less than one value of %d bits", d.width))
	}
	return size - size%int64(d.width/8), err
}

// survey adds all the integers of r to the sample, and counts them.
func (d *decoder) survey(r io.Reader) (count int64, err error) {
	numbers, err := d.feed(r)
	for err == nil {
		var values []uint64
		values, err = numbers.Next()
		d.sample.integers.Add(values)
		count += int64(len(values))
	}
	if !errors.Is(err, io.EOF) {
		return 0, err
	}
	d.sample.integers.Count, d.sample.signed = count, numbers.Signed()
	return count, nil
}
