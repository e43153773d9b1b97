//! Where the outer forms of a `.lpi` text end, so that lpy can pass over a function as it starts.

/// Definitions, and the members of classes and modules, are nested no deeper than this.
const DEPTH: usize = 2;

/// The places of the two parentheses of each outer form, in the order of the first.
pub fn outline(text: &[u8]) -> Vec<(usize, usize)> {
    let (mut forms, mut open) = (Vec::new(), Vec::new());
    let mut bytes = text.iter().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'(' => open.push(at),
            b')' => {
                forms.extend(open.pop().filter(|_| open.len() < DEPTH).map(|start| (start, at)))
            }
            b';' => drop(bytes.find(|(_, byte)| **byte == b'\n')),
            b'"' => {
                while let Some((_, b'\\')) = bytes.find(|(_, byte)| b"\"\\".contains(byte)) {
                    bytes.next();
                }
            }
            _ => {}
        }
    }
    forms.sort_unstable();
    forms
}
