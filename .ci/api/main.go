// Api holds the exported Go API of a checkout to that of each release.
//
//	api CHECKOUT           report each change that would break a program
//	api -record CHECKOUT   print the API, for testdata/released/COMMIT/api.txtar
//
// A release's API is kept as Go declarations. Unlike apidiff's own export data,
// they can be read, and do not depend on the version of Go.
package main

import (
	"errors"
	"flag"
	"fmt"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/txtar"
)

func main() {
	record := flag.Bool("record", false, "print the API, and check nothing")
	flag.Parse()
	if err := run(flag.Arg(0), *record); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(checkout string, record bool) error {
	now, err := load(checkout)
	if err != nil {
		return err
	}
	if record {
		_, err := os.Stdout.Write(txtar.Format(declarations(now)))
		return err
	}
	paths, _ := filepath.Glob(filepath.Join(checkout, "testdata/released/*/api.txtar"))
	if len(paths) == 0 {
		return errors.New("there is no released API under testdata/released")
	}
	var broken []error
	for _, path := range paths {
		released, err := loadArchive(path, checkout)
		if err != nil {
			return err
		}
		for _, change := range apidiff.ModuleChanges(released, now).Changes {
			if !change.Compatible {
				broken = append(broken, fmt.Errorf("%s: %s", path, change.Message))
			}
		}
	}
	return errors.Join(broken...)
}

// load returns the packages of a module that other modules can import.
func load(dir string) (*apidiff.Module, error) {
	all, err := packages.Load(&packages.Config{Dir: dir, Mode: packages.NeedName | packages.NeedTypes | packages.NeedModule}, "./...")
	if err != nil {
		return nil, err
	}
	if packages.PrintErrors(all) > 0 || len(all) == 0 {
		return nil, fmt.Errorf("%s does not compile", dir)
	}
	module := &apidiff.Module{Path: all[0].Module.Path}
	for _, p := range all {
		if p.Name != "main" && !slices.Contains(strings.Split(p.PkgPath, "/"), "internal") {
			module.Packages = append(module.Packages, p.Types)
		}
	}
	slices.SortFunc(module.Packages, func(a, b *types.Package) int { return strings.Compare(a.Path(), b.Path()) })
	return module, nil
}

// loadArchive compiles a released API with the dependencies of a checkout.
func loadArchive(path, checkout string) (*apidiff.Module, error) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		return nil, err
	}
	for _, name := range []string{"go.mod", "go.sum"} {
		data, err := os.ReadFile(filepath.Join(checkout, name))
		if err != nil {
			return nil, err
		}
		archive.Files = append(archive.Files, txtar.File{Name: name, Data: data})
	}
	files, err := txtar.FS(archive)
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "api")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	if err := os.CopyFS(dir, files); err != nil {
		return nil, err
	}
	return load(dir)
}
