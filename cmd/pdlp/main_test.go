package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/pdlp/pdlp/internal/app/human"
	"github.com/pdlp/pdlp/internal/app/summary"
)

// TestMain puts the test binary on PATH as pdlp.
func TestMain(m *testing.M) {
	// The race detector would otherwise wait a second at each exit.
	_ = os.Setenv("GORACE", "atexit_sleep_ms=0")
	testscript.Main(m, map[string]func(){"pdlp": main})
}

func TestScripts(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script", RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("CASES", filepath.Join(root, "testdata", "cases"))
			env.Setenv("EXAMPLES", filepath.Join(root, "examples"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": scriptExits, "near": scriptNear},
	})
}

// exits CODE PROGRAM ARGUMENT... is exec for a command that must give this exit code.
func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// near FILE PREFIX VALUE... checks the numbers that follow PREFIX, one for each
// time that it occurs.
func scriptNear(ts *testscript.TestScript, _ bool, args []string) {
	found, want := strings.Split(ts.ReadFile(args[0]), args[1])[1:], args[2:]
	if len(found) != len(want) {
		ts.Fatalf("%q occurs %d times, want %d", args[1], len(found), len(want))
	}
	for k, rest := range found {
		text := strings.FieldsFunc(rest, func(r rune) bool { return strings.ContainsRune(" ,}]\n", r) })[0]
		got, err := strconv.ParseFloat(text, 64)
		ts.Check(err)
		value, err := strconv.ParseFloat(want[k], 64)
		ts.Check(err)
		if !isNear(got, value) {
			ts.Fatalf("%s%v, want %v", args[1], got, value)
		}
	}
}

func isNear(got, want float64) bool { return math.Abs(got-want) <= 1e-5*cmp.Or(math.Abs(want), 1e-3) }

// oneProgram keeps parallel tests apart: urfave/cli parses --help into a global.
var oneProgram sync.Mutex

// runProgram runs the program in this process.
func runProgram(t *testing.T, args ...string) (code exitCode, stdout, stderr string) {
	t.Helper()
	oneProgram.Lock()
	defer oneProgram.Unlock()
	var out, messages bytes.Buffer
	return exitCode(run(t.Context(), args, &out, &messages)), out.String(), messages.String()
}

func decodeSummary(t *testing.T, line string) (s summary.Summary) {
	t.Helper()
	if err := json.Unmarshal([]byte(line), &s); err != nil {
		t.Fatalf("%v in %q", err, line)
	}
	return s
}

// Each case gives its answer alone, with an answer that verify accepts, and in a batch.
func TestCases(t *testing.T) {
	const folder = "../../testdata/cases/"
	table, err := os.ReadFile(folder + "expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(bytes.NewReader(table))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if files, _ := os.ReadDir(folder); err != nil || len(rows) != len(files) {
		t.Fatalf("expected.tsv has %d lines for %d files: %v", len(rows), len(files), err)
	}
	rows = rows[1:]
	batch := []string{"batch", "--json"}
	for _, row := range rows {
		batch = append(batch, folder+row[0])
	}
	code, stdout, _ := runProgram(t, batch...)
	lines := strings.Split(strings.TrimSpace(stdout), "\n")
	if code != exitFailed || len(lines) != len(rows) {
		t.Fatalf("the batch gave %v and %d lines", code, len(lines))
	}
	for k, row := range rows {
		t.Run(row[0], func(t *testing.T) {
			model, status := folder+row[0], row[1]
			expect := func(s summary.Summary) {
				t.Helper()
				want, _ := strconv.ParseFloat(row[2], 64)
				if s.StatusText() != status || (s.Objective != nil) != (row[2] != "") || s.Objective != nil && !isNear(*s.Objective, want) {
					t.Errorf("got %s %s, want %s %s", s.StatusText(), human.Optional(s.Objective, human.Value), status, row[2])
				}
			}
			expect(decodeSummary(t, lines[k]))
			wantCode := map[string]exitCode{"optimal": 0, "error": 1, "infeasible": 3, "unbounded": 3}[status]
			flags := map[string]string{"a.json": "--method=halpern", "b.sol": "--no-presolve"}
			// No first-order method gets these two kinds right alone.
			if !strings.HasPrefix(row[0], "leak-") && !strings.HasPrefix(row[0], "fit-") {
				flags["c.sol"], flags["d.sol"] = "--method=pdlp", "--crossover=off"
			}
			for name, flag := range flags {
				solution := filepath.Join(t.TempDir(), name)
				code, stdout, stderr := runProgram(t, "solve", model, "--json", "--quiet", "--solution", solution, flag)
				if code != wantCode {
					t.Fatalf("%s: %v, want %v: %s", flag, code, wantCode, stderr)
				}
				if status == "error" {
					if stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.HasPrefix(stderr, "pdlp: "+model+":") {
						t.Errorf("want one line with the file's name, got %q and %q", stdout, stderr)
					}
					continue
				}
				expect(decodeSummary(t, stdout))
				if code, stdout, stderr := runProgram(t, "verify", model, solution); code != exitOK || !strings.Contains(stdout, "holds: "+status) {
					t.Errorf("%s: verify of %s gave %v: %s%s", flag, name, code, stdout, stderr)
				}
			}
		})
	}
}

// The manual's tables must not fall behind the program.
func TestEveryFlagIsInTheManual(t *testing.T) {
	var manual []byte
	for _, page := range []string{"cli.md", "batches.md", "benchmarking.md"} {
		text, err := os.ReadFile("../../docs/" + page)
		if err != nil {
			t.Fatal(err)
		}
		manual = append(manual, text...)
	}
	root := rootCommand(newApp(nil, nil))
	for _, path := range []string{"solve", "batch", "verify", "convert", "gen pagerank", "bench", "doctor"} {
		command, _ := descend(root, strings.Fields(path))
		for _, flag := range flagNames(command.Flags) {
			if !bytes.Contains(manual, []byte("`"+flag+"`")) && !bytes.Contains(manual, []byte("`"+flag+" ")) {
				t.Errorf("%s of %s is not in the manual", flag, path)
			}
		}
	}
}
