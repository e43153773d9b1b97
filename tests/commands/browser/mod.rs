//! Runs the scripts of this folder, which drive Chromium. They need `node` and `chromium`.

use std::path::Path;
use std::time::Duration;

use assert_cmd::Command;

use crate::{Folder, outcome};

/// Runs a script in `folder`, and fails if any of its tests does.
pub fn drive(script: &str, folder: &Folder, arguments: &[&str]) {
    let scripts = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/commands/browser");
    let mut node = Command::new("node");
    node.arg(scripts.join(script)).args(arguments).current_dir(folder.0.path());
    outcome(node.timeout(Duration::from_secs(600))).output();
}
