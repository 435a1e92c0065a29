// Package browsertest loads pages in headless Chromium, for tests. It speaks the
// DevTools protocol over a pipe, so it opens no port.
package browsertest

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"runtime"
	"testing"
	"time"
)

// patience is how long the browser may take to answer, on a busy machine.
const patience = 2 * time.Minute

// A Browser has one tab.
type Browser struct {
	t        *testing.T
	commands *os.File
	replies  *os.File
	reader   *bufio.Reader
	session  string
	calls    int
	events   []message
}

type message struct {
	ID     int
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  json.RawMessage
}

// Start starts Chromium for the length of a test. It skips the test where there
// is none on the PATH.
func Start(t *testing.T) *Browser {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("it needs chromium on the PATH of a Unix system")
	}
	cmd := exec.Command(path, "--headless", "--remote-debugging-pipe", "--user-data-dir="+t.TempDir(),
		"--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--host-resolver-rules=MAP * ~NOTFOUND", "about:blank")
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox") // as root it does not start otherwise
	}
	b := &Browser{t: t}
	theirCommands, commands, err := os.Pipe()
	b.check(err)
	defer theirCommands.Close()
	replies, theirReplies, err := os.Pipe()
	b.check(err)
	defer theirReplies.Close()
	b.commands, b.replies, b.reader = commands, replies, bufio.NewReader(replies)
	cmd.ExtraFiles = []*os.File{theirCommands, theirReplies}
	b.check(cmd.Start())
	t.Cleanup(func() {
		commands.Close() // which ends the browser
		defer time.AfterFunc(patience, func() { _ = cmd.Process.Kill() }).Stop()
		_ = cmd.Wait()
		replies.Close()
	})

	target := call[struct{ TargetID string }](b, "Target.createTarget", `{"url": "about:blank"}`)
	b.session = call[struct{ SessionID string }](b, "Target.attachToTarget", fmt.Sprintf(`{"targetId": %q, "flatten": true}`, target.TargetID)).SessionID
	for _, domain := range []string{"Page", "Network", "Log", "Runtime"} {
		call[struct{}](b, domain+".enable", "{}")
	}
	return b
}

// Load opens a file in a window of a width. It returns each error of the page, and
// each request other than for the file.
func (b *Browser) Load(path string, width int) (faults []string) {
	const phone = 600
	address := (&url.URL{Scheme: "file", Path: path}).String()
	call[struct{}](b, "Emulation.setDeviceMetricsOverride", fmt.Sprintf(`{"width": %d, "height": 800, "deviceScaleFactor": 1, "mobile": %t}`, width, width < phone))
	b.events = nil
	call[struct{}](b, "Page.navigate", fmt.Sprintf(`{"url": %q}`, address))
	for i, loaded := 0, false; !loaded; i++ {
		if i == len(b.events) {
			b.events = append(b.events, b.read())
		}
		loaded = b.events[i].Method == "Page.loadEventFired"
	}
	b.Eval(`new Promise(done => requestAnimationFrame(() => done("")))`)
	for _, e := range b.events {
		switch e.Method {
		case "Network.requestWillBeSent":
			var sent struct{ Request struct{ URL string } }
			b.check(json.Unmarshal(e.Params, &sent))
			if sent.Request.URL != address {
				faults = append(faults, "a request for "+sent.Request.URL)
			}
		case "Log.entryAdded", "Runtime.exceptionThrown", "Runtime.consoleAPICalled":
			faults = append(faults, string(e.Params))
		}
	}
	return faults
}

// Eval returns the string that a JavaScript expression gives in the page.
func (b *Browser) Eval(expression string) string {
	quoted, err := json.Marshal(expression)
	b.check(err)
	reply := call[struct {
		Result           struct{ Value string }
		ExceptionDetails json.RawMessage
	}](b, "Runtime.evaluate", fmt.Sprintf(`{"expression": %s, "awaitPromise": true}`, quoted))
	if reply.ExceptionDetails != nil {
		b.t.Fatalf("%s", reply.ExceptionDetails)
	}
	return reply.Result.Value
}

// Screenshot returns the whole page as a PNG file.
func (b *Browser) Screenshot() []byte {
	clip := b.Eval(`JSON.stringify({x: 0, y: 0, width: innerWidth, height: document.documentElement.scrollHeight, scale: 1})`)
	return call[struct{ Data []byte }](b, "Page.captureScreenshot", fmt.Sprintf(`{"captureBeyondViewport": true, "clip": %s}`, clip)).Data
}

// Print returns the page as a PDF file.
func (b *Browser) Print() []byte { return call[struct{ Data []byte }](b, "Page.printToPDF", "{}").Data }

// call sends a command, and keeps the events that come before its result.
func call[Result any](b *Browser, method, params string) (result Result) {
	b.calls++
	command, err := json.Marshal(struct {
		ID      int             `json:"id"`
		Session string          `json:"sessionId,omitempty"`
		Method  string          `json:"method"`
		Params  json.RawMessage `json:"params"`
	}{b.calls, b.session, method, json.RawMessage(params)})
	b.check(err)
	_, err = b.commands.Write(append(command, 0))
	b.check(err)
	for {
		switch m := b.read(); {
		case m.ID != b.calls:
			b.events = append(b.events, m)
		case m.Error != nil:
			b.t.Fatalf("%s: %s", method, m.Error)
		default:
			b.check(json.Unmarshal(m.Result, &result))
			return result
		}
	}
}

func (b *Browser) read() (m message) {
	b.check(b.replies.SetReadDeadline(time.Now().Add(patience)))
	data, err := b.reader.ReadBytes(0)
	b.check(err)
	b.check(json.Unmarshal(data[:len(data)-1], &m))
	return m
}

func (b *Browser) check(err error) {
	if err != nil {
		b.t.Fatal("chromium:", err)
	}
}
