//! What the fuzz targets ask of every term. See docs/differential.md.

use lpy::syntax::{Format, Term, print, print_json, print_line, read};

/// Panics unless the term can be printed in every way, and reading its text gives it back.
pub fn assert_reads_back(term: &Term) {
    for text in [print(term, Format::Short), print_line(term, Format::Explicit)] {
        match read(&text, "printed.lpi") {
            Ok(again) => assert!(again == *term, "{text}\nreads back as\n{again}"),
            Err(error) => panic!("{text}\ndoes not read back: {error}"),
        }
    }
    print_json(term, "3.11");
}
