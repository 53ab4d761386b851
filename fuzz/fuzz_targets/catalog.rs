#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| simulation::untrusted::catalog(bytes));
