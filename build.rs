//! Embeds prelude/: the files of order.txt in their order, and every file under modules/ and
//! versions/. Packs the built-in library too.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

#[cfg(feature = "builtin-library")]
#[path = "build/library.rs"]
mod library;
#[path = "src/link/listing.rs"]
mod listing;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=prelude");
    let folder = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("prelude");
    let source = [
        table("LINKED", &listing::linked_files(&folder)?),
        table("MODULES", &listing::files_under(&folder, "modules")?),
        table("VERSIONS", &listing::files_under(&folder, "versions")?),
    ];
    let output = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(output.join("prelude.rs"), source.concat())?;
    #[cfg(feature = "builtin-library")]
    library::pack(&output)?;
    Ok(())
}

/// A static list of each file's path within prelude/, and its text.
fn table(name: &str, files: &[String]) -> String {
    let row = |file: &String| {
        let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/prelude/", {file:?})"#);
        format!("    ({file:?}, include_str!({path})),\n")
    };
    format!(
        "static {name}: &[(&str, &str)] = &[\n{}];\n",
        files.iter().map(row).collect::<String>()
    )
}
