//! Embeds prelude/: the files of order.txt in their order, and every file under modules/ and
//! versions/. Packs the built-in library too.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

#[cfg(feature = "builtin-library")]
#[path = "build/library.rs"]
mod library;
#[path = "src/link/listing.rs"]
mod listing;
#[path = "build/outline.rs"]
mod outline;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=prelude");
    let folder = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("prelude");
    let source = [
        table("LINKED", &folder, &listing::linked_files(&folder)?)?,
        table("MODULES", &folder, &listing::files_under(&folder, "modules")?)?,
        table("VERSIONS", &folder, &listing::files_under(&folder, "versions")?)?,
    ];
    let output = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(output.join("prelude.rs"), source.concat())?;
    #[cfg(feature = "builtin-library")]
    library::pack(&output)?;
    Ok(())
}

/// A static list of the files, which have these paths within prelude/.
fn table(name: &str, folder: &Path, files: &[String]) -> io::Result<String> {
    let mut table = format!("static {name}: &[Lasting] = &[\n");
    for file in files {
        let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/prelude/", {file:?})"#);
        let outline = match file.ends_with(".lpi") {
            true => outline::outline(&fs::read(folder.join(file))?),
            false => Vec::new(),
        };
        table += &format!(
            "    Lasting {{ file: {file:?}, text: include_str!({path}), outline: &{outline:?} }},\n"
        );
    }
    Ok(table + "];\n")
}
