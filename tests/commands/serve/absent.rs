//! `lpy serve`, in a build without the feature `serve`.

use crate::lpy;

#[test]
fn it_says_why_there_is_no_playground() {
    lpy(&["serve", "--no-open", "--port", "0"]).fails(2, "built without the cargo feature `serve`");
}
