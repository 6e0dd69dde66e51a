package machine

import (
	"math"
	"testing"
	"testing/fstest"
)

func files(contents map[string]string) fstest.MapFS {
	root := fstest.MapFS{}
	for name, content := range contents {
		root[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return root
}

func TestTheTightestGroupDecides(t *testing.T) {
	for want, contents := range map[int64]map[string]string{
		math.MaxInt64: {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"},
		700: {
			"proc/self/cgroup": "0::/outer/inner\n", "sys/fs/cgroup/outer/inner/memory.max": "5000\n",
			"sys/fs/cgroup/outer/memory.max": "1000\n", "sys/fs/cgroup/outer/memory.current": "600\n",
			"sys/fs/cgroup/outer/memory.stat": "anon 300\ninactive_file 200\nactive_file 100\n",
		},
		// In a container, version 1 shows the host's name for the group that is mounted as the root.
		900: {
			"proc/self/cgroup":                           "5:cpu:/docker/abc\n4:memory:/docker/abc\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "1000\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "100\n",
		},
	} {
		if got := inGroups(files(contents)); got != want {
			t.Errorf("%d bytes, want %d", got, want)
		}
	}
}

func TestFreeMemoryAndSwapAddUp(t *testing.T) {
	root := files(map[string]string{"proc/meminfo": "MemTotal:  90 kB\nMemAvailable:    30 kB\nSwapFree:  2 kB\n"})
	if got := physical(root); got != 32<<10 {
		t.Errorf("%d bytes", got)
	}
}
