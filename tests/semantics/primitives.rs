//! The declarations of δ.

use std::collections::HashSet;

use lpy::delta::{language, library};

#[test]
fn each_primitive_is_declared_once() {
    let mut names = HashSet::new();
    for primitive in language::GROUPS.iter().chain(library::GROUPS).flat_map(|group| group.1) {
        assert!(names.insert(primitive.name), "{} is declared twice", primitive.name);
    }
}
