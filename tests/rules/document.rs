//! `--latex`

use crate::{example, rules};

#[test]
fn a_document_has_the_grammar_and_the_rules() {
    let document = rules(&example("stlc"), &["--latex"]).output();
    assert!(document.starts_with(r"\documentclass") && document.ends_with("\\end{document}\n"));
    for part in [
        r"\remark{binds ${x}$ in ${e}$}",
        r"\production{${E}$}{\whole{$\square$}",
        r"\heading{Reductions in ${E}$}",
        r"{${e}${[}${x}$ $:=$ ${v}$]}",
        r"\inference{Variable}{${\Gamma }$(${x}$) $=$ ${t}$}{${\Gamma }$ $\vdash$ ${x}$ $:$ ${t}$}",
    ] {
        assert!(document.contains(part), "{part} in {document}");
    }
    assert_eq!(document.matches(r"\inference{").count(), 7 + 1, "the preamble names it once");
}

#[test]
fn every_character_is_one_that_latex_knows() {
    let file = "syntax(e) `{$e}` | `%#&_~^\\` | `∀☃`  semantics(A_b) { --- <e_ü1', s> => s }";
    let document = rules(file, &["--latex"]).output();
    for part in [r"\symbol{37}\symbol{35}", r"$\forall$U+2603", r"{A\_b}", r"${e}_{\textit{ü}1}'$"]
    {
        assert!(document.contains(part), "{part} in {document}");
    }
}
