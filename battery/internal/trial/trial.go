// Package trial has what the tests of these packages share. Only tests import it.
package trial

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/crush-rng/crush/tests"
)

// Long skips a test under -short.
func Long(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it is too long for -short")
	}
}

// Cases returns all the cases of a test, or under -short the first few.
func Cases[C any](short int, all []C) []C {
	if testing.Short() {
		return all[:short]
	}
	return all
}

// Named returns all the cases of a test, or under -short those with the given names.
func Named[C any](t *testing.T, short []string, all map[string]C) map[string]C {
	t.Helper()
	kept := maps.Clone(all)
	maps.DeleteFunc(kept, func(name string, _ C) bool { return !slices.Contains(short, name) })
	if len(kept) != len(short) {
		t.Fatalf("not all of %q are cases", short)
	}
	if testing.Short() {
		return kept
	}
	return all
}

// Reread stores a result as JSON, and reads it back. It is marshalled by value, which
// must give the stored form too.
func Reread[R any](t *testing.T, result *R) *R {
	t.Helper()
	read := new(R)
	data, err := json.Marshal(*result)
	if err == nil {
		err = json.Unmarshal(data, read)
	}
	if err != nil {
		t.Fatal(err)
	}
	return read
}

// Timeless makes [Diff] ignore how long the work took.
var Timeless = cmpopts.IgnoreTypes(time.Duration(0))

// Diff is [cmp.Diff] for results. An empty list equals a nil one.
func Diff[R any](want, got R, opts ...cmp.Option) string {
	// To walk the fields of thousands of equal statistics would take longer than the run.
	equal := cmp.FilterValues(func(a, b tests.Statistic) bool { return reflect.DeepEqual(a, b) }, cmp.Ignore())
	return cmp.Diff(want, got, cmp.Options(opts), equal, cmpopts.EquateEmpty())
}
