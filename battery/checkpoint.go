package battery

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"io"
	"slices"

	"github.com/crush-rng/crush/battery/internal/input"
	"github.com/crush-rng/crush/battery/internal/logfile"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/word"
)

// checkpointFormat is the version of a checkpoint's lines.
const checkpointFormat = 2

// A heading is the first line of a checkpoint. It says whose the rest are.
type heading struct {
	Format int `json:"crush_checkpoint"`
	// Work is a digest of all that was asked for, and Output of what the sources give.
	Work   string `json:"work"`
	Shard  string `json:"shard"`
	Output string `json:"output"`
}

// identify learns the content of the sources, and returns the heading of some work.
// Stored checkpoints resume only while its digests stay as they are.
func identify(ctx context.Context, steps []*step) heading {
	work, output := sha256.New(), sha256.New()
	for _, st := range steps {
		r := st.header(st.Seed)
		fmt.Fprintf(work, "%q %q %d %d %d %d %d %s %d %d %d %t %d\n", r.Battery, r.Source, r.View, r.Width, r.Bits, r.Interleave, r.Split,
			r.Layout, r.Seed, r.Streams, r.Size, r.Retests, st.Repeat)
		writeTests(work, st)
		st.content = st.words.Content(ctx, st.seedOf(0), st.reach())
		fmt.Fprintln(output, st.words.Values.Size, st.content.Sum)
	}
	return heading{checkpointFormat, hexSum(work), steps[0].Shard.String(), hexSum(output)}
}

// identifyAsFormat1 is identify as the first release did it. That knew only the start
// of a file, and took in the words of a Reading.
func identifyAsFormat1(ctx context.Context, steps []*step) heading {
	const words = 4096
	work, output := sha256.New(), sha256.New()
	for _, st := range steps {
		r, values := st.header(st.Seed), st.words.Values
		fmt.Fprintf(work, "%q %q %q %s %d %d %s %d %s %d %t %d %d\n", r.Battery, r.Source, r.Reading, r.View, r.Width, r.Bits, r.Layout,
			r.Seed, r.Streams, r.Size, r.Retests, st.Repeat, values.Size)
		writeTests(work, st)
		if values.Access >= generators.Stored && !values.Opaque {
			_ = st.words.With(ctx, st.seedOf(0), func(s *input.Stream) error { // a source that breaks gives another digest
				return s.In.Records(words, 1, func(block []uint32) { output.Write(word.Cast[byte](block)) })
			})
		}
	}
	return heading{1, hexSum(work), steps[0].Shard.String(), hexSum(output)}
}

func writeTests(w io.Writer, st *step) {
	for _, test := range st.tests {
		fmt.Fprintf(w, "%d %q %q\n", test.Number, test.blank.Name, test.blank.Parameters)
	}
}

func hexSum(h hash.Hash) string { return fmt.Sprintf("%.12x", h.Sum(nil)) }

// openJournal opens the checkpoint of some work, and checks every line of it.
func openJournal(ctx context.Context, path string, steps []*step, want heading) (*journal, error) {
	first, err := json.Marshal(want)
	if err != nil {
		return nil, err
	}
	j := &journal{path: path, lines: map[int][]logfile.Line{}}
	j.file, err = logfile.Open(path, first, func(at logfile.Line, text []byte) error {
		if at.Number == 1 {
			return checkHeading(ctx, text, steps, want)
		}
		var e entry
		if err := cmp.Or(json.Unmarshal(text, &e), checkEntry(e, steps)); err != nil {
			return fmt.Errorf("line %d is damaged: %w", at.Number, err)
		}
		j.lines[e.Run] = append(j.lines[e.Run], at)
		return nil
	})
	if err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("cannot use the checkpoint %s: %w", path, err))
	}
	return j, nil
}

func checkHeading(ctx context.Context, text []byte, steps []*step, want heading) error {
	var got heading
	if err := json.Unmarshal(text, &got); err != nil || got.Format < 1 {
		return errors.New("it is not a checkpoint")
	}
	if got.Format == 1 {
		want = identifyAsFormat1(ctx, steps)
	}
	switch {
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

func checkEntry(e entry, steps []*step) error {
	i := slices.IndexFunc(steps, func(st *step) bool { return e.Run >= st.firstIndex && e.Run < st.firstIndex+st.runs() })
	if i < 0 {
		return fmt.Errorf("there is no run %d", e.Run)
	}
	for _, test := range e.Tests {
		if !test.Done() || !slices.ContainsFunc(steps[i].tests, func(t plannedTest) bool { return t.Number == test.Number }) {
			return fmt.Errorf("test %d does not belong", test.Number)
		}
	}
	return nil
}
