// Package console is how a command talks to its user: messages, results and progress.
package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/pdlp/pdlp/internal/safetext"
)

// Console is where a command talks to its user. On a terminal it keeps a status
// line below the messages, which it redraws with carriage returns alone, so that
// every terminal can show it. It is safe for concurrent use.
type Console struct {
	stdout, stderr io.Writer
	quiet          bool
	terminal       *os.File // nil unless there is a status line

	mu     sync.Mutex
	status func() []string
	drawn  int // columns in use
	closed bool
}

const RedrawEvery = 100 * time.Millisecond

// New returns a console, to be closed before the command returns.
func New(stdout, stderr io.Writer, quiet bool) *Console {
	con := &Console{stdout: stdout, stderr: stderr, quiet: quiet}
	f, isFile := con.stderr.(*os.File)
	if isFile && !con.quiet && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" {
		con.terminal = f
		go func() {
			for con.redraw() {
				time.Sleep(RedrawEvery)
			}
		}()
	}
	return con
}

// Quiet reports whether the user asked for no progress.
func (con *Console) Quiet() bool { return con.quiet }

// Live reports whether the console shows a status line.
func (con *Console) Live() bool { return con.terminal != nil }

// SetStatus sets the source of the status line, or with nil removes the line.
// The source gives fields in ASCII, of which the last are dropped to fit.
func (con *Console) SetStatus(fields func() []string) {
	con.mu.Lock()
	defer con.mu.Unlock()
	con.status = fields
}

// Note writes a line of progress, unless the user asked for quiet.
func (con *Console) Note(format string, args ...any) {
	if !con.quiet {
		con.Message(fmt.Sprintf(format, args...))
	}
}

func (con *Console) Warn(warnings ...string) {
	for _, warning := range warnings {
		con.Message("warning: " + warning)
	}
}

// Message writes a line on standard error. Its loss is no reason to stop work.
func (con *Console) Message(line string) { _ = con.write(con.stderr, safetext.Line(line)+"\n") }

// Result writes text, which must be safe for a terminal, on standard output.
func (con *Console) Result(text string) error { return con.write(con.stdout, text) }

func (con *Console) write(w io.Writer, text string) error {
	con.mu.Lock()
	defer con.mu.Unlock()
	if con.closed {
		return nil
	}
	con.erase()
	_, err := io.WriteString(w, text)
	return err
}

func (con *Console) Close() {
	con.mu.Lock()
	defer con.mu.Unlock()
	con.erase()
	con.closed = true
}

// redraw reports whether the console is still open.
func (con *Console) redraw() bool {
	con.mu.Lock()
	defer con.mu.Unlock()
	if con.closed || con.status == nil {
		con.erase()
		return !con.closed
	}
	line := ""
	for _, field := range con.status() {
		if len(line)+len(field) > con.columns() {
			break
		}
		line += field + "  "
	}
	line = strings.TrimRight(line, " ")
	fmt.Fprintf(con.terminal, "\r%-*s", min(con.drawn, con.columns()), line)
	con.drawn = len(line)
	return true
}

func (con *Console) erase() {
	if con.drawn > 0 {
		fmt.Fprintf(con.terminal, "\r%*s\r", con.columns(), "")
		con.drawn = 0
	}
}

// columns leaves room for an echoed ^C, so that the line never wraps.
func (con *Console) columns() int {
	width, _, err := term.GetSize(int(con.terminal.Fd()))
	if err != nil || width <= 3 {
		width = 80
	}
	return width - 3
}
