package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/certify"
	"github.com/crush-rng/crush/battery/compare"
	"github.com/crush-rng/crush/battery/entropy"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
)

func reportCommand() *cobra.Command {
	var output cli.Output
	var baseline baselineFlags
	var tolerance float64
	cmd := &cobra.Command{
		Use:   "report RESULT...",
		Short: "Print a stored result in any format, or merge shards",
		Long: `Print a result that run, certify, compare or entropy stored as JSON, in any
format. Given several shards of one piece of work, merge them first. No test
runs again, and the exit code is that of the result.`,
		Example: `  crush report result.json --format markdown
  crush report shard-*.json --output whole.json
  crush report new.json --baseline old.json`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return fmt.Errorf("report needs a result that was stored as JSON; see %s --help", cmd.CommandPath())
			}
			whole, err := mergeStored(paths)
			if err != nil {
				return err
			}
			if tolerance > 0 && (baseline.path == "" || whole.assessment == nil) {
				return errors.New("--tolerance is for a result of crush entropy, with --baseline")
			}
			if err := baseline.check(); err != nil {
				return err
			}
			if baseline.path != "" {
				if err := whole.holdTo(baseline.path, tolerance); err != nil {
					return err
				}
			}
			if err := baseline.tighten(whole.run); err != nil {
				return err
			}
			return cli.Conclude(cmd, whole.outcome(), output.Write(cmd, whole.draw))
		},

		ValidArgsFunction: cli.Files,
	}
	baseline.add(cmd)
	addTolerance(cmd, &tolerance)
	output.AddWithJUnit(cmd)
	return cmd
}

// mergeStored reads the parts of one piece of work, and joins them.
func mergeStored(paths []string) (whole storedResult, err error) {
	var runs []*battery.Result
	var certificates []*certify.Certificate
	var comparisons []*compare.Comparison
	var assessments []*entropy.Result
	var first storedResult
	for i, path := range paths {
		part, err := readStored(path)
		if err != nil {
			return whole, err
		}
		if i == 0 {
			first = part
		} else if part.kind() != first.kind() {
			return whole, fmt.Errorf("%s does not belong with the others: it is a %s, and %s is a %s", path, part.kind(), paths[0], first.kind())
		}
		runs, certificates, comparisons = append(runs, part.run), append(certificates, part.certificate), append(comparisons, part.comparison)
		assessments = append(assessments, part.assessment)
	}
	switch first.kind() {
	case certify.Kind:
		whole.certificate, err = certify.Merge(certificates...)
	case compare.Kind:
		whole.comparison, err = compare.Merge(comparisons...)
	case assessmentKind:
		whole.assessment, err = entropy.Merge(assessments...)
	default:
		whole.run, err = battery.Merge(runs...)
	}
	return whole, nameParts(err, paths)
}

// nameParts puts the names of the files in an error from merging.
func nameParts(err error, paths []string) error {
	clash, ok := errors.AsType[*battery.MergeError](err)
	switch {
	case !ok:
		return err
	case clash.Doubled:
		return fmt.Errorf("a shard is given twice: %s and %s are the same one", paths[clash.Other], paths[clash.Part])
	}
	return fmt.Errorf("%s does not belong with the others: it and %s are not shards of the same work by the same version", paths[clash.Part], paths[clash.Other])
}
