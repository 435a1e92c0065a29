// Package slurm runs the shards of a crush command as a Slurm job array, with a
// job after it that merges them. It only calls sbatch, squeue and scancel; all
// its state is in a directory that the nodes share.
package slurm

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/cmd/crush/internal/shell"
	"github.com/crush-rng/crush/internal/io/outfile"
	"github.com/crush-rng/crush/internal/text/number"
)

// A Campaign is one command, cut into shards.
type Campaign struct {
	// Dir keeps the program, the scripts, the logs and the results.
	Dir    string
	Shards int
	// Program is the crush binary. It is copied, so that all shards run one version.
	Program string
	// Work is the arguments that say what to do. Tuning are those that change no
	// result, and may differ between submissions.
	Work, Tuning []string
	// Report are more arguments for the merge.
	Report []string
	// Sbatch are the user's options, for both jobs.
	Sbatch []string
}

// A State says where a campaign stands.
type State struct {
	// Done shards have a result, Queued ones were in the queue already, and
	// Submitted ones have just joined it.
	Done, Queued, Submitted []int
	// Array and Merge are the ids of the new jobs, if there are any.
	Array, Merge string
}

// ledger is the file in which a campaign remembers what it is and what it submitted.
type ledger struct {
	Work   []string `json:"work"`
	Shards int      `json:"shards"`
	Arrays []string `json:"arrays"`
	Merge  string   `json:"merge"`
}

func (c Campaign) path(name string) string { return filepath.Join(c.Dir, name) }

// ShardFile returns where the result of a shard goes.
func (c Campaign) ShardFile(index int) string { return c.path(fmt.Sprintf("shard-%d.json", index)) }

// ResultFile returns where the merged result goes.
func (c Campaign) ResultFile() string { return c.path("result.json") }

// Submit submits the shards that are neither done nor in the queue.
func (c Campaign) Submit(ctx context.Context) (State, error) {
	var state State
	book, err := c.open()
	if err != nil {
		return state, err
	}
	// The queue is asked first, so that a shard that ends meanwhile is not missed.
	queued, live, err := inQueue(ctx, book)
	for index := 1; index <= c.Shards; index++ {
		switch {
		case c.finished(index):
			state.Done = append(state.Done, index)
		case queued[index]:
			state.Queued = append(state.Queued, index)
		default:
			state.Submitted = append(state.Submitted, index)
		}
	}
	if len(state.Done) == c.Shards {
		return state, nil
	}
	if err != nil || len(state.Submitted) == 0 && slices.Contains(live, book.Merge) {
		return state, err
	}
	if err := c.prepare(book); err != nil {
		return state, err
	}
	if slices.Contains(live, book.Merge) {
		// It would merge too soon. If it has just ended, there is nothing to cancel.
		_, _ = run(ctx, "scancel", book.Merge)
	}
	book.Arrays = slices.DeleteFunc(book.Arrays, func(id string) bool { return !slices.Contains(live, id) })
	if len(state.Submitted) > 0 {
		if state.Array, err = c.sbatch(ctx, "shard", "%a", "--array="+number.Ranges(state.Submitted)); err != nil {
			return state, err
		}
		book.Arrays = append(book.Arrays, state.Array)
	}
	state.Merge, err = c.sbatch(ctx, "merge", "%j", "--dependency=afterany:"+strings.Join(book.Arrays, ":"))
	book.Merge = state.Merge
	return state, errors.Join(err, c.save(book))
}

// open reads the ledger, and refuses that of another campaign.
func (c Campaign) open() (ledger, error) {
	book := ledger{Work: c.Work, Shards: c.Shards}
	data, err := os.ReadFile(c.path("campaign.json"))
	if errors.Is(err, fs.ErrNotExist) {
		if files, _ := os.ReadDir(c.Dir); len(files) > 0 {
			return book, fmt.Errorf("%s is not empty, and is not the directory of a campaign", c.Dir)
		}
		return book, nil
	}
	var old ledger
	if err == nil {
		err = json.Unmarshal(data, &old)
	}
	if err != nil {
		return book, fmt.Errorf("cannot read the campaign in %s: %w", c.Dir, err)
	}
	if old.Shards != c.Shards || !slices.Equal(old.Work, c.Work) {
		return book, fmt.Errorf("%s belongs to another campaign: crush %s, in %d shards", c.Dir, shell.Join(old.Work...), old.Shards)
	}
	return old, nil
}

func (c Campaign) save(book ledger) error {
	return outfile.Write(c.path("campaign.json"), func(w io.Writer) error { return json.NewEncoder(w).Encode(book) })
}

// finished reports whether a shard has a result that nothing cut short.
func (c Campaign) finished(index int) bool {
	data, err := os.ReadFile(c.ShardFile(index))
	return err == nil && json.Valid(data) && !bytes.Contains(data, []byte(`"stopped":`))
}

// prepare fills the directory with what the jobs need.
func (c Campaign) prepare(book ledger) error {
	if err := os.MkdirAll(c.Dir, 0o777); err != nil {
		return err
	}
	if err := c.save(book); err != nil {
		return err
	}
	program, err := filepath.Abs(c.path("crush"))
	if err != nil {
		return err
	}
	if _, err := os.Stat(program); err != nil {
		binary, err := os.ReadFile(c.Program)
		if err == nil {
			err = writeFile(program, string(binary))
		}
		if err != nil {
			return err
		}
	}
	// The user's own --workers comes later, and so wins.
	shard := fmt.Sprintf("#!/bin/sh\ni=$SLURM_ARRAY_TASK_ID\nexec %s --shard \"$i/%d\" --checkpoint %[3]s\"$i.checkpoint\" --output %[3]s\"$i.json\" --workers \"${SLURM_CPUS_ON_NODE:-1}\" %[4]s\n",
		shell.Join(slices.Concat([]string{program}, c.Work)...), c.Shards, shell.Join(c.path("shard-")), shell.Join(c.Tuning...))
	merge := fmt.Sprintf("#!/bin/sh\nexec %s %s*.json %s\n",
		shell.Join(program, "report"), shell.Join(c.path("shard-")), shell.Join(append([]string{"--output", c.ResultFile()}, c.Report...)...))
	return errors.Join(os.Chmod(program, 0o755), writeFile(c.path("shard.sh"), shard), writeFile(c.path("merge.sh"), merge))
}

func writeFile(path, content string) error {
	return outfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	})
}

// sbatch submits a script and returns the job's id. The user's options come after
// the defaults that they may change, and before the one that they may not.
func (c Campaign) sbatch(ctx context.Context, script, logPattern, fixed string) (string, error) {
	log := strings.ReplaceAll(c.path(script), "%", "%%") + "-" + logPattern + ".log"
	out, err := run(ctx, "sbatch", slices.Concat(
		[]string{"--job-name=crush-" + script, "--output=" + log}, c.Sbatch, []string{"--parsable", fixed, c.path(script + ".sh")})...)
	id, _, _ := strings.Cut(strings.TrimSpace(out), ";")
	if _, notNumber := strconv.Atoi(id); err == nil && notNumber != nil {
		err = fmt.Errorf("sbatch gave no job id, but %q", out)
	}
	return id, err
}

// inQueue returns the shards of the ledger's arrays that are waiting or running,
// and the ids of the jobs that are.
func inQueue(ctx context.Context, book ledger) (shards map[int]bool, live []string, _ error) {
	if len(book.Arrays) == 0 {
		return nil, nil, nil
	}
	// Asking by id is an error once Slurm has forgotten a job.
	out, err := run(ctx, "squeue", "--me", "--all", "--noheader", "--array", "--format=%F %K")
	shards = map[int]bool{}
	for line := range strings.Lines(out) {
		id, task, _ := strings.Cut(strings.TrimSpace(line), " ")
		live = append(live, id)
		if index, err := strconv.Atoi(task); err == nil && slices.Contains(book.Arrays, id) {
			shards[index] = true
		}
	}
	return shards, live, err
}

func run(ctx context.Context, name string, args ...string) (string, error) {
	out, err := exec.CommandContext(ctx, name, args...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("%s failed: %s", name, bytes.TrimSpace(exit.Stderr))
	} else if errors.Is(err, exec.ErrNotFound) {
		err = fmt.Errorf("there is no Slurm here: %s is not on the PATH", name)
	}
	return string(out), err
}
