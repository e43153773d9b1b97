//! Prints what encoding_rs makes of each code of the web's tables: a name, a code, and code points.

use std::io::{BufWriter, Write};

fn main() -> std::io::Result<()> {
    let mut out = BufWriter::new(std::io::stdout().lock());
    for name in ["GBK", "Big5", "EUC-JP", "Shift_JIS", "EUC-KR"] {
        let encoding = encoding_rs::Encoding::for_label(name.as_bytes()).expect("a label");
        for code in (0x8000..=0xFFFF_u32).chain(0x8F_A1A1..=0x8F_FEFE) {
            let bytes = &code.to_be_bytes()[code.leading_zeros() as usize / 8..];
            if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) {
                let points: Vec<_> = text.chars().map(|it| format!("{:X}", it as u32)).collect();
                writeln!(out, "{name} {code:X} {}", points.join(" "))?;
            }
        }
    }
    Ok(())
}
