package memory

import (
	"fmt"
	"testing"
	"testing/fstest"
)

func TestSharedLimits(t *testing.T) {
	const noSwap, swap = "MemTotal: 8000000 kB\nSwapTotal: 0 kB\n", "MemTotal: 8000000 kB\nSwapTotal: 1000000 kB\n"
	for want, files := range map[string]map[string]string{
		"the machine's memory is 8,192 MB": {
			"proc/meminfo": noSwap, "proc/self/cgroup": "4:memory:/\n0::/a\n",
			"sys/fs/cgroup/a/memory.max": "max\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
		},
		"the machine's memory, with swap, is 9,216 MB": {"proc/meminfo": swap},
		"the container's limit is 500 MB": { // that of a job, around one of its steps
			"proc/meminfo": swap, "proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/step/memory.max": "900000000\n",
			"sys/fs/cgroup/job/memory.max": "500000000\n", "sys/fs/cgroup/job/memory.swap.max": "0\n",
		},
		"the container's limit, with swap, is 1,524 MB": {
			"proc/meminfo": swap, "proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "500000000\n",
		},
		"the container's limit, with swap, is 700 MB": { // version 1, where the path is the host's
			"proc/meminfo": swap, "proc/self/cgroup": "5:cpu,cpuacct:/docker/1\n4:memory:/docker/1\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "500000000\n", "sys/fs/cgroup/memory/memory.memsw.limit_in_bytes": "700000000\n",
		},
	} {
		root := fstest.MapFS{}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		limit := tightest(shared(root))
		if err := limit.Check(limit.Room); err != nil {
			t.Errorf("what just fits was refused: %v", err)
		}
		if err := limit.Check(1e10); fmt.Sprint(err) != "not enough memory: the model needs at least 10,000 MB, and "+want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if err := tightest(shared(fstest.MapFS{})).Check(1 << 60); err != nil {
		t.Errorf("with no limit known: %v", err)
	}
}
