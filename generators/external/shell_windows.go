package external

import (
	"os"
	"os/exec"
	"syscall"
)

// A shell is a running shell.
type shell struct{ cmd *exec.Cmd }

// startShell hands the line over as it is, since cmd has its own rules for quotes.
func startShell(line string, stdout, stderr *os.File) (shell, error) {
	cmd := exec.Command("cmd")
	cmd.Stdout, cmd.Stderr = stdout, stderr
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /S /C "` + line + `"`, CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
	return shell{cmd}, cmd.Start()
}

// kill ends the shell. What it started ends when its output is closed.
func (s shell) kill() { _ = s.cmd.Process.Kill() }

// wait returns how the shell ended.
func (s shell) wait() error { return s.cmd.Wait() }
