//! Text and metavariables as LaTeX that needs no more than pdfLaTeX has by itself.

use super::pieces::Piece;

/// Characters, and after each the name of its command in mathematics.
const SYMBOLS: &str = "α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta \
    θ theta ι iota κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon \
    φ varphi ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma \
    Υ Upsilon Φ Phi Ψ Psi Ω Omega ℓ ell ∀ forall ∃ exists → to ← leftarrow ⇒ Rightarrow ↦ mapsto \
    ⊸ multimap ⇓ Downarrow × times ÷ div · cdot ∘ circ • bullet ⊗ otimes ⊕ oplus ¬ neg ∧ wedge \
    ∨ vee ∩ cap ∪ cup ∈ in ∅ emptyset ⊆ subseteq ≤ leq ≥ geq ≠ neq ≡ equiv ⊤ top ⊥ bot ⊢ vdash \
    ⟨ langle ⟩ rangle □ square ∞ infty ★ star … ldots ′ prime ∥ parallel";

fn symbol(character: char) -> Option<&'static str> {
    let mut words = SYMBOLS.split_whitespace();
    words.find(|word| word.starts_with(character))?;
    words.next()
}

/// Text, for a typewriter font.
pub fn escaped(text: &str) -> String {
    let escape = |character| match character {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
            format!(r"\symbol{{{}}}", u32::from(character))
        }
        '\n' | '\t' => " ".into(),
        ' '..='~' => character.to_string(),
        '₀'..='₉' => format!("$_{}$", u32::from(character) - u32::from('₀')),
        _ => match symbol(character) {
            Some(command) => format!(r"$\{command}$"),
            None if ('À'..='ÿ').contains(&character) && !"ÐÞðþ".contains(character) => {
                character.to_string()
            }
            None => format!("U+{:04X}", u32::from(character)),
        },
    };
    text.chars().map(escape).collect()
}

/// The name of a rule or of a predicate, for any font.
pub fn name(text: &str) -> String {
    text.split('_').map(escaped).collect::<Vec<_>>().join(r"\_")
}

/// `e1'...` has a subscript, a prime and dots. `G` is Γ.
pub fn metavariable(whole: &str) -> String {
    let undotted = whole.trim_end_matches('.');
    let unprimed = undotted.trim_end_matches('\'');
    let (stem, index) = unprimed
        .split_once('_')
        .unwrap_or_else(|| unprimed.split_at(unprimed.trim_end_matches(char::is_numeric).len()));
    let stem = if stem == "G" { "Γ" } else { stem };
    let italic = |text: &str| {
        let letter = |character| match character {
            '₀'..='₉' => (u32::from(character) - u32::from('₀')).to_string(),
            '0'..='9' | 'a'..='z' | 'A'..='Z' => character.to_string(),
            _ => symbol(character).map_or_else(
                || format!(r"\textit{{{}}}", name(&character.to_string())),
                |command| format!(r"\{command} "),
            ),
        };
        let letters: String = text.chars().map(letter).collect();
        let is_word = text.chars().filter(char::is_ascii_alphabetic).count() > 1;
        if is_word { format!(r"\mathit{{{letters}}}") } else { letters }
    };
    let subscript =
        if index.is_empty() { String::new() } else { format!("_{{{}}}", italic(index)) };
    let dots = if undotted == whole { "" } else { r"\ldots" };
    format!("${{{}}}{subscript}{}{dots}$", italic(stem), &undotted[unprimed.len()..])
}

/// Pieces, as text in which lines may break.
pub fn typeset(pieces: &[Piece]) -> String {
    let are_literal =
        |a: &Piece, b: &Piece| matches!((a, b), (Piece::Literal(_), Piece::Literal(_)));
    let set = |run: &[Piece]| match &run[0] {
        Piece::Literal(_) => match super::pieces::plain(run) {
            text if text.is_empty() => text,
            text => format!(r"\texttt{{{}}}", escaped(&text)),
        },
        Piece::Metavariable(variable) => metavariable(variable),
        Piece::Predicate(predicate) => format!(r"\textsf{{{}}}", name(predicate)),
        Piece::Sign(_, sign) => (*sign).into(),
    };
    pieces.chunk_by(are_literal).map(set).collect()
}
