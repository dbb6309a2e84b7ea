package solfile

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

var (
	objectiveLine = regexp.MustCompile(`(?i)^(?:#\s*objective value\s*[=:]|=obj=|objective value:)\s*(\S+)$`)
	statusLine    = regexp.MustCompile(`(?i)^(?:#\s*status\s*[=:]|solution status:)\s*(.*)$`)
	noValuesLine  = regexp.MustCompile(`(?i)^no solution available$`)
	// afterValue is SCIP's note of the cost, or a comment.
	afterValue = regexp.MustCompile(`\s+(\(obj:[^)]*\)|#.*)$`)
)

// readPairs reads the "name value" lines of Gurobi, MIPLIB and SCIP.
func (c *collector) readPairs() error {
	hasObjective, vectors := false, vectorsOf(&c.s)
	err := c.eachLine(func(line []byte) error {
		if known, err := c.knownEntry(vectors, line); known {
			return err
		}
		if m := objectiveLine.FindSubmatch(line); m != nil {
			hasObjective = c.setObjective(m[1])
		} else if m := statusLine.FindSubmatch(line); m != nil {
			c.setStatus(m[1])
		} else if bytes.EqualFold(line, []byte("=infeas=")) {
			c.s.Status = lp.Infeasible
		} else if line[0] != '#' && !noValuesLine.Match(line) {
			return c.pair(&c.s.X, &c.cols, afterValue.ReplaceAll(line, nil))
		}
		return nil
	})
	if c.s.X == nil && hasObjective { // a point of zeros, all left out
		c.s.X = unknownVector(&c.cols)
	}
	return err
}

// knownEntry takes a line that gives a number for a name of the model, whatever
// else the line may look like.
func (c *collector) knownEntry(vectors []vector, line []byte) (known bool, err error) {
	rest, word := cutLast(line)
	if _, ok := textfile.Number(word); !ok {
		return false, nil
	}
	for _, v := range vectors {
		if name, ok := bytes.CutPrefix(rest, []byte(v.prefix)); ok && (v.prefix != "" || line[0] != '#') {
			if i := c.axisOf(v).find(bytes.TrimSpace(name)); i >= 0 {
				if v.prefix == "" {
					c.tally.Found++
				}
				c.matched = true
				return true, c.setAt(v.values, c.axisOf(v), i, word)
			}
		}
	}
	return false, nil
}

func (c *collector) pair(vector *[]float64, a *axis, line []byte) error {
	name, word := cutLast(line)
	_, isNumber := textfile.Number(word)
	unknown := a.count == a.total && a.find(name) < 0
	if len(name) == 0 || unknown && !isNumber {
		return fmt.Errorf("expected a name and a value, found %s", textfile.Quote(line))
	}
	if first, _ := cutLast(name); unknown && a.find(first) >= 0 {
		return fmt.Errorf("expected one value for %s %s, found %s", a.what, textfile.Quote(first), textfile.Quote(line))
	}
	return c.set(vector, a, name, word)
}

func (c *collector) setObjective(word []byte) bool {
	v, ok := textfile.Number(word)
	if ok {
		c.s.Objective = v
	}
	return ok
}

// setStatus takes our own statuses, and other solvers' that plainly mean one.
func (c *collector) setStatus(words []byte) {
	status := strings.TrimSuffix(strings.ToLower(string(words)), " solution found")
	status = strings.ReplaceAll(strings.TrimPrefix(status, "primal "), " ", "_")
	if slices.Contains(statuses, lp.Status(status)) {
		c.s.Status = lp.Status(status)
	}
}
