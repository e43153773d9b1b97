//! Embeds prelude/: the files of order.txt in their order, and every file under modules/ and
//! versions/. The λπ is read now and packed, so that lpy need not read text as it starts.

use std::error::Error;
use std::fs;
use std::ops::Range;
use std::path::Path;

use crate::listing;
use crate::syntax::{Function, Term, build, packed, read_located};

type Built<T> = Result<T, Box<dyn Error>>;

/// Writes prelude.rs and prelude.packed, for src/link/embedded.rs.
pub fn embed(folder: &Path, output: &Path) -> Built<()> {
    let mut packages = Packages { folder, bytes: Vec::new() };
    let linked = listing::linked_files(folder)?;
    let functions = linked.iter().map(|file| packages.function(file).map(build::fun));
    let together = holding(functions.collect::<Built<_>>()?);
    let source = [
        format!(
            "const LINKED_PACKAGE: Range<usize> = {:?};\n",
            packages.add("the prelude", &together)
        ),
        table("LINKED", linked.iter().map(|file| entry(file, 0..0))),
        packages.table("MODULES", "modules")?,
        packages.table("VERSIONS", "versions")?,
    ];
    fs::write(output.join("prelude.rs"), source.concat())?;
    Ok(fs::write(output.join("prelude.packed"), packages.bytes)?)
}

struct Packages<'f> {
    folder: &'f Path,
    bytes: Vec<u8>,
}

impl Packages<'_> {
    /// The function that holds the forms of a file.
    fn function(&self, file: &str) -> Built<Function> {
        let text = fs::read_to_string(self.folder.join(file))?;
        let forms = read_located(&text, file).map_err(|error| error.to_string())?;
        Ok(holding(forms.into_iter().map(|(_, form)| form).collect()))
    }

    /// Where the function is packed. That is nowhere if it has a form that cannot be.
    fn add(&mut self, name: &str, function: &Function) -> Range<usize> {
        let start = self.bytes.len();
        match packed::pack(function) {
            Some(package) => self.bytes.extend(package),
            None => println!("cargo::warning={name} cannot be packed, and will load more slowly"),
        }
        start..self.bytes.len()
    }

    /// The table of the files under a part of the folder, each in a package of its own.
    fn table(&mut self, name: &str, part: &str) -> Built<String> {
        let mut entries = Vec::new();
        for file in listing::files_under(self.folder, part)? {
            let package = match file.ends_with(".lpi") {
                true => self.add(&file, &self.function(&file)?),
                false => 0..0,
            };
            entries.push(entry(&file, package));
        }
        Ok(table(name, entries))
    }
}

/// A function whose body is a list of these terms.
fn holding(terms: Vec<Term>) -> Function {
    Function::new(Vec::new(), None, None, build::list(terms))
}

fn entry(file: &str, package: Range<usize>) -> String {
    let path = format!(r#"concat!(env!("CARGO_MANIFEST_DIR"), "/prelude/", {file:?})"#);
    format!("    Entry {{ name: {file:?}, text: include_str!({path}), package: {package:?} }},\n")
}

fn table(name: &str, entries: impl IntoIterator<Item = String>) -> String {
    format!("static {name}: &[Entry] = &[\n{}];\n", String::from_iter(entries))
}
