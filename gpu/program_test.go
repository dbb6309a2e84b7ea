//go:build cuda

package gpu_test

import (
	"debug/elf"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pdlp/pdlp/gpu/internal/standin"
)

// The program that `make cuda` builds, in each state of driver and device.
func TestGPUProgram(t *testing.T) {
	standin.NeedDevice(t)
	folder := t.TempDir()
	program, model := filepath.Join(folder, "pdlp"), filepath.Join(folder, "large.lpb")
	if output, err := exec.Command("go", "build", "-tags", "cuda", "-o", program, "../cmd/pdlp").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	expect := func(t *testing.T, setting, command string, code int, patterns ...string) {
		t.Helper()
		run := exec.Command(program, strings.Fields(command)...)
		run.Dir, run.Env = folder, append(os.Environ(), setting)
		output, _ := run.CombinedOutput()
		for _, pattern := range patterns {
			if run.ProcessState.ExitCode() != code || !regexp.MustCompile(pattern).Match(output) {
				t.Errorf("%s pdlp %s: %v, want %d and %q:\n%s", setting, command, run.ProcessState, code, pattern, output)
			}
		}
	}
	const asIs = "STANDIN="
	expect(t, asIs, "gen pagerank --nodes 21000 -o "+model, 0, "")
	expect(t, asIs, "gen pagerank --nodes 50 -o small.mps", 0, "")

	t.Run("needs no driver to start", func(t *testing.T) {
		file, err := elf.Open(program)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = file.Close() }()
		libraries, err := file.ImportedLibraries()
		if err != nil || slices.ContainsFunc(libraries, func(name string) bool { return strings.Contains(name, "libcu") }) {
			t.Errorf("the program needs %v, %v", libraries, err)
		}
	})
	t.Run("with a device", func(t *testing.T) {
		expect(t, asIs, "solve small.mps --backend gpu --crossover off --json", 0, `"status": ?"optimal"`, `"backend": ?"gpu"`)
		expect(t, asIs, "doctor --device 0", 0, `CPU: `, `GPU 0: .*compute capability`,
			`Halpern +agrees`, `TrustRegion +agrees`, `grid flow.*% of the peak`, `PageRank.*% of the peak`, `gpu +optimal +\d+( +[\d.]+ m?s){5}`, `cpu +optimal`)
		expect(t, asIs, "doctor --device 0 --json", 0, `^\{"version":.*"cpu":.*"gpus":\[\{"device":0,.*\}\n$`, `"start_seconds"`,
			`\{"name":"Halpern","agrees":true`, `"model":"grid flow"`, `"backend":"gpu".*"status":"optimal".*"seconds":\{"presolve"`)
		expect(t, asIs, "doctor --device 99 --json", 1, `"error":"no CUDA device 99`, "pdlp: GPU 99: no CUDA device 99")
	})

	// An empty file hides the driver that the machine may have.
	if err := os.WriteFile(filepath.Join(folder, "libcuda.so.1"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	reasons := map[string]string{
		"LD_LIBRARY_PATH=" + folder: "no NVIDIA driver",
		"CUDA_VISIBLE_DEVICES=":     "CUDA_VISIBLE_DEVICES is empty",
	}
	if standin.Active() {
		reasons["STANDIN=stub=1"] = "libcuda.so.1 is the CUDA toolkit's stub"
		reasons["STANDIN=devices=0"] = "no CUDA device"
		expect(t, "STANDIN=memory=1000", "solve small.mps --backend gpu", 1, `needs \d+ bytes .* 1000 bytes`)
		expect(t, "STANDIN=devices=2,major=6", "doctor", 1, `\npdlp: GPU 0: .*7\.0 or later`, `\npdlp: GPU 1: .*7\.0 or later`)
	}
	for setting, reason := range reasons {
		t.Run(reason, func(t *testing.T) {
			expect(t, setting, fmt.Sprint("solve ", model, " --iteration-limit 1"), 4, "(?i)cpu", reason)
			expect(t, setting, "solve small.mps --backend gpu", 1, reason)
			expect(t, setting, "doctor", 0, "GPU: none: .*"+reason)
			expect(t, setting, "doctor --json", 0, `"gpus":\[\],"no_gpu":".*`+reason)
		})
	}
}
