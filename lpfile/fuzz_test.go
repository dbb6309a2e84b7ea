package lpfile_test

import (
	"bytes"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/internal/format/cplexlp"
	"github.com/pdlp/pdlp/internal/format/mps"
	"github.com/pdlp/pdlp/internal/format/solfile"
	"github.com/pdlp/pdlp/internal/format/textfile"
	"github.com/pdlp/pdlp/lp"
)

func addSeeds(f *testing.F, readings []reading, patterns ...string) {
	for _, r := range readings {
		f.Add(strings.ReplaceAll(r.text, "|", "\n"))
	}
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(sample(pattern))
		for _, path := range paths {
			f.Add(contents(f, path))
		}
	}
}

func checkOneLine(t *testing.T, err error, warnings []string) {
	if err != nil {
		warnings = append(warnings, err.Error())
	}
	for _, message := range warnings {
		if strings.ContainsFunc(message, func(r rune) bool { return r < ' ' }) || len(message) > 2000 {
			t.Errorf("the message %q is not one plain line", message)
		}
	}
}

// fuzzModel holds that a file gives a one-line error, or a valid model that
// survives being written.
func fuzzModel(f *testing.F, name string, write func(io.Writer, *lp.Problem) ([]string, error)) {
	f.Fuzz(func(t *testing.T, text string) {
		p, warnings, err := parse(t, name, text)
		if checkOneLine(t, err, warnings); err != nil {
			return
		}
		if err := p.Validate(); err != nil {
			t.Fatal(err)
		}
		var out bytes.Buffer
		if _, err := write(&out, p); err != nil {
			checkError(t, err, "which MPS cannot hold")
			return
		}
		back, _, err := parse(t, "written", out.String())
		if err != nil {
			t.Fatalf("%v\n%s", err, &out)
		}
		if part := numberDifference(back, p, 1e-15); part != "" {
			t.Fatalf("the %s changed\n%s", part, &out)
		}
	})
}

func FuzzMPS(f *testing.F) {
	addSeeds(f, mpsReadings, "*.mps")
	fuzzModel(f, "m.mps", mps.Write)
}

func FuzzLP(f *testing.F) {
	addSeeds(f, lpReadings, "*.lp")
	fuzzModel(f, "m.lp", cplexlp.Write)
}

func FuzzNL(f *testing.F) {
	addSeeds(f, nlReadings, "*.nl")
	fuzzModel(f, "m.nl", cplexlp.Write)
}

func FuzzSolution(f *testing.F) {
	addSeeds(f, solutionReadings, "*.sol", "*.json", "*.bas")
	p := load(f, sample("bakery.mps"))
	f.Fuzz(func(t *testing.T, text string) {
		s, warnings, err := solfile.Read(textfile.NewText(strings.NewReader(text)), p)
		if checkOneLine(t, err, warnings); err != nil {
			return
		}
		if err := solfile.Check(p, s); err != nil {
			t.Fatal(err)
		}
	})
}
