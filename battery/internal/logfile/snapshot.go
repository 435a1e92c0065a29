package logfile

import (
	"bufio"
	"cmp"
	"io"
	"os"

	"github.com/cespare/xxhash/v2"
)

// A Snapshot names a file beside a log, for a state that is too large for a line and
// of which only the latest matters. A line of the log vouches for it by its checksum.
type Snapshot string

const snapshotBuffer = 1 << 20

func (s Snapshot) draft() string { return string(s) + ".new" }

// Save replaces the state with what write writes. It calls vouch just before, so that
// the log has a line for whichever of the two states a crash leaves.
func (s Snapshot) Save(write func(io.Writer) error, vouch func(sum uint64)) error {
	file, err := os.Create(s.draft())
	if err != nil {
		return err
	}
	defer os.Remove(s.draft())
	sum := xxhash.New()
	w := bufio.NewWriterSize(io.MultiWriter(file, sum), snapshotBuffer)
	if err := cmp.Or(write(w), w.Flush(), file.Close()); err != nil {
		return err
	}
	vouch(sum.Sum64())
	return os.Rename(s.draft(), string(s))
}

// Load calls read with the state and its checksum.
func (s Snapshot) Load(read func(state io.Reader, sum uint64) error) error {
	file, err := os.Open(string(s))
	if err != nil {
		return err
	}
	defer file.Close()
	sum := xxhash.New()
	size, err := io.Copy(sum, file)
	if err != nil {
		return err
	}
	return read(bufio.NewReaderSize(io.NewSectionReader(file, 0, size), snapshotBuffer), sum.Sum64())
}

// Remove deletes the state, if there is one.
func (s Snapshot) Remove() {
	_ = os.Remove(string(s)) // one that stays does no harm
	_ = os.Remove(s.draft())
}
