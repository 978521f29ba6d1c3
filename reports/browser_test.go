package reports_test

import (
	"bufio"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// browserTimeout bounds the wait for one message, on a slow and busy machine.
const browserTimeout = time.Minute

// A browser drives one tab of headless Chromium over the DevTools pipe.
type browser struct {
	t        *testing.T
	commands *os.File
	replies  *os.File
	reader   *bufio.Reader
	tab      string
	lastID   int
	// events has the parameters of each event since the page was opened, by method.
	events map[string][]json.RawMessage
}

type params map[string]any

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func startBrowser(t *testing.T) *browser {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil || testing.Short() {
		t.Skip("needs chromium on the PATH, and no -short")
	}
	b := &browser{t: t, events: map[string][]json.RawMessage{}}
	var theirCommands, theirReplies *os.File
	theirCommands, b.commands, err = os.Pipe()
	b.check(err)
	b.replies, theirReplies, err = os.Pipe()
	b.check(err)
	b.reader = bufio.NewReader(b.replies)

	// Chromium's children may write to the profile after it exits, which would fail t.TempDir.
	profile := must(os.MkdirTemp("", "chromium")) //nolint:usetesting // See above.
	// The sandbox cannot start in a container, and the only pages are our own.
	command := exec.Command(path, "--headless", "--no-sandbox", "--disable-gpu", "--remote-debugging-pipe",
		"--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir="+profile)
	command.ExtraFiles = []*os.File{theirCommands, theirReplies}
	b.check(command.Start())
	t.Cleanup(func() {
		_ = b.commands.Close() // Chromium exits when its pipe closes.
		overdue := time.AfterFunc(5*time.Second, func() { _ = command.Process.Kill() })
		_ = command.Wait()
		overdue.Stop()
		_ = b.replies.Close()
		_ = os.RemoveAll(profile)
	})
	b.check(theirCommands.Close())
	b.check(theirReplies.Close())

	var ids struct{ TargetID, SessionID string }
	b.check(json.Unmarshal(b.call("Target.createTarget", params{"url": "about:blank"}), &ids))
	b.check(json.Unmarshal(b.call("Target.attachToTarget", params{"targetId": ids.TargetID, "flatten": true}), &ids))
	b.tab = ids.SessionID
	for _, domain := range []string{"Page", "Network", "Runtime", "Log"} {
		b.call(domain+".enable", params{})
	}
	return b
}

func (b *browser) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

type message struct {
	ID                    int
	Method                string
	Params, Result, Error json.RawMessage
}

func (b *browser) receive() message {
	b.check(b.replies.SetReadDeadline(time.Now().Add(browserTimeout)))
	raw, err := b.reader.ReadBytes(0)
	b.check(err)
	var m message
	b.check(json.Unmarshal(raw[:len(raw)-1], &m))
	b.events[m.Method] = append(b.events[m.Method], m.Params)
	return m
}

func (b *browser) call(method string, arguments params) json.RawMessage {
	b.lastID++
	request := params{"id": b.lastID, "method": method, "params": arguments}
	if b.tab != "" {
		request["sessionId"] = b.tab
	}
	_, err := b.commands.Write(append(must(json.Marshal(request)), 0))
	b.check(err)
	for {
		if m := b.receive(); m.ID == b.lastID {
			if m.Error != nil {
				b.t.Fatalf("%s: %s", method, m.Error)
			}
			return m.Result
		}
	}
}

// open loads a page from a file, in a window of the given width.
func (b *browser) open(page string, width int) {
	path := filepath.Join(b.t.TempDir(), "report.html")
	b.check(os.WriteFile(path, []byte(page), 0o600))
	b.call("Emulation.setDeviceMetricsOverride", params{"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": false})
	clear(b.events)
	b.call("Page.navigate", params{"url": (&url.URL{Scheme: "file", Path: path}).String()})
	for len(b.events["Page.loadEventFired"]) == 0 {
		b.receive()
	}
}

// evaluate returns the value of a JavaScript expression, as a string.
func (b *browser) evaluate(expression string) string {
	var reply struct {
		Result           struct{ Value string }
		ExceptionDetails json.RawMessage
	}
	b.check(json.Unmarshal(b.call("Runtime.evaluate", params{"expression": "String(" + expression + ")"}), &reply))
	if reply.ExceptionDetails != nil {
		b.t.Fatalf("%s: %s", expression, reply.ExceptionDetails)
	}
	return reply.Result.Value
}

func (b *browser) expect(what, expression, want string) {
	b.t.Helper()
	if got := b.evaluate(expression); got != want {
		b.t.Errorf("%s: got %q, want %q", what, got, want)
	}
}
