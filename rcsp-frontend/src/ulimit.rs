//! The caps on memory that `ulimit` sets. Past one of them, an allocation fails.

/// One cap that is set.
pub(crate) struct Ulimit {
    pub(crate) command: &'static str,
    pub(crate) bytes: u64,
    /// What a further thread takes of it.
    pub(crate) bytes_per_thread: u64,
    /// The line of `/proc/self/status` that tells how much of it is used.
    usage: &'static str,
}

impl Ulimit {
    /// sysinfo knows only the address space, and asking it about a process raises the limit on open files.
    pub(crate) fn left(&self) -> u64 {
        let status = std::fs::read("/proc/self/status").unwrap_or_default();
        let kibibytes = String::from_utf8_lossy(&status).lines().find_map(|line| {
            let number = line.strip_prefix(self.usage)?.strip_suffix("kB")?;
            number.trim().parse::<u64>().ok()
        });
        self.bytes.saturating_sub(kibibytes.unwrap_or(0) << 10)
    }
}

#[cfg(unix)]
pub(crate) fn ulimits() -> impl Iterator<Item = Ulimit> {
    use bytesize::MIB;
    use rlimit::Resource;

    // A thread's stack is data. What the allocator reserves for the thread is only address space.
    let (stack, reserved) = (8 * MIB, 64 * MIB);
    let kinds = [
        (Resource::AS, "ulimit -v", "VmSize:", stack + reserved),
        (Resource::DATA, "ulimit -d", "VmData:", stack),
    ];
    (kinds.into_iter()).filter_map(|(resource, command, usage, bytes_per_thread)| {
        let bytes = resource.get_soft().ok()?;
        (bytes != rlimit::INFINITY).then_some(Ulimit {
            command,
            bytes,
            bytes_per_thread,
            usage,
        })
    })
}

#[cfg(not(unix))]
pub(crate) fn ulimits() -> impl Iterator<Item = Ulimit> {
    std::iter::empty()
}
