//! Replacing a file.

#![cfg(target_os = "linux")]

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use rcsp_store::output::save;
use tempfile::TempDir;

const LIST: &str = "system.posix_acl_access";
const DEFAULT_LIST: &str = "system.posix_acl_default";

fn old_file(mode: u32) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("file");
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, Permissions::from_mode(mode)).unwrap();
    (folder, file)
}

fn write_new(path: &Path, inputs: &[PathBuf]) -> io::Result<()> {
    save(path, inputs, |output| output.write_all(b"new"))
}

fn entries(folder: &TempDir) -> Vec<PathBuf> {
    let entries = folder.path().read_dir().unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

fn access(file: &Path) -> ([u32; 3], Option<Vec<u8>>) {
    let about = file.metadata().unwrap();
    let list = xattr::get(file, LIST).unwrap_or_default();
    ([about.mode(), about.uid(), about.gid()], list)
}

/// An access list as Linux encodes it. Beside the owner, only this user may read.
fn list_for(user: u32) -> Vec<u8> {
    let entry = |(tag, rights, id): (u32, u32, u32)| [tag | rights << 16, id];
    let entries = [
        (1, 6, !0),
        (2, 4, user),
        (4, 0, !0),
        (16, 4, !0),
        (32, 0, !0),
    ];
    let words = [2].into_iter().chain(entries.into_iter().flat_map(entry));
    words.flat_map(u32::to_le_bytes).collect()
}

#[test]
fn the_hidden_file_has_the_old_access_before_its_first_byte_and_keeps_it() {
    let own_list = Some(list_for(4321));
    for (mode, list) in [
        (0o600, None),
        (0o640, None),
        (0o777, None),
        (0o640, own_list),
    ] {
        let (folder, file) = old_file(mode);
        // These need root, or a file system with access lists. Without, the mode is still tested.
        let _ = chown(&file, Some(1111), Some(2222));
        let _ = list.map(|list| xattr::set(&file, LIST, &list));
        let _ = xattr::set(folder.path(), DEFAULT_LIST, &list_for(9876));
        let before = access(&file);
        let saved = save(&file, &[], |output| {
            let both = Vec::from_iter(entries(&folder).iter().map(|entry| access(entry)));
            assert_eq!(both, [before.clone(), before.clone()]);
            output.write_all(b"new")
        });
        saved.unwrap();
        assert_eq!((access(&file), entries(&folder).len()), (before, 1));
        assert_eq!(fs::read(&file).unwrap(), b"new");
    }
}

#[test]
fn a_new_file_has_the_access_of_any_other() {
    let folder = TempDir::new().unwrap();
    let _ = xattr::set(folder.path(), DEFAULT_LIST, &list_for(9876));
    let [ours, other] = ["ours", "other"].map(|name| folder.path().join(name));
    write_new(&ours, &[]).unwrap();
    fs::write(&other, "").unwrap();
    assert_eq!(access(&ours), access(&other));
}

#[test]
fn an_input_is_spared_under_every_name() {
    let (folder, file) = old_file(0o644);
    let at = |name: &str| folder.path().join(name);
    symlink("file", at("soft")).unwrap();
    symlink("file/", at("slashed")).unwrap();
    symlink(".", at("here")).unwrap();
    fs::hard_link(&file, at("hard")).unwrap();
    for name in "file soft hard here/file file/ file/. slashed absent/../file".split(' ') {
        assert!(write_new(&at(name), &[at("soft")]).is_err(), "{name}");
    }
    assert_eq!(fs::read(&file).unwrap(), b"old");
    assert_eq!(entries(&folder).len(), 5);
}

#[test]
fn a_link_and_a_pipe_stay_what_they_are() {
    let (folder, file) = old_file(0o644);
    let [link, pipe] = ["link", "pipe"].map(|name| folder.path().join(name));
    symlink("file", &link).unwrap();
    write_new(&link, &[]).unwrap();
    assert!(link.is_symlink() && fs::read(&file).unwrap() == b"new");

    assert!(
        Command::new("mkfifo")
            .arg(&pipe)
            .status()
            .unwrap()
            .success()
    );
    std::thread::scope(|scope| {
        scope.spawn(|| write_new(&pipe, &[]).unwrap());
        assert_eq!(fs::read(&pipe).unwrap(), b"new");
    });
    assert!(pipe.metadata().unwrap().file_type().is_fifo());
}

#[test]
fn a_failure_leaves_no_hidden_file() {
    let (folder, file) = old_file(0o644);
    let failed = save(&file, &[], |_| Err(io::Error::other("stopped")));
    assert!(failed.is_err() && fs::read(&file).unwrap() == b"old");
    // A file cannot be renamed onto a directory.
    let swap = |_: &mut _| fs::remove_file(&file).and_then(|()| fs::create_dir(&file));
    assert!(save(&file, &[], swap).is_err());
    assert_eq!(entries(&folder), [file]);
}
