//! Gives a new file the owner, group, mode and access list of the one that it will replace.
//!
//! atomic-write-file can copy the first three, but it creates the file for everyone to read, sets the
//! mode before the group, and loses the group whenever it may not set the owner. So the file starts
//! out private here, and no step lets in anyone whom the old file kept out.

use std::fs::{self, File, Metadata, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt as _, PermissionsExt, fchown};
use std::path::Path;

use atomic_write_file::AtomicWriteFile;
use atomic_write_file::unix::OpenOptionsExt as _;
use xattr::FileExt;

/// The extended attributes in which Linux holds an access list, on local file systems and on NFS.
const POSIX_LIST: &str = "system.posix_acl_access";
const NFS_LIST: &str = "system.nfs4_acl";

/// A hidden file beside `target`. If there is no `target` yet, it has the access of any new file.
pub(super) fn open_like(target: &Path) -> io::Result<AtomicWriteFile> {
    let mut options = AtomicWriteFile::options();
    options.preserve_mode(false).preserve_owner(false);
    let old = match fs::metadata(target) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return options.open(target),
        old => old?,
    };
    // This mode also masks every entry that the directory's default list hands down.
    let file = options.mode(0o600).open(target)?;
    copy_access(target, &old, &file)?;
    Ok(file)
}

fn copy_access(target: &Path, old: &Metadata, file: &File) -> io::Result<()> {
    // Only root may choose any group or owner. What has come of it is looked up afterwards.
    let _ = fchown(file, None, Some(old.gid()));
    let keeps_group = file.metadata()?.gid() == old.gid();

    // Setting the mode would unmask the entries that were handed down.
    if list(file.get_xattr(POSIX_LIST))?.is_some() {
        file.remove_xattr(POSIX_LIST)?;
    }
    let mut has_list = false;
    for name in [POSIX_LIST, NFS_LIST] {
        let Some(entries) = list(xattr::get(target, name))? else {
            continue;
        };
        has_list = true;
        if keeps_group {
            file.set_xattr(name, &entries)?;
        }
    }
    let mode = if keeps_group {
        old.mode() & 0o777
    } else {
        mode_for_another_group(old.mode(), has_list)
    };
    if file.metadata()?.mode() & 0o777 != mode {
        file.set_permissions(Permissions::from_mode(mode))?;
    }
    let _ = fchown(file, Some(old.uid()), None);
    Ok(())
}

/// Other systems, and file systems without access lists, have none to copy.
fn list(read: io::Result<Option<Vec<u8>>>) -> io::Result<Option<Vec<u8>>> {
    match read {
        _ if !cfg!(target_os = "linux") => Ok(None),
        Err(error) if error.raw_os_error() == Some(libc::EOPNOTSUPP) => Ok(None),
        read => read,
    }
}

/// Under another group, people move between "group" and "others". So each of the two gets only what
/// both had. A list may have kept anyone out, and then only the owner is safe to let in.
fn mode_for_another_group(old: u32, has_list: bool) -> u32 {
    let shared = if has_list { 0 } else { old >> 3 & old & 0o7 };
    old & 0o700 | shared << 3 | shared
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_group_gains_nothing() {
        let modes = [0o640, 0o604, 0o664, 0o666].map(|old| mode_for_another_group(old, false));
        assert_eq!(modes, [0o600, 0o600, 0o644, 0o666]);
        assert_eq!(mode_for_another_group(0o666, true), 0o600);
    }
}
