package external

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// A shell is a running cmd.exe. It is in a job object, with all that it starts. Windows has no
// SIGPIPE, so a generator that ignores the errors of its writes would otherwise run for ever.
type shell struct {
	cmd *exec.Cmd
	// kill ends the job by closing its handle. So does the end of crush, however that comes.
	kill func()
}

// resumeProcess starts a process that was created suspended. Package exec keeps no handle to its thread.
var resumeProcess = windows.NewLazySystemDLL("ntdll.dll").NewProc("NtResumeProcess")

func startShell(line string, stdout, stderr *os.File) (shell, error) {
	job, err := newJob()
	if err != nil {
		return shell{}, err
	}
	s := shell{
		cmd:  exec.Command(cmp.Or(os.Getenv("ComSpec"), "cmd.exe")),
		kill: sync.OnceFunc(func() { _ = windows.CloseHandle(job) }), // the handle is valid
	}
	s.cmd.Stdout, s.cmd.Stderr = stdout, stderr
	s.cmd.SysProcAttr = &syscall.SysProcAttr{
		// Go's own quoting would put backslashes before quotes, which cmd does not know. With /S it
		// takes off the outer pair alone. /D skips the user's AutoRun, whose output would join the data.
		CmdLine: `cmd /D /V:OFF /S /C "` + forCmd(line) + `"`,
		// It is suspended until it is in the job. In a group of its own, Ctrl-C reaches only us.
		CreationFlags: windows.CREATE_SUSPENDED | windows.CREATE_NEW_PROCESS_GROUP,
	}
	if err := s.cmd.Start(); err != nil {
		s.kill()
		return shell{}, err
	}
	if err := runInJob(s.cmd.Process, job); err != nil {
		s.kill()
		_ = s.cmd.Process.Kill() // the job may have ended it
		_ = s.cmd.Wait()
		return shell{}, err
	}
	return s, nil
}

// widePipe returns a pipe for a command's values. It holds 1 MiB, where that of [os.Pipe] holds 4 KiB.
func widePipe() (r, w *os.File, err error) {
	var read, write windows.Handle
	if err := windows.CreatePipe(&read, &write, nil, 1<<20); err != nil {
		return nil, nil, fmt.Errorf("creating a pipe: %w", err)
	}
	return os.NewFile(uintptr(read), "|0"), os.NewFile(uintptr(write), "|1"), nil
}

func newJob() (windows.Handle, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return 0, fmt.Errorf("creating a job object: %w", err)
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	// The call takes the address as a number, so the value is pinned until it returns.
	var pin runtime.Pinner
	pin.Pin(&limits)
	defer pin.Unpin()
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err != nil {
		_ = windows.CloseHandle(job) // the first error is the one that matters
		return 0, fmt.Errorf("setting up a job object: %w", err)
	}
	return job, nil
}

// runInJob puts a suspended process in a job, and resumes it.
func runInJob(process *os.Process, job windows.Handle) error {
	var err error
	lost := process.WithHandle(func(handle uintptr) {
		if err = windows.AssignProcessToJobObject(job, windows.Handle(handle)); err != nil {
			return
		}
		if status, _, _ := resumeProcess.Call(handle); status != 0 {
			err = windows.NTStatus(status)
		}
	})
	return cmp.Or(lost, err)
}

// wait returns how the shell ended.
func (s shell) wait() error { return s.cmd.Wait() }
