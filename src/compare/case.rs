//! A program, with the input and the arguments that lie beside it.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::{self, Path, PathBuf};
use std::{fs, io};

use super::outcome::digest;
use super::{Error, unreadable};

pub struct Case {
    /// As the user named it.
    pub program: PathBuf,
    /// Its folder, with no link in the path, as a program that asks is told.
    pub folder: PathBuf,
    pub name: OsString,
    /// What `NAME.stdin` holds.
    pub input: Option<Vec<u8>>,
    /// The words of `NAME.args`.
    pub arguments: Vec<OsString>,
}

impl Case {
    pub fn of(program: &Path) -> Result<Case, Error> {
        let file = path::absolute(program).map_err(unreadable(program))?;
        let folder = file.parent().unwrap_or(&file).canonicalize().map_err(unreadable(program))?;
        Ok(Case {
            program: program.into(),
            folder,
            name: file.file_name().unwrap_or_default().into(),
            input: read_if_present(&program.with_extension("stdin"))?,
            arguments: arguments_in(&program.with_extension("args"))?,
        })
    }

    /// A digest of the source, the input and the arguments. A checkout that changes the ends of
    /// lines does not change it.
    pub fn fingerprint(&self) -> Result<String, Error> {
        let source = read_if_present(&self.program)?.unwrap_or_default();
        let texts = [source, self.input.clone().unwrap_or_default()];
        let texts = texts.map(|text| text.into_iter().filter(|byte| *byte != b'\r').collect());
        let arguments = self.arguments.iter().map(|word| word.as_encoded_bytes().to_vec());
        let digests: String = texts.into_iter().chain(arguments).map(|it| digest(&it)).collect();
        Ok(digest(digests.as_bytes()))
    }
}

/// The content of a file. If it starts with a byte-order mark it is text, and is given as UTF-8.
pub fn read_if_present(file: &Path) -> Result<Option<Vec<u8>>, Error> {
    let bytes = match fs::read(file) {
        Err(error) if error.kind() == io::ErrorKind::NotFound && !file.is_symlink() => {
            return Ok(None);
        }
        read => read.map_err(|error| Error::Unfit(unreadable(file)(error).to_string()))?,
    };
    Ok(Some(marked_text(&bytes).map_or(bytes, String::into_bytes)))
}

fn marked_text(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = encoding_rs::Encoding::for_bom(bytes)?;
    Some(encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?.into())
}

/// Words as a shell splits them, on any number of lines.
fn arguments_in(file: &Path) -> Result<Vec<OsString>, Error> {
    let unfit = |why: &str| Error::Unfit(format!("{} {why}", file.display()));
    let text = String::from_utf8(read_if_present(file)?.unwrap_or_default()).ok();
    let text = text.filter(|text| !text.contains('\0'));
    let text = text.ok_or_else(|| unfit("is not UTF-8 text; save it as that"))?;
    let words = shlex::split(&text.replace("\r\n", "\n").replace('\r', "\n"));
    let words = words.ok_or_else(|| unfit("has an unclosed quotation, or ends in a backslash"))?;
    Ok(words.into_iter().map(|word| OsString::from_vec(word.into_bytes())).collect())
}
