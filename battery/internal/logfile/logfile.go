// Package logfile keeps lines in a file that only grows, so that a crash or a
// full disk costs at most the line that was being written.
package logfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"time"
)

// syncEvery is how often lines are forced to the disk. Between times they
// survive the death of the process, but not that of the machine.
const syncEvery = time.Second

// maxHeading bounds the first line, so that a data file is refused at once.
const maxHeading = 4096

var errInUse = errors.New("another run is using it")

// A File is an open log. Each line after the heading starts with its checksum.
type File struct {
	file   *os.File
	synced time.Time
}

// A Line is the place of a line's text in a log. Its Number counts from 1.
type Line struct {
	Number int
	offset int64
	length int
}

// Open reads a log, or starts one with the heading. It gives each line that is
// there to check, the heading first, and changes nothing if check refuses one. A
// last line that was cut off is dropped.
func Open(path string, heading []byte, check func(at Line, text []byte) error) (_ *File, err error) {
	if stat, err := os.Stat(path); err == nil && !stat.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	defer func() {
		if err != nil {
			file.Close()
		}
	}()
	if err := lock(file); err != nil {
		return nil, err
	}
	end, err := scan(bufio.NewReaderSize(file, maxHeading), heading, check)
	if err != nil {
		return nil, err
	}
	if _, err := file.Seek(end, io.SeekStart); cmp.Or(err, file.Truncate(end)) != nil {
		return nil, errors.New("it cannot be written")
	}
	if end == 0 {
		_, err = fmt.Fprintf(file, "%s\n", heading)
	}
	return &File{file: file}, err
}

// scan checks the whole lines, and returns where they end.
func scan(r *bufio.Reader, heading []byte, check func(Line, []byte) error) (end int64, _ error) {
	first, err := r.ReadSlice('\n')
	if errors.Is(err, io.EOF) && bytes.HasPrefix(heading, first) {
		return 0, nil
	}
	if refused := cmp.Or(check(Line{Number: 1}, first), err); refused != nil {
		return 0, refused
	}
	end = int64(len(first))
	for number := 2; ; number++ {
		line, err := r.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return end, nil
		} else if err != nil {
			return 0, err
		}
		sum, text, _ := bytes.Cut(bytes.TrimRight(line, "\r\n"), []byte(" "))
		if string(sum) != checksum(text) {
			return 0, fmt.Errorf("line %d is damaged", number)
		}
		if err := check(Line{number, end + int64(len(sum)) + 1, len(text)}, text); err != nil {
			return 0, err
		}
		end += int64(len(line))
	}
}

func checksum(line []byte) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE(line)) }

// Read returns the text of a line that Open has seen.
func (f *File) Read(at Line) ([]byte, error) {
	text := make([]byte, at.length)
	_, err := f.file.ReadAt(text, at.offset)
	return text, err
}

// Append adds a line, which has no line break. After an error, add no more.
func (f *File) Append(line []byte) error {
	_, err := fmt.Fprintf(f.file, "%s %s\n", checksum(line), line)
	if err == nil && time.Since(f.synced) > syncEvery {
		f.synced, err = time.Now(), f.file.Sync()
	}
	return err
}

// Close forces the lines to the disk and closes the file.
func (f *File) Close() error { return cmp.Or(f.file.Sync(), f.file.Close()) }
