//go:build unix

package external

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"syscall"
)

// A shell is a running shell, by its process ID. It leads a process group of its own,
// so that kill reaches all that it starts, and Ctrl-C reaches only us.
type shell struct{ pid int }

func startShell(line string, stdout, stderr *os.File) (shell, error) {
	cmd := exec.Command("/bin/sh", "-c", line)
	cmd.Stdout, cmd.Stderr = stdout, stderr
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		return shell{}, err
	}
	s := shell{cmd.Process.Pid}
	return s, cmd.Process.Release()
}

// widePipe returns a pipe for a command's values.
func widePipe() (r, w *os.File, err error) {
	if r, w, err = os.Pipe(); err == nil {
		widen(r)
	}
	return r, w, err
}

// kill fails only if the group has gone already, or is another user's.
func (s shell) kill() { _ = syscall.Kill(-s.pid, syscall.SIGKILL) }

// wait returns how the shell ended. Unlike [exec.Cmd.Wait], it also sees the shell stop. The
// system stops a whole background group when one member reads the terminal or changes
// its settings, and nothing would ever resume it.
func (s shell) wait() error {
	for {
		var status syscall.WaitStatus
		_, err := syscall.Wait4(s.pid, &status, syscall.WUNTRACED, nil)
		switch {
		case errors.Is(err, syscall.EINTR):
		case err != nil:
			return err
		case status.Signaled():
			return fmt.Errorf("signal: %v", status.Signal())
		case status.Exited() && status.ExitStatus() != 0:
			return fmt.Errorf("exit status %d", status.ExitStatus())
		case status.Exited():
			return nil
		case status.StopSignal() == syscall.SIGTTIN || status.StopSignal() == syscall.SIGTTOU:
			s.kill()
			go func() { _ = s.wait() }() // to reap it
			return errTerminal
		}
	}
}
