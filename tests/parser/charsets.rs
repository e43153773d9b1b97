//! The tables of character sets.

/// This fails if a release of encoding_rs changes a base. Write the tables again then.
#[test]
fn each_table_has_the_sum_of_cpythons() {
    let sums: Vec<_> = lpy::charsets::table::sums().collect();
    assert!(!sums.is_empty());
    for (name, written, found) in sums {
        assert_eq!(Some(found), written, "{name}");
    }
}
