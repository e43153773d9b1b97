//! The names that Python's package `encodings` knows its codecs by.

/// Each line is a codec, and then its other names.
const ALIASES: &str = include_str!("data/aliases.txt");

/// The own name of the codec that a name is for, if there is such a codec.
pub fn codec_named(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let words = name.split(|it: char| !it.is_ascii_alphanumeric() && it != '.');
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    let spellings = [name.replace('.', "_"), name];
    let codec = ALIASES.lines().filter_map(|line| line.split_once(' ')).find(|(_, aliases)| {
        aliases.split(' ').any(|alias| spellings.iter().any(|spelling| spelling == alias))
    });
    codec.map_or(spellings[1].as_str(), |(codec, _)| codec).to_owned()
}
