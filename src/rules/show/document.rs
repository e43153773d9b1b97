//! A definition as a LaTeX document, in the order of its items.

use std::rc::Rc;

use super::Printer;
use super::latex::{escaped, metavariable, name, typeset};
use super::pieces::{Piece, plain};
use crate::rules::definition::{
    Claim, Member, Notation, Reading, Rule, Shape, Text, UNNAMED_STATE,
};
use crate::rules::error::{Position, Result};
use crate::rules::form::Grouping;
use crate::rules::grammar::Alternative;
use crate::rules::language::Language;
use crate::rules::python::Python;
use crate::rules::terms::{Entry, FormId, Term};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath,amssymb,graphicx}
\usepackage[margin=2cm]{geometry}
\setlength{\parindent}{0pt}
\frenchspacing
\newsavebox{\rulebox}
% \inference{name}{premises}{conclusion}, made smaller if it is wider than the page
\newcommand{\inference}[3]{%
  \sbox{\rulebox}{$\dfrac{\begin{tabular}[b]{@{}c@{}}#2\end{tabular}}{\mbox{#3}}$%
    \,{\small\textsc{#1}}}%
  \ifdim\wd\rulebox>\linewidth\resizebox{\linewidth}{!}{\usebox{\rulebox}}\else\usebox{\rulebox}\fi
  \hskip 2em plus 1fil\relax}
\newenvironment{inferences}{\begin{center}\lineskip=2.5ex\lineskiplimit=2.5ex}{\end{center}}
\newcommand{\hanging}[2]{\par{\raggedright\hangindent=#1\leavevmode#2\par}\smallskip}
% \whole{text} is not broken across lines, unless it is long
\newcommand{\whole}[1]{\sbox{\rulebox}{#1}%
  \ifdim\wd\rulebox>0.65\linewidth#1\else\usebox{\rulebox}\fi}
% \production{name}{alternatives}
\newcommand{\production}[2]{\hanging{6em}{\makebox[6em][r]{#1 $::=$\ \ }#2}}
% \reduction{name}{redex}{contractum}{conditions}
\newcommand{\reduction}[4]{\hanging{13em}{\makebox[11em][l]{\small\textsc{#1}}%
  \mbox{}#2 $\longrightarrow$ #3#4}}
\newcommand{\where}{\hfil\break\textit{where} }
\newcommand{\remark}[1]{\textrm{\footnotesize(#1)}}
\newcommand{\heading}[1]{\par\medskip{\raggedright\textbf{#1}\par}\nopagebreak\smallskip}
\newcommand{\code}[1]{{\small\ttfamily#1}}
\begin{document}
";

/// About how many characters of premises stand side by side.
const ROW: usize = 70;

#[derive(Default)]
pub struct Document {
    body: String,
    /// Whether the last item was an inference rule, beside which the next may stand.
    is_in_inferences: bool,
}

fn printer(python: &mut Python, position: Position) -> Printer<'_> {
    Printer { python, proofs: &[], failures: &[], position }
}

fn pattern(term: Term, printer: &mut Printer) -> Result<String> {
    let mut pieces = Vec::new();
    printer.put(term, 0, &mut pieces)?;
    Ok(typeset(&pieces))
}

impl Document {
    pub fn finish(mut self) -> String {
        self.line(r"\mbox{}");
        format!("{PREAMBLE}{}\\end{{document}}\n", self.body)
    }

    fn line(&mut self, line: &str) {
        if std::mem::take(&mut self.is_in_inferences) {
            self.body += "\\end{inferences}\n";
        }
        self.body.extend([line, "\n"]);
    }

    pub fn heading(&mut self, text: &str) {
        self.line(&format!(r"\heading{{{text}}}"));
    }

    /// A heading that ends in a pattern.
    pub fn statement(&mut self, text: &str, term: Term, python: &mut Python) -> Result<()> {
        let term = pattern(term, &mut printer(python, Position::START))?;
        self.heading(&format!(r"{text} \normalfont {term}"));
        Ok(())
    }

    pub fn python(&mut self, block: &Text) {
        self.line(&format!(
            r"\hanging{{0pt}}{{{}}}",
            code(block).trim_start_matches(r"\hfil\break")
        ));
    }

    pub fn predicate(
        &mut self,
        head: &Claim<Term>,
        block: &Text,
        python: &mut Python,
    ) -> Result<()> {
        let head = typeset(&printer(python, block.position).pieces_of(head)?);
        self.line(&format!(r"\hanging{{2em}}{{{head}\quad{}}}", code(block)));
        Ok(())
    }

    /// `added` has an alternative for each reading but `...`.
    pub fn syntax(
        &mut self,
        (name, readings): (&Text, &[Reading]),
        added: &[Alternative],
        python: &mut Python,
    ) -> Result<()> {
        let (mut added, mut shown) = (added.iter(), Vec::new());
        let printer = &mut printer(python, name.position);
        for reading in readings {
            let alternative = if let Reading::Earlier = reading { None } else { added.next() };
            shown.push(match (reading, alternative) {
                (Reading::Block(block), _) => code(block),
                (Reading::Regex(regex), _) => format!(r"\texttt{{/{}/}}", escaped(&regex.text)),
                (Reading::Named(other), _) => metavariable(&other.text),
                (_, Some(Alternative::Syntax(other))) => {
                    metavariable(printer.python.terms.name(*other))
                }
                (Reading::Notation(it), Some(Alternative::Form(form))) => {
                    notation(it, *form, printer)
                }
                (Reading::Notation(it), Some(Alternative::Abbreviation(form, meaning))) => {
                    let meaning = pattern(*meaning, printer)?;
                    format!(r"{} $\equiv$ {meaning}", notation(it, *form, printer))
                }
                _ => r"\ldots".into(),
            });
        }
        self.production(name, &shown);
        Ok(())
    }

    pub fn set(
        &mut self,
        (set, members): (&Text, &[Member]),
        language: &Language,
        python: &mut Python,
    ) -> Result<()> {
        let mut shown = Vec::new();
        for member in members {
            shown.push(match member {
                Member::Pattern(it) => {
                    let term = language.pattern(it, set.position, python)?;
                    pattern(term, &mut printer(python, set.position))?
                }
                Member::Except(whole, words) => {
                    let word = |word: &Text| format!(r"\texttt{{{}}}", escaped(&word.text));
                    let words = words.iter().map(word).collect::<Vec<_>>().join(", ");
                    format!("{} except {words}", metavariable(&whole.text))
                }
                Member::Earlier => r"\ldots".into(),
            });
        }
        self.production(set, &shown);
        Ok(())
    }

    fn production(&mut self, name: &Text, alternatives: &[String]) {
        let all: Vec<_> = alternatives.iter().map(|it| whole(it)).collect();
        let (name, all) = (metavariable(&name.text), all.join("\n  $\\mid$~"));
        self.line(&format!(r"\production{{{name}}}{{{all}}}"));
    }

    /// The rules of one item.
    pub fn rules(&mut self, rules: &[Rc<Rule<Term>>], python: &mut Python) -> Result<()> {
        for (index, rule) in rules.iter().enumerate() {
            let printer = &mut printer(python, rule.conclusion.position);
            let premises = rule.premises.iter().map(|premise| printer.pieces_of(&premise.claim));
            let premises = premises.collect::<Result<Vec<_>>>()?;
            let conclusion = &rule.conclusion.claim;
            let conditions = premises.iter().map(|it| whole(&typeset(it))).collect::<Vec<_>>();
            let conditions = conditions.join(r" \textit{and}~");
            match rule.shape {
                Shape::Inference => {
                    self.inference(rule, &premises, &printer.pieces_of(conclusion)?)
                }
                Shape::Clause => {
                    let head = typeset(&printer.pieces_of(conclusion)?);
                    let link = if premises.is_empty() { "" } else { r"\quad\textit{where}~" };
                    self.line(&format!(r"\hanging{{2em}}{{{head}{link}{conditions}}}"));
                }
                Shape::Reduction { has_context } => {
                    if index == 0 {
                        self.reductions(conclusion, has_context, printer)?;
                    }
                    let mut side = |term: Term| match &printer.python.terms[term] {
                        Entry::Operation(_, parts) if has_context => pattern(parts[1], printer),
                        _ => pattern(term, printer),
                    };
                    let (from, to) = (side(conclusion.inputs[0])?, side(conclusion.outputs[0])?);
                    let link = if premises.is_empty() { "" } else { r"\where " };
                    let name = name(&rule.name);
                    self.line(&format!(
                        r"\reduction{{{name}}}{{{from}}}{{{to}}}{{{link}{conditions}}}"
                    ));
                }
            }
        }
        if rules.last().is_some_and(|rule| matches!(rule.shape, Shape::Reduction { .. })) {
            self.line(r"\medskip");
        }
        Ok(())
    }

    /// The heading of a `reduce`, from the conclusion of its first rule.
    fn reductions(
        &mut self,
        first: &Claim<Term>,
        has_context: bool,
        printer: &mut Printer,
    ) -> Result<()> {
        let (whole, state) = (first.inputs[0], first.inputs[1]);
        let mut heading = match has_context {
            true => format!(
                "Reductions in {}",
                pattern(printer.python.terms[whole].parts()[0], printer)?
            ),
            false => "Reductions of the whole term".into(),
        };
        if printer.python.terms.name(state) != UNNAMED_STATE {
            heading += &format!(r", in the state \normalfont {}", pattern(state, printer)?);
        }
        self.heading(&heading);
        Ok(())
    }

    fn inference(&mut self, rule: &Rule<Term>, premises: &[Vec<Piece>], conclusion: &[Piece]) {
        let (mut rows, mut width) = (String::new(), 0);
        for premise in premises {
            let length = plain(premise).chars().count() + 4;
            if width > 0 && width + length > ROW {
                (rows, width) = (rows + "\\\\{}\n  ", 0);
            } else if width > 0 {
                rows += r"\qquad ";
            }
            rows += &typeset(premise);
            width += length;
        }
        if !std::mem::replace(&mut self.is_in_inferences, true) {
            self.body += "\\begin{inferences}\n";
        }
        let (name, conclusion) = (name(&rule.name), typeset(conclusion));
        self.body += &format!("\\inference{{{name}}}{{{rows}}}{{{conclusion}}}%\n");
    }
}

/// A notation, with what the definition says of it.
fn notation(it: &Notation, form: FormId, printer: &Printer) -> String {
    let (terms, mut pieces) = (&printer.python.terms, Vec::new());
    let form = &terms.forms[form];
    for (index, piece) in form.pieces.iter().enumerate() {
        pieces.push(Piece::Literal(piece.clone()));
        let Some(hole) = form.holes.get(index) else { break };
        let variable = hole.variable.map_or("", |it| terms.name(it)).trim_end_matches('.');
        pieces.push(Piece::Metavariable(variable.into()));
        if let Some(separator) = &hole.separator {
            pieces.extend([Piece::Literal(separator.clone()), Piece::Sign("...", r"\,\ldots{}")]);
        }
    }
    let level = it.level.map(|(grouping, level)| match grouping {
        Grouping::Left => format!("left {level}"),
        Grouping::Right => format!("right {level}"),
        Grouping::Neither => format!("level {level}"),
    });
    let binds = it.binds.iter().map(|(binder, scope)| {
        format!("binds {} in {}", metavariable(&binder.text), metavariable(&scope.text))
    });
    let variable = it.is_variable.then(|| "a variable".into());
    let remarks = level.into_iter().chain(binds).chain(variable).collect::<Vec<_>>().join("; ");
    let remarks = if remarks.is_empty() { remarks } else { format!(r"~\remark{{{remarks}}}") };
    typeset(&pieces) + &remarks
}

fn whole(text: &str) -> String {
    if text.contains(r"\break") { text.into() } else { format!(r"\whole{{{text}}}") }
}

/// A block of Python. One of several lines begins on a new one.
fn code(block: &Text) -> String {
    let lines: Vec<&str> = block.text.lines().filter(|line| !line.trim().is_empty()).collect();
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin = lines.iter().map(|line| indent(line)).min().unwrap_or_default();
    let line = |line: &&str| {
        let spaces = "~".repeat(indent(line) - margin);
        let start = if lines.len() > 1 { r"\hfil\break" } else { "" };
        format!(r"{start}\code{{\mbox{{}}{spaces}{}}}", escaped(line.trim()))
    };
    lines.iter().map(line).collect::<Vec<_>>().join("%\n")
}
