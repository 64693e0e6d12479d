//! Names the files that are not text, by their first bytes.

/// The first bytes of a kind of file, and what to do with it.
const SIGNATURES: [(&[u8], &str); 11] = [
    (
        b"\xd0\xcf\x11\xe0",
        "an Excel workbook (xls); save the sheet as CSV",
    ),
    (b"\xfd7zXZ", "compressed with xz; decompress it first"),
    (
        b"\x28\xb5\x2f\xfd",
        "compressed with zstd; decompress it first",
    ),
    (
        b"\x04\x22\x4d\x18",
        "compressed with lz4; decompress it first",
    ),
    (b"\x1f\x8b", "compressed twice; decompress it first"),
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive; unpack it first"),
    (b"Rar!\x1a\x07", "a RAR archive; unpack it first"),
    (b"PAR1\x15", "in Parquet; save the table as CSV"),
    (b"\x93NUMPY", "a binary NumPy array; save it with savetxt"),
    (
        b"SQLite format 3\0",
        "an SQLite database or a GeoPackage; export the table as CSV",
    ),
    (b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
];

/// What a file with this start is, and what to do with it; `None` if it may be text.
pub(super) fn describe(start: &[u8]) -> Option<&'static str> {
    let has = |part: &[u8]| memchr::memmem::find(start, part).is_some();
    // A tar file starts with its first member's name, which can be anything.
    if matches!(start.get(257..263), Some(b"ustar\0" | b"ustar ")) && start[..257].contains(&0) {
        return Some("a tar archive; unpack it first");
    }
    if rcsp_store::is_index(start) {
        return Some("an rcsp index, which can only be the one file of a network");
    }
    match start {
        [b'P', b'K', 3, 4, ..] if has(b"xl/work") || has(b"xl/_rels") || has(b"xl/theme") => {
            Some("an Excel workbook (xlsx); save the sheet as CSV")
        }
        [b'P', b'K', 3, 4, ..] if has(b"opendocument.spreadsheet") => {
            Some("an OpenDocument workbook (ods); save the sheet as CSV")
        }
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', 7, 8, ..] => {
            Some("a zip archive; unpack it first, or if it is a workbook, save the sheet as CSV")
        }
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..]
        | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => {
            Some("compressed with bzip2; decompress it first")
        }
        _ => (SIGNATURES.iter())
            .find(|(signature, _)| start.starts_with(signature))
            .map(|(_, what)| *what),
    }
}
