package bench

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/pdlp/pdlp/internal/atomicfile"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/internal/safetext"
)

// Log holds runs, and appends each to a CSV file as it ends. It is safe for
// concurrent use.
type Log struct {
	mu   sync.Mutex
	runs map[key]Run
	file *os.File
}

// key identifies a run by its cells.
type key struct {
	setting, flags, model, digest string
	tolerance                     float64
}

func keyOf(setting, flags, model, digest string, tolerance float64) key {
	return key{safetext.Cell(setting), safetext.Cell(flags), safetext.Cell(model), digest, tolerance}
}

// OpenLog reads the runs at path, if any, and prepares to append. It drops a last
// row that was cut short, and leaves untouched a file that it cannot read. With
// an empty path the log is in memory only.
func OpenLog(path string) (*Log, error) {
	l := &Log{runs: map[key]Run{}}
	if path == "" {
		return l, nil
	}
	var err error
	if l.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666); err != nil {
		return nil, err
	}
	if atomicfile.IsStream(path) {
		err = l.write(header())
	} else {
		err = l.resume(path)
	}
	if err != nil {
		return nil, errors.Join(err, l.Close())
	}
	return l, nil
}

func (l *Log) resume(path string) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if len(content) == 0 {
		return l.write(header())
	}
	whole := bytes.LastIndexByte(content, '\n') + 1
	if err = l.load(content); err != nil {
		if whole == 0 || l.load(content[:whole]) != nil {
			return textfile.Locate(path, err)
		}
		return os.Truncate(path, int64(whole))
	}
	if whole < len(content) {
		_, err = l.file.WriteString("\n")
	}
	return err
}

func (l *Log) load(content []byte) error {
	reader := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(content, []byte("\ufeff"))))
	reader.FieldsPerRecord = -1
	if names, err := reader.Read(); err != nil || !slices.EqualFunc(names, header(), strings.EqualFold) {
		return textfile.Errorf(1, "not the header of a log of pdlp bench, which is UTF-8 with commas; name a new file")
	}
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			return &textfile.LineError{Line: bad.StartLine, Err: bad.Err}
		}
		if strings.TrimSpace(strings.Join(cells, "")) == "" {
			continue
		}
		r, err := parseRun(cells)
		if err != nil {
			line, _ := reader.FieldPos(0)
			return &textfile.LineError{Line: line, Err: err}
		}
		l.runs[key{r.Setting, r.Flags, r.Model, r.Digest, r.Tolerance}] = r
	}
}

func (l *Log) find(s *Setting, m *Model, tolerance float64) (Run, bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	r, found := l.runs[keyOf(s.Name, s.Flags, m.Name, m.Digest, tolerance)]
	r.Setting, r.Flags, r.Model, r.Expected = s.Name, s.Flags, m.Name, m.Objective
	return r, found
}

// add writes no second row for a run that fails again.
func (l *Log) add(r Run) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	k := keyOf(r.Setting, r.Flags, r.Model, r.Digest, r.Tolerance)
	again := r.Failed() && l.runs[k].Status == r.Status
	if l.runs[k] = r; again || l.file == nil {
		return nil
	}
	return l.write(r.record())
}

func (l *Log) write(cells []string) error { return csv.NewWriter(l.file).WriteAll([][]string{cells}) }

// Close closes the file. The runs can still be summed up.
func (l *Log) Close() error {
	if l.file == nil {
		return nil
	}
	return l.file.Close()
}
