package memory

import (
	"cmp"
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// arena is the unit in which Go reserves addresses. The latest may still be empty.
const arena = 64 << 20

// Tightest returns the limit that leaves the least room.
func Tightest() Limit { return tightest(append(OfProcess(), shared(os.DirFS("/"))...)) }

func tightest(limits []Limit) Limit {
	if len(limits) == 0 {
		return Limit{}
	}
	return slices.MinFunc(limits, func(a, b Limit) int { return cmp.Compare(a.Room, b.Room) })
}

// OfProcess returns the limits that ulimit sets. Under these an allocation fails,
// where under the others the system kills the process.
func OfProcess() (limits []Limit) {
	for _, kind := range []struct {
		resource   int
		name, used string
	}{
		{unix.RLIMIT_AS, "the address-space limit (ulimit -v)", "VmSize"},
		{unix.RLIMIT_DATA, "the data limit (ulimit -d)", "VmData"},
	} {
		var limit unix.Rlimit
		if unix.Getrlimit(kind.resource, &limit) != nil || limit.Cur > math.MaxInt64 {
			continue
		}
		others := kilobytes(os.DirFS("/"), "proc/self/status", kind.used) - metric("/memory/classes/total:bytes") - arena
		limits = append(limits, Limit{kind.name, int64(limit.Cur), int64(limit.Cur) - max(others, 0)})
	}
	return limits
}

// shared returns the limits of the machine, and of each control group around the
// process. What other processes use is left out, as they may give it back.
func shared(root fs.FS) (limits []Limit) {
	add := func(name string, memory, swap int64) {
		if swap > 0 {
			name += ", with swap,"
		}
		limits = append(limits, Limit{name, memory + swap, memory + swap})
	}
	machine, swap := kilobytes(root, "proc/meminfo", "MemTotal"), kilobytes(root, "proc/meminfo", "SwapTotal")
	if machine == 0 {
		return nil
	}
	add("the machine's memory", machine, swap)

	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 || parts[1] != "" && !slices.Contains(strings.Split(parts[1], ","), "memory") {
			continue
		}
		// Inside a container, the top folder is the container's own group.
		for group := path.Join("/", parts[2]); ; group = path.Dir(group) {
			if memory, groupSwap := groupLimits(root, group, parts[1] == ""); memory < machine {
				add("the container's limit", memory, min(groupSwap, swap))
			}
			if group == "/" {
				break
			}
		}
	}
	return limits
}

// groupLimits reads a control group of version 2, which is unified, or of version 1.
func groupLimits(root fs.FS, group string, unified bool) (memory, swap int64) {
	read := func(folder, name string) int64 {
		text, _ := fs.ReadFile(root, path.Join(folder, group, name))
		if n, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
			return n
		}
		return math.MaxInt64 // absent, or "max"
	}
	if unified {
		return read("sys/fs/cgroup", "memory.max"), read("sys/fs/cgroup", "memory.swap.max")
	}
	memory = read("sys/fs/cgroup/memory", "memory.limit_in_bytes")
	return memory, read("sys/fs/cgroup/memory", "memory.memsw.limit_in_bytes") - memory
}

// kilobytes returns, in bytes, the value of a line such as "MemTotal: 16 kB", or 0.
func kilobytes(root fs.FS, file, key string) int64 {
	text, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(text)) {
		if fields := strings.Fields(line); len(fields) > 1 && fields[0] == key+":" {
			n, _ := strconv.ParseInt(fields[1], 10, 64)
			return n << 10
		}
	}
	return 0
}
