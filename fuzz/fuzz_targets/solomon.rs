#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    rcsp_fuzz::exercise::network(bytes, Some(rcsp_io::Format::Solomon));
});
