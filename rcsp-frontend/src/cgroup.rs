//! The memory that Linux's control groups leave to this process.
//!
//! A limit may be set on the process's own group or on any above it: systemd sets it on a unit or
//! its slice, and Slurm on the job, some levels above the task.
//!
//! sysinfo reads only the root group before its version 0.39, which needs Rust 1.95. It also counts
//! cached files as used, so that a large input would seem to have filled the group.

use std::fs;
use std::path::{Component, Path, PathBuf};

/// Version 1 gives "no limit" as a number near 2^63.
const NO_LIMIT: u64 = 1 << 62;
/// The kernel's own tables count against a limit too, and take less than one part in so many.
const KERNEL_SHARE: u64 = 128;

/// How one version of control groups names things.
struct Version {
    /// The type of its file system.
    file_system: &'static str,
    /// The controller that its lines in `/proc/self/cgroup` list.
    controller: &'static str,
    /// Where it is mounted, unless `mountinfo` has more to say.
    usual_place: &'static str,
    /// Files that hold a limit. Above `memory.high` a process is throttled to a crawl.
    limits: &'static [&'static str],
    /// The keys of `memory.stat` for what cannot be reclaimed, which leaves out cached files.
    held: [&'static str; 2],
    /// The file with all that is in use, for a kernel without those keys.
    usage: &'static str,
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: "memory",
        usual_place: "/sys/fs/cgroup/memory",
        limits: &["memory.limit_in_bytes"],
        held: ["total_rss", "total_shmem"],
        usage: "memory.usage_in_bytes",
    },
    Version {
        file_system: "cgroup2",
        controller: "",
        usual_place: "/sys/fs/cgroup",
        limits: &["memory.max", "memory.high"],
        held: ["anon", "shmem"],
        usage: "memory.current",
    },
];

/// The least room in any group of this process; `None` if no group has a limit. `root` is the root
/// of the file system.
pub(crate) fn free_memory(root: &Path) -> Option<u64> {
    let memberships = read(&root.join("proc/self/cgroup"));
    let mounts = read(&root.join("proc/self/mountinfo"));
    let least_room = |version: &Version| {
        let own = version.own_group(&memberships).unwrap_or(Path::new("/"));
        let groups = (version.mounts(&mounts).into_iter()).flat_map(|mount| mount.groups(own));
        let room = |group: PathBuf| version.room(&root.join(group.strip_prefix("/").ok()?));
        groups.filter_map(room).min()
    };
    VERSIONS.iter().filter_map(least_room).min()
}

/// A file's text; empty if it cannot be read.
fn read(path: &Path) -> String {
    String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned()
}

impl Version {
    /// Each line is `id:controllers:path`.
    fn own_group<'a>(&self, memberships: &'a str) -> Option<&'a Path> {
        memberships.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            let is_listed = controllers.split(',').any(|name| name == self.controller);
            is_listed.then_some(Path::new(path))
        })
    }

    /// Each line is `id parent device top place ... - type source options`.
    fn mounts(&self, mountinfo: &str) -> Vec<Mount> {
        let parse = |line: &str| {
            let (front, back) = line.split_once(" - ")?;
            let (mut front, mut back) = (front.split(' '), back.split(' '));
            let (file_system, options) = (back.next()?, back.nth(1)?);
            let has_memory = self.controller.is_empty()
                || options.split(',').any(|name| name == self.controller);
            let (top, place) = (front.nth(3)?, front.next()?);
            (file_system == self.file_system && has_memory).then(|| Mount::new(top, place))
        };
        let mut mounts: Vec<_> = mountinfo.lines().filter_map(parse).collect();
        if mounts
            .iter()
            .all(|mount| mount.place != Path::new(self.usual_place))
        {
            mounts.push(Mount::new("/", self.usual_place));
        }
        mounts
    }

    /// What is left below the limit of one group.
    fn room(&self, group: &Path) -> Option<u64> {
        let number = |file: &str| read(&group.join(file)).trim().parse::<u64>().ok();
        let limit = self.limits.iter().copied().filter_map(number).min()?;
        let statistics = read(&group.join("memory.stat"));
        let statistic = |key: &str| {
            let mut lines = statistics.lines().filter_map(|line| line.split_once(' '));
            lines.find(|line| line.0 == key)?.1.parse::<u64>().ok()
        };
        // Version 1 also tells of the limits of groups that a container cannot see.
        let limit = limit.min(statistic("hierarchical_memory_limit").unwrap_or(limit));
        let held = (self.held.into_iter().filter_map(statistic)).reduce(u64::saturating_add);
        let held = held.or_else(|| number(self.usage)).unwrap_or(0);
        (limit < NO_LIMIT).then(|| (limit - limit / KERNEL_SHARE).saturating_sub(held))
    }
}

/// A part of the tree of groups, as it appears in the file system.
struct Mount {
    /// The highest group that it shows.
    top: PathBuf,
    place: PathBuf,
}

impl Mount {
    fn new(top: &str, place: &str) -> Self {
        let unescaped = |path: &str| path.replace(r"\040", " ").replace(r"\134", r"\").into();
        Self {
            top: unescaped(top),
            place: unescaped(place),
        }
    }

    /// The directories of `own` and of the groups above it, as far as they are shown.
    fn groups(&self, own: &Path) -> Vec<PathBuf> {
        let leads_down = |path: &&Path| path.components().all(|part| part != Component::ParentDir);
        let below = own.strip_prefix(&self.top).ok().filter(leads_down);
        let groups = below.unwrap_or(Path::new("")).ancestors();
        groups.map(|group| self.place.join(group)).collect()
    }
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use super::*;

    fn free_among(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        free_memory(root.path())
    }

    #[test]
    fn the_group_with_the_least_room_counts_and_cached_files_do_not() {
        let files = [
            ("proc/self/cgroup", "0::/slice/job/task\n"),
            ("sys/fs/cgroup/other/memory.max", "1\n"),
            ("sys/fs/cgroup/slice/job/task/memory.max", "max\n"),
            ("sys/fs/cgroup/slice/job/memory.max", "700\n"),
            ("sys/fs/cgroup/slice/job/memory.current", "100\n"),
            ("sys/fs/cgroup/slice/memory.max", "1000\n"),
            (
                "sys/fs/cgroup/slice/memory.stat",
                "anon 500\nfile 400\nanon_thp 9\nshmem 50\n",
            ),
            ("sys/fs/cgroup/slice/job/task/memory.high", "300\n"),
        ];
        let found = [3, 5, 7, 8].map(|count| free_among(&files[..count]));
        assert_eq!(found, [None, Some(595), Some(443), Some(298)]);
    }

    #[test]
    fn version_1_is_found_wherever_and_however_much_of_it_is_mounted() {
        let mountinfo = "\
30 1 0:5 /box /cg/cpu rw - cgroup cgroup rw,cpu
31 1 0:6 /box /cg/my\\040memory rw shared:4 - cgroup cgroup rw,blkio,memory
";
        let files = [
            (
                "proc/self/cgroup",
                "5:cpu:/elsewhere\n4:blkio,memory:/box/job:7\n0::/\n",
            ),
            ("proc/self/mountinfo", mountinfo),
            ("cg/cpu/memory.limit_in_bytes", "1\n"),
            ("cg/my memory/job:7/memory.limit_in_bytes", "900\n"),
            (
                "cg/my memory/job:7/memory.stat",
                "rss 1\ntotal_rss 100\ntotal_cache 700\n",
            ),
            (
                "cg/my memory/memory.limit_in_bytes",
                "9223372036854771712\n",
            ),
            (
                "cg/my memory/memory.stat",
                "hierarchical_memory_limit 600\ntotal_rss 200\n",
            ),
        ];
        assert_eq!(
            [5, 7].map(|count| free_among(&files[..count])),
            [Some(793), Some(396)]
        );
    }

    #[test]
    fn version_1_without_a_limit_has_none() {
        let limit = "sys/fs/cgroup/memory/memory.limit_in_bytes";
        assert_eq!(free_among(&[(limit, "9223372036854771712\n")]), None);
    }

    #[test]
    fn a_container_that_cannot_place_its_group_has_the_limit_that_it_sees() {
        for own in ["0::/\n", "0::/../../outside\n", "0::/host/name\n", ""] {
            let files = [
                ("proc/self/cgroup", own),
                ("sys/outside/memory.max", "1\n"),
                ("sys/fs/cgroup/memory.max", "64\n"),
            ];
            assert_eq!(free_among(&files), Some(64), "{own}");
        }
    }
}
