//! How much memory the program can use before the system would end it.

use std::fs::read_to_string;
use std::path::Path;

/// `None` where the system does not tell: this reads Linux's `/proc` and control groups.
pub fn usable_memory() -> Option<u64> {
    let read = |path: &str| read_to_string(path).unwrap_or_default();
    let available = number_after(&read("/proc/meminfo"), "MemAvailable:").map(|kibibytes| kibibytes << 10);
    let resident = available
        .into_iter()
        .chain(group_limit(&read("/proc/self/cgroup"), Path::new("/sys/fs/cgroup")))
        .min();
    // Growing arrays reserve far more address space than they fill.
    let addressed = number_after(&read("/proc/self/limits"), "Max address space").map(|bytes| bytes / 3);
    resident.map(|bytes| bytes / 4 * 3).into_iter().chain(addressed).min()
}

fn number_after(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// The tightest limit on the control groups of `memberships` and their ancestors, in either version.
fn group_limit(memberships: &str, root: &Path) -> Option<u64> {
    let limits = memberships.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (folder, file) = match controllers {
            "" => ("", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => ("memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let limit =
            |group: &Path| number_after(&read_to_string(root.join(folder).join(group).join(file)).ok()?, "");
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(limit).min()
    });
    limits.min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limit_of_any_enclosing_group_counts() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in
            [("a/b/memory.max", "max"), ("a/memory.max", "5000"), ("memory/c/memory.limit_in_bytes", "700")]
        {
            std::fs::create_dir_all(root.path().join(file).parent().unwrap()).unwrap();
            std::fs::write(root.path().join(file), format!("{limit}\n")).unwrap();
        }
        assert_eq!(group_limit("0::/a/b\n", root.path()), Some(5000));
        assert_eq!(group_limit("3:cpu:/a\n4:memory:/c\n", root.path()), Some(700));
        assert_eq!(group_limit("0::/\n", root.path()), None);
    }
}
