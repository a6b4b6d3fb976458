//! How much memory the process uses, and how much it can use before the system would end it.

use std::fs::read_to_string;
use std::path::Path;

pub(super) fn resident_memory() -> Option<u64> {
    memory_stats::memory_stats().map(|stats| stats.physical_mem as u64)
}

/// A value for [`Limits::max_memory`](crate::Limits::max_memory) that ends an operation before the system
/// would end the process.
///
/// It is what the process holds now, plus three quarters of what the machine and the control group have left
/// for it, but at most a third of the address space that `ulimit -v` leaves. It is known only on Linux.
pub fn usable_memory() -> Option<u64> {
    let read = |path: &str| read_to_string(path).unwrap_or_default();
    let own = memory_stats::memory_stats()?;
    let (resident, mapped) = (own.physical_mem as u64, own.virtual_mem as u64);
    let available = number_after(&read("/proc/meminfo"), "MemAvailable:").map(|kibibytes| kibibytes << 10);
    let in_group = group_limit(&read("/proc/self/cgroup"), Path::new("/sys/fs/cgroup"))
        .map(|limit| limit.saturating_sub(resident));
    // Growing arrays reserve far more address space than they fill.
    let addressed = number_after(&read("/proc/self/limits"), "Max address space")
        .map(|limit| limit.saturating_sub(mapped) / 3);
    let left = available.into_iter().chain(in_group).map(|bytes| bytes / 4 * 3).chain(addressed).min()?;
    Some(resident + left)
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
