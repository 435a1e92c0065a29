package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// emulated runs tests that may be built for another processor. The crush that
// testscript puts on the path is the test binary, which the kernel then cannot
// start. So where CRUSH_TEST_EXEC names an emulator, as go test's -exec does, that
// crush becomes a shell script which starts the binary in the emulator.
type emulated struct{ *testing.M }

func (m emulated) Run() int {
	if emulator := os.Getenv("CRUSH_TEST_EXEC"); emulator != "" {
		if err := wrapCrush(emulator); err != nil {
			log.Print(err)
			return 1
		}
	}
	if runtime.GOOS == "windows" {
		defer removePrograms()
	}
	return m.M.Run()
}

// removePrograms empties the folder that testscript removes after the tests. It fails them
// if it cannot, and under Wine 8 os.RemoveAll removes only what is empty.
func removePrograms() {
	bin := filepath.SplitList(os.Getenv("PATH"))[0]
	for name := range programs {
		_ = os.Remove(filepath.Join(bin, name+".exe")) // testscript reports what is left
	}
	_ = os.Remove(bin)
}

func wrapCrush(emulator string) error {
	path, err := exec.LookPath("crush")
	if err != nil {
		return err
	}
	// The binary keeps its name, which tells it to act as the command.
	dir := filepath.Join(filepath.Dir(path), "foreign")
	if err := os.Mkdir(dir, 0o700); err != nil {
		return err
	}
	binary := filepath.Join(dir, "crush")
	if err := os.Rename(path, binary); err != nil {
		return err
	}
	return os.WriteFile(path, fmt.Appendf(nil, "#!/bin/sh\nexec %s %q \"$@\"\n", emulator, binary), 0o700)
}
