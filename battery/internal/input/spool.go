package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"
	"sync/atomic"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
)

// A Spool reads one stream of a source once, and lets any number of readers have it from
// its start. It reads no further than they ask, and keeps in a file what memory cannot hold.
type Spool struct {
	origin generators.Source
	info   generators.Info
	seed   uint64
	// ctx is that of the stream, which outlives each reader.
	ctx context.Context

	// size is how many bytes are kept: first in the blocks, and then in the file.
	size   atomic.Int64
	blocks [][]byte
	file   *os.File

	// mu lets one reader at a time read on.
	mu     sync.Mutex
	stream io.ReadCloser
	buffer []byte
	err    error
}

const spoolBlock = 1 << 20

// NewSpool returns the spool of the stream that a source has for a seed. Other seeds go
// past it. Close it after use.
func NewSpool(ctx context.Context, src generators.Source, seed uint64) *Spool {
	s := &Spool{origin: src, info: src.Info(), seed: seed, ctx: ctx}
	s.info.Access = max(s.info.Access, generators.Restartable)
	return s
}

// Hold lets the spool keep so many bytes in memory, if it has read nothing yet. It
// returns what the spool may then hold.
func (s *Spool) Hold(bytes int64) int64 {
	if s.size.Load() == 0 {
		s.blocks = make([][]byte, max(bytes, 0)/spoolBlock)
	}
	return s.held()
}

func (s *Spool) held() int64 { return int64(len(s.blocks)) * spoolBlock }

// Measure reads up to so many bytes. If the stream ends there, the spool is like a file.
func (s *Spool) Measure(bytes int64) {
	if errors.Is(s.reach(bytes), io.EOF) && s.size.Load() > 0 && s.info.Access != generators.Seeded {
		s.info.Access, s.info.Size = generators.Stored, s.size.Load()
	}
}

// Info implements [generators.Source].
func (s *Spool) Info() generators.Info { return s.info }

// Open implements [generators.Source].
func (s *Spool) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	if s.info.Access == generators.Seeded && seed != s.seed {
		return s.origin.Open(ctx, seed)
	}
	return io.NopCloser(io.NewSectionReader(s, 0, 1<<62)), nil
}

// ReadAt gives what is kept at a place, which may be less than is asked for.
func (s *Spool) ReadAt(p []byte, at int64) (int, error) {
	if err := s.reach(at); err != nil {
		return 0, err
	}
	p = p[:min(int64(len(p)), s.size.Load()-at)]
	if at < s.held() {
		return copy(p, s.blocks[at/spoolBlock][at%spoolBlock:]), nil
	}
	return s.file.ReadAt(p, at-s.held())
}

// reach reads on until the byte at a place is kept.
func (s *Spool) reach(at int64) error {
	if at < s.size.Load() {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.stream == nil && s.err == nil {
		s.stream, s.err = s.origin.Open(s.ctx, s.seed)
	}
	for at >= s.size.Load() {
		if s.err != nil {
			return s.err
		}
		s.err = s.readOn()
	}
	return nil
}

func (s *Spool) readOn() error {
	size := s.size.Load()
	if size < s.held() {
		block := &s.blocks[size/spoolBlock]
		if *block == nil {
			*block = word.Aligned[byte](spoolBlock)
		}
		n, err := units.ReadAtLeast(s.stream, (*block)[size%spoolBlock:], 1)
		s.size.Add(int64(n))
		return err
	}
	if s.buffer == nil {
		s.buffer = word.Aligned[byte](spoolBlock / 4)
	}
	n, err := units.ReadAtLeast(s.stream, s.buffer, 1)
	if unkept := s.write(s.buffer[:n]); unkept != nil {
		if cause, ok := errors.AsType[*fs.PathError](unkept); ok {
			unkept = cause.Err
		}
		return fmt.Errorf("cannot keep more than %s of %s in %s: %w; set TMPDIR to a folder with more room, or give --streams sequential",
			number.Bytes(size), plain.Source(s.info.Name), spoolDir(), unkept)
	}
	s.size.Add(int64(n))
	return err
}

// spoolDir avoids /tmp, which is often in memory, unless the user has chosen it.
func spoolDir() string {
	const onDisk = "/var/tmp"
	if info, err := os.Stat(onDisk); err == nil && info.Mode().Perm() == fs.ModePerm && os.Getenv("TMPDIR") == "" {
		return onDisk
	}
	return os.TempDir()
}

func (s *Spool) write(data []byte) (err error) {
	if len(data) == 0 {
		return nil
	}
	if s.file == nil {
		if s.file, err = os.CreateTemp(spoolDir(), "crush-spool-"); err != nil {
			return err
		}
		// With no name, the file goes with the process however that ends. Windows waits for Close.
		_ = os.Remove(s.file.Name())
	}
	_, err = s.file.Write(data)
	return err
}

// Close ends the stream, and removes what is kept. Both were only read, so no error matters.
func (s *Spool) Close() {
	if s.stream != nil {
		_ = s.stream.Close()
	}
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}
