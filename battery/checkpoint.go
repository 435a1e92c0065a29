package battery

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/crush-rng/crush/battery/internal/logfile"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

// checkpointFormat is the version of a checkpoint's lines.
const checkpointFormat = 1

// A heading is the first line of a checkpoint. It says whose the rest are.
type heading struct {
	Format int    `json:"crush_checkpoint"`
	Work   string `json:"work"`
	Shard  string `json:"shard"`
	// Output is a digest of the start of each source that can be read again.
	Output string `json:"output"`
}

// An entry is a later line: finished tests of one run, or the whole run.
type entry struct {
	Run     int          `json:"run"`
	Whole   bool         `json:"whole,omitempty"`
	Tests   []TestResult `json:"tests"`
	Lengths []Length     `json:"lengths,omitempty"`
}

// A journal is an open checkpoint. A nil one keeps nothing.
type journal struct {
	mu   sync.Mutex
	file *logfile.File
	err  error
}

// keep adds an entry. If that fails, as on a full disk, the work goes on, since
// its result may still reach the user.
func (j *journal) keep(e entry) {
	if j == nil {
		return
	}
	line, err := json.Marshal(e)
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.err = cmp.Or(j.err, err); j.err == nil {
		j.err = j.file.Append(line)
	}
}

func (j *journal) close() error {
	if j == nil {
		return nil
	}
	if err := cmp.Or(j.err, j.file.Close()); err != nil {
		return fmt.Errorf("the checkpoint is not up to date: %w", err)
	}
	return nil
}

// resume opens the checkpoint, and takes from it what has finished.
func (s *scheduler) resume(ctx context.Context) (*journal, error) {
	output, err := s.digest(ctx)
	if err != nil {
		return nil, err
	}
	want := heading{checkpointFormat, s.fingerprint, s.opts.Shard.String(), output}
	first, err := json.Marshal(want)
	if err != nil {
		return nil, err
	}
	file, err := logfile.Open(s.opts.Checkpoint, first, func(number int, line []byte) error {
		if number == 1 {
			return want.match(line)
		}
		var e entry
		err := json.Unmarshal(line, &e)
		if err == nil {
			err = s.restore(e)
		}
		if err != nil {
			return fmt.Errorf("line %d is damaged: %w", number, err)
		}
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("cannot use the checkpoint %s: %w", s.opts.Checkpoint, err)
	}
	return &journal{file: file}, nil
}

func (want heading) match(line []byte) error {
	var got heading
	switch err := json.Unmarshal(line, &got); {
	case err != nil || got.Format < 1:
		return errors.New("it is not a checkpoint")
	case got.Format > checkpointFormat:
		return fmt.Errorf("it has format %d, and this version of crush reads up to %d", got.Format, checkpointFormat)
	case got.Work != want.Work:
		return errors.New("it belongs to another run: the source, battery, seed or options differ")
	case got.Shard != want.Shard:
		return errors.New("it belongs to another shard")
	case got.Output != want.Output:
		return errors.New("it belongs to another run: the source's output has changed")
	}
	return nil
}

// digest sums up the first words of the sources that give the same each time.
func (s *scheduler) digest(ctx context.Context) (string, error) {
	const words = 4096
	h := sha256.New()
	for _, st := range s.steps {
		if r := st.runs[0]; r.values.Access >= generators.Stored && !r.values.Opaque {
			err := r.open(ctx, r.Seed, func(s *stream) error {
				return s.in.Records(words, 1, func(block []uint32) { h.Write(word.Cast[byte](block)) })
			})
			if err != nil && !errors.Is(err, tests.ErrShort) {
				return "", err
			}
		}
	}
	return fmt.Sprintf("%.12x", h.Sum(nil)), nil
}

// restore puts the tests of an entry in their jobs. Another version of crush may
// have dealt the shards out differently, so what is now another's is passed over.
func (s *scheduler) restore(e entry) error {
	if e.Run < 0 || e.Run >= len(s.runs) {
		return fmt.Errorf("there is no run %d", e.Run)
	}
	r := s.runs[e.Run]
	if e.Whole && len(r.jobs) > 0 {
		r.kept, r.lengths = true, e.Lengths
		for _, j := range r.jobs {
			j.result.Skipped = ""
			j.ended.Store(true)
		}
	}
	for _, test := range e.Tests {
		i := slices.IndexFunc(r.jobs, func(j *job) bool { return j.result.Number == test.Number })
		if i < 0 && s.opts.Shard.Count > 0 {
			continue
		}
		if i < 0 || !test.Done() {
			return fmt.Errorf("test %d does not belong", test.Number)
		}
		r.jobs[i].result, r.jobs[i].kept = test, true
		r.jobs[i].ended.Store(true)
	}
	return nil
}
