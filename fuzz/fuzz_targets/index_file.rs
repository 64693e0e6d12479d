//! Start it from some small files of `rcsp index`. Their checksums are set right after each change.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    rcsp_fuzz::forged::index_file(&rcsp_fuzz::forged::sealed(bytes));
});
