//! Embeds the prelude and the built-in library.

use std::env;
use std::error::Error;
use std::path::{Path, PathBuf};

#[cfg(feature = "builtin-library")]
#[path = "build/library.rs"]
mod library;
#[path = "src/link/listing.rs"]
mod listing;
#[path = "build/prelude.rs"]
mod prelude;
#[allow(dead_code, unused_imports)] // Only the reader and the packer are needed here.
#[path = "src/syntax/mod.rs"]
mod syntax;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=prelude");
    let output = PathBuf::from(env::var("OUT_DIR")?);
    prelude::embed(&Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("prelude"), &output)?;
    #[cfg(feature = "builtin-library")]
    library::pack(&output)?;
    Ok(())
}
