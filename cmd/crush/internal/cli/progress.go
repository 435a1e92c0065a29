package cli

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

// A ProgressBar shows how far a command has come, and the time left. It draws on
// standard error, only if that is a terminal, and only for work that takes a while.
type ProgressBar struct {
	terminal     io.Writer // nil if there is none
	start, wiped time.Time
	label        atomic.Pointer[string]

	mu        sync.Mutex
	container *mpb.Progress
	bar       *mpb.Bar
}

const (
	// barSteps is the resolution of the bar.
	barSteps = 10000
	barDelay = 300 * time.Millisecond
)

// StartProgress starts a bar. Call Stop before anything else is printed.
func StartProgress(cmd *cobra.Command) *ProgressBar {
	p := &ProgressBar{start: time.Now(), wiped: time.Now()}
	if takesEscapes(cmd.ErrOrStderr()) {
		p.terminal = cmd.ErrOrStderr()
	}
	return p
}

// Set shows a label and the share of the work that is done, from 0 to 1.
func (p *ProgressBar) Set(label string, share float64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.terminal == nil || time.Since(p.wiped) < barDelay {
		return
	}
	p.label.Store(&label)
	if p.bar == nil {
		p.container = mpb.New(mpb.WithOutput(p.terminal), mpb.WithWidth(30))
		p.bar = p.container.AddBar(barSteps,
			mpb.PrependDecorators(decor.Any(func(decor.Statistics) string { return *p.label.Load() })),
			mpb.AppendDecorators(decor.Any(func(s decor.Statistics) string {
				return timeLeft(float64(s.Current)/barSteps, time.Since(p.start))
			})))
	}
	p.bar.SetCurrent(min(int64(share*barSteps), barSteps-1))
}

// Stop wipes the bar. A later call of Set brings it back.
func (p *ProgressBar) Stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		p.bar.Abort(true)
		p.container.Wait()
	}
	p.bar, p.wiped = nil, time.Now()
}

func timeLeft(share float64, elapsed time.Duration) string {
	text := fmt.Sprintf("%3.0f%%", 100*share)
	if share == 0 {
		return text
	}
	left := time.Duration(float64(elapsed) * (1 - share) / share)
	return fmt.Sprintf("%s, %v left", text, max(left.Round(time.Second), time.Second))
}
