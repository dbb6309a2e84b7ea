//go:build cuda

package cuda

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/gpu/internal/standin"
)

// boundsTests are the conditions that keep kernels within their arrays.
var boundsTests = map[string][]string{
	"grid.cuh": {"at < count"},
	"matrix.cuh": {
		"entry < static_cast<unsigned>(tile.entries)", "at < tile.entries << shift", "t < to", "lane >> shift < tile.rows",
	},
	"model.cuh":  {"t < count", "lane >> shift < tiles[t].rows", "lane < vectors"},
	"reduce.cuh": {"other < kBlock", "threadIdx.x < 1u << shift", "block < blocks"},
	"pdhg.cuh":   {"threadIdx.x < 1u << shift"},
}

var barriers = regexp.MustCompile(`__syncthreads\(\);|__threadfence\(\);`)

// removal lets one build serve every mutant.
const removal = `#include <stdlib.h>
[[gnu::no_sanitize_thread, gnu::noinline]] static bool removed(int mutant) {
  static const int chosen = atoi(getenv("MUTANT"));
  return mutant == chosen;
}
`

// mutate copies the kernels to a folder with every barrier, fence and bounds test
// made removable, and returns their descriptions.
func mutate(t *testing.T, folder string) (mutants []string) {
	paths, _ := filepath.Glob("../../../kernels/*.cu*")
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		name := filepath.Base(path)
		removed := func(what string) string {
			mutants = append(mutants, name+" "+what)
			return fmt.Sprintf("removed(%d)", len(mutants)-1)
		}
		source := barriers.ReplaceAllStringFunc(string(content), func(call string) string {
			return "if (!" + removed(call) + ") " + call
		})
		for _, test := range boundsTests[name] {
			if strings.Count(source, test) != 1 {
				t.Fatalf("%s does not hold %q once", name, test)
			}
			source = strings.Replace(source, test, "("+removed(test)+" || "+test+")", 1)
		}
		if name == "pdlp.cu" {
			source = removal + source
		}
		if err := os.WriteFile(filepath.Join(folder, name), []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return mutants
}

func TestRemovingABarrierOrABoundsTestFailsConformance(t *testing.T) {
	standin.Need(t)
	if testing.Short() {
		t.Skip("compiles the kernels anew")
	}
	folder := t.TempDir()
	mutants := mutate(t, folder)
	build := exec.Command("make", "-s", "-C", "../../..", "standin", "STANDIN_KERNELS="+folder, "STANDIN_DIR="+folder)
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	conform := func(mutant int) (string, error) {
		run := exec.Command(os.Args[0], "-test.failfast", "-test.v", "-test.run", "^TestConformance$/^(mixed_lengths|7_members|dense_row|2_members,_few_values)$")
		run.Env = append(os.Environ(), "LD_LIBRARY_PATH="+folder, fmt.Sprint("MUTANT=", mutant))
		output, err := run.CombinedOutput()
		return string(output), err
	}
	if output, err := conform(-1); err != nil || !strings.Contains(output, "--- PASS: TestConformance/") {
		t.Fatalf("with nothing removed: %v: %s", err, output)
	}
	for k, mutant := range mutants {
		output, _ := conform(k)
		if !strings.Contains(output, "--- FAIL: TestConformance/") {
			t.Errorf("removing %s goes unnoticed: %s", mutant, output)
		}
		t.Logf("%s: %s", mutant, regexp.MustCompile(`kernel \w+, .*`).FindString(output))
	}
}
