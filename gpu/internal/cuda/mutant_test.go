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

	"github.com/pdlp/pdlp/cpu"
	"github.com/pdlp/pdlp/gpu/internal/standin"
	"github.com/pdlp/pdlp/internal/backend/conformance/compare"
	"github.com/pdlp/pdlp/kernels"
)

// One build serves every mutant: each takes effect when the special register
// %envreg0, which is a setting of the stand-in, holds its number.
type mutants []string

func (m *mutants) add(what string) int {
	*m = append(*m, what)
	return len(*m)
}

// boundsTests are the conditions that keep kernels within their arrays.
var boundsTests = map[string][]string{
	"grid.cuh": {"at < count", "task < tasks"},
	"matrix.cuh": {
		"entry < static_cast<unsigned>(tile.entries)", "at < tile.entries << shift", "t < to", "laneInWarp() >> shift < tile.rows",
	},
	"model.cuh":  {"lane >> shift < tiles[t].rows", "lane < vectors"},
	"reduce.cuh": {"other < kBlock", "threadIdx.x < 1u << shift", "block < blocks"},
	"encode.cuh": {"at >> teamBits < length", "team < draft.rows"},
	"pdhg.cuh":   {"threadIdx.x < 1u << shift"},
}

const chosenMutant = `__device__ __forceinline__ int mutant() {
  int number;
  asm("mov.u32 %0, %%envreg0;" : "=r"(number));
  return number;
}
`

// mutateSources copies the kernels to a folder, with each bounds test removable.
func (m *mutants) mutateSources(t *testing.T, folder string) {
	paths, _ := filepath.Glob("../../../kernels/*.cu*")
	for _, path := range paths {
		name, source := filepath.Base(path), readFile(t, path)
		for _, test := range boundsTests[name] {
			if strings.Count(source, test) != 1 {
				t.Fatalf("%s does not hold %q once", name, test)
			}
			source = strings.Replace(source, test, fmt.Sprintf("(mutant() == %d || %s)", m.add(name+" without "+test), test), 1)
		}
		if name == "pdlp.cu" {
			source = chosenMutant + source
		}
		writeFile(t, filepath.Join(folder, name), source)
	}
}

var barrierOrFence = regexp.MustCompile(`\.entry \w+|\t(bar\.sync|membar)[^;]*;`)

// mutatePTX makes each barrier and fence removable, and spoils some kinds of instruction.
func (m *mutants) mutatePTX(ptx string) string {
	choice := func(number int, sound, spoilt string) string {
		return fmt.Sprintf("{.reg .b32 %%n; .reg .pred %%m; mov.u32 %%n, %%envreg0; setp.eq.u32 %%m, %%n, %d; @!%%m %s %s}", number, sound, spoilt)
	}
	kernel := ""
	ptx = barrierOrFence.ReplaceAllStringFunc(ptx, func(s string) string {
		if name, found := strings.CutPrefix(s, ".entry "); found {
			kernel = name
			return s
		}
		return choice(m.add(kernel+" without a "+strings.TrimSpace(s)), s, "")
	})
	for _, swap := range [][2]string{{"sub.f64", "add.f64"}, {"div.rn.f64", "mul.f64"}} {
		number := m.add(swap[1] + " for " + swap[0])
		ptx = regexp.MustCompile(`\t`+swap[0]+`[^;]*;`).ReplaceAllStringFunc(ptx, func(s string) string {
			return choice(number, s, "@%m "+strings.Replace(s, swap[0], swap[1], 1))
		})
	}
	return ptx
}

// mutantsVariable passes the mutants' descriptions to a process that has their stand-in.
const mutantsVariable = "PDLP_MUTANTS"

func TestSpoiltKernelsDisagreeWithTheCPU(t *testing.T) {
	standin.Need(t)
	if descriptions := os.Getenv(mutantsVariable); descriptions != "" {
		tryMutants(t, strings.Split(descriptions, "\n"))
		return
	}
	if testing.Short() {
		t.Skip("compiles the kernels anew")
	}
	run := func(command *exec.Cmd) {
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		} else if testing.Verbose() {
			t.Logf("%s", output)
		}
	}
	var m mutants
	folder := t.TempDir()
	ptx := filepath.Join(folder, "pdlp.ptx")
	m.mutateSources(t, folder)
	run(exec.Command("make", "-s", "-C", "../../..", "ptx", "KERNEL_DIR="+folder))
	writeFile(t, ptx, m.mutatePTX(readFile(t, ptx)))
	run(exec.Command("make", "-s", "-C", "../../..", "standin", "KERNEL_DIR="+folder, "STANDIN_DIR="+folder))

	again := exec.Command(os.Args[0], "-test.v", "-test.run", "^"+t.Name()+"$")
	again.Env = append(os.Environ(), "LD_LIBRARY_PATH="+folder, mutantsVariable+"="+strings.Join(m, "\n"))
	run(again)
}

// firstDisagreement runs small cases that reach every kernel with several blocks.
func firstDisagreement(t *testing.T) string {
	for _, c := range []compare.Case{
		{Name: "alone", Rows: 270, Cols: 270, Lengths: []int{1, 0, 2, 3}, DenseRow: true, Depth: compare.Reductions},
		{Name: "batch", Rows: 40, Cols: 400, Lengths: []int{1, 0, 2}, DenseRow: true, Members: 8, Depth: compare.Reductions},
		{Name: "a tile that starts late", Rows: 9, Cols: 40, Lengths: []int{1}, DenseRow: true},
	} {
		differences, err := compare.Devices(t.Context(), cpu.New(1), Device{}, c)
		if err != nil {
			return err.Error()
		}
		for _, d := range differences {
			if !d.Agrees() {
				return d.Operation + ": " + d.Where
			}
		}
	}
	return ""
}

func tryMutants(t *testing.T, descriptions []string) {
	kernels.PTX = standin.PTX("pdlp.ptx")
	if found := firstDisagreement(t); found != "" {
		t.Fatalf("with nothing spoilt: %s", found)
	}
	for i, mutant := range descriptions {
		standin.Set(t, "envreg0", int64(i+1))
		if firstDisagreement(t) == "" {
			t.Errorf("%s goes unnoticed", mutant)
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func writeFile(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}
