//! The `.lpi` reader refuses a text, or gives a term that reads back.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    match lpy::syntax::read(text, "input.lpi") {
        Ok(term) => lpy_fuzz::assert_reads_back(&term),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
