package machine

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// threadSpace is the address space that a thread may reserve, for its stack and
// for the C library's allocator. The heap, too, grows in steps of about this size.
const threadSpace = 72 << 20

// available is the least that the machine, the process's control groups and its
// resource limits leave it.
func available() int64 {
	root := os.DirFS("/")
	least := min(physical(root), inGroups(root))
	for resource, used := range map[int]string{unix.RLIMIT_AS: "VmSize:", unix.RLIMIT_DATA: "VmData:"} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			kilobytes, _ := field(root, "proc/self/status", used)
			room := int64(limit.Cur) - 1024*kilobytes
			least = min(least, max(1, room/2, room-threadSpace*int64(runtime.GOMAXPROCS(0)+4)))
		}
	}
	return least
}

func physical(root fs.FS) int64 {
	free, known := field(root, "proc/meminfo", "MemAvailable:")
	if !known {
		return math.MaxInt64 / 2
	}
	swap, _ := field(root, "proc/meminfo", "SwapFree:")
	return 1024 * (free + swap)
}

// inGroups returns the least room in the process's control group and those above it.
// Cached files count as free, since the kernel drops them before it kills.
func inGroups(root fs.FS) int64 {
	least := int64(math.MaxInt64)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(line, ":")
		// Version 2 has one hierarchy, with no name; version 1 has one for memory.
		mount := "sys/fs/cgroup"
		limitFile := "memory.max"
		usageFile := "memory.current"
		prefix := ""
		if strings.Contains(controllers, "memory") {
			mount = "sys/fs/cgroup/memory"
			limitFile = "memory.limit_in_bytes"
			usageFile = "memory.usage_in_bytes"
			prefix = "total_"
		} else if controllers != "" {
			continue
		}
		for folder := path.Join(mount, group); strings.HasPrefix(folder, mount); folder = path.Dir(folder) {
			if limit, limited := field(root, path.Join(folder, limitFile), ""); limited {
				usage, _ := field(root, path.Join(folder, usageFile), "")
				active, _ := field(root, path.Join(folder, "memory.stat"), prefix+"active_file ")
				inactive, _ := field(root, path.Join(folder, "memory.stat"), prefix+"inactive_file ")
				least = min(least, max(1, limit-max(0, usage-active-inactive)))
			}
		}
	}
	return least
}

// field returns the number on the first line of a file that starts with label.
func field(root fs.FS, name, label string) (value int64, found bool) {
	content, _ := fs.ReadFile(root, name)
	for line := range strings.Lines(string(content)) {
		if rest, is := strings.CutPrefix(line, label); is {
			number, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			value, err := strconv.ParseInt(number, 10, 64)
			return value, err == nil
		}
	}
	return 0, false
}
