//! The prelude as a text to be read: its definitions by name, and what `lpy prelude` asks of them.

mod check;
mod members;
mod outline;

use rustc_hash::FxHashMap;

use super::file::File;
use super::overlay::defined_name;
use super::prelude::{Prelude, PreludeError};
use crate::syntax::{Name, Term};
use outline::{Node, Outline};

/// One top-level form of a prelude file.
#[derive(Debug)]
pub struct Definition<'p> {
    /// The path of its file within the prelude.
    pub file: &'p str,
    /// The line that it starts on.
    pub line: usize,
    /// The name that it binds, or that it adds members to.
    pub name: Option<&'p str>,
    /// Its text, with the comment above it.
    pub text: &'p str,
    layer: Layer<'p>,
    term: Term,
}

/// Where a file lies. A definition in a later layer takes the place of one in an earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Layer<'p> {
    Linked,
    Module(&'p str),
    /// A version, and the module that it changes.
    ModuleChange(&'p str, &'p str),
    Version(&'p str),
    /// The user's.
    Edit,
}

/// A piece of a prelude file.
#[derive(Clone, Copy, Debug)]
pub struct Excerpt<'p> {
    /// The path of the file within the prelude.
    pub file: &'p str,
    /// The line of the form.
    pub line: usize,
    /// The form, with its indentation.
    pub text: &'p str,
}

/// One `by-shortcut` form.
#[derive(Debug)]
pub struct Shortcut<'p> {
    /// The function that it is in, as `%add` or `%str.format`.
    pub within: String,
    /// The form itself.
    pub place: Excerpt<'p>,
}

impl Prelude {
    /// Every top-level form that is in force, read in full. One that an overlay replaces is not.
    pub fn definitions(&self) -> Result<Vec<Definition<'_>>, PreludeError> {
        let mut all = self.every_definition()?;
        let mut latest: FxHashMap<Name, Layer> = FxHashMap::default();
        for form in all.iter().filter(|form| form.layer.is_overlay()) {
            if let Some(name) = defined_name(&form.term) {
                let layer = latest.entry(name).or_insert(form.layer);
                *layer = form.layer.max(*layer);
            }
        }
        all.retain(|form| {
            let latest = defined_name(&form.term).and_then(|name| latest.get(&name));
            latest.is_none_or(|layer| *layer == form.layer)
        });
        Ok(all)
    }

    /// The forms of each layer in turn, those that are replaced included.
    fn every_definition(&self) -> Result<Vec<Definition<'_>>, PreludeError> {
        let mut all = Vec::new();
        for file in self.notation_files() {
            let layer = if self.is_edit(file) { Layer::Edit } else { Layer::of(&file.name) };
            all.extend(definitions_in(file, layer)?);
        }
        all.sort_by_key(|form| form.layer);
        Ok(all)
    }

    /// Every shortcut that is declared in λπ.
    pub fn shortcuts(&self) -> Result<Vec<Shortcut<'_>>, PreludeError> {
        let mut shortcuts = Vec::new();
        for form in self.definitions()?.iter().filter(|form| form.text.contains("by-shortcut")) {
            let outline = Outline::of(form.text);
            for node in outline.nodes().filter(|node| node.head() == "by-shortcut") {
                let member = outline.nodes().find_map(|outer| {
                    members::name_of_member(outer).filter(|_| outer.contains(node))
                });
                let within = form.name.into_iter().chain(member).collect::<Vec<_>>().join(".");
                shortcuts.push(Shortcut { within, place: form.excerpt(node) });
            }
        }
        Ok(shortcuts)
    }
}

impl<'p> Layer<'p> {
    fn of(path: &'p str) -> Layer<'p> {
        let stem = |name: &'p str| name.split('.').next().unwrap_or(name);
        match path.split('/').collect::<Vec<_>>()[..] {
            ["modules", name, ..] | ["versions", _, "modules", name, ..] => {
                Layer::Module(stem(name))
            }
            ["versions", version, _] => Layer::Version(version),
            ["versions", version, module, ..] => Layer::ModuleChange(version, module),
            _ => Layer::Linked,
        }
    }

    fn is_overlay(self) -> bool {
        !matches!(self, Layer::Linked | Layer::Module(_))
    }
}

impl<'p> Definition<'p> {
    /// The whole form, with the comment above it.
    pub fn whole(&self) -> Excerpt<'p> {
        Excerpt { file: self.file, line: self.line, text: self.text }
    }

    /// A part of the form, found in an outline of its text.
    fn excerpt(&self, node: Node<'_, 'p>) -> Excerpt<'p> {
        let (bytes, text) = (node.bytes(), self.text);
        let comments = text.lines().take_while(|line| line.starts_with(';')).count();
        let line = self.line + text[..bytes.start].matches('\n').count() - comments;
        let start = text[..bytes.start].trim_end_matches(' ').len();
        Excerpt { file: self.file, line, text: &text[start..bytes.end] }
    }
}

fn definitions_in<'p>(
    file: &'p File,
    layer: Layer<'p>,
) -> Result<Vec<Definition<'p>>, PreludeError> {
    let forms = file.forms_in_text().map_err(PreludeError::Malformed)?;
    let (mut line, mut previous) = (1, 0..0);
    let definitions = forms.into_iter().map(|(bytes, term)| {
        line += file.text[previous.start..bytes.start].matches('\n').count();
        let before = &file.text[previous.end..bytes.start];
        let comment = before.rsplit_terminator('\n').take_while(|line| line.starts_with(';'));
        let start = bytes.start.saturating_sub(comment.map(|line| line.len() + 1).sum());
        let mut words =
            file.text[bytes.clone()].split([' ', '\n', '(', ')', '@']).filter(|w| !w.is_empty());
        let is_definer = matches!(words.next(), Some("define" | "class" | "extend" | "provide"));
        let name = words.next().filter(|_| is_definer);
        let text = file.text.get(start..bytes.end).unwrap_or(&file.text[bytes.clone()]);
        previous = bytes;
        Definition { file: &file.name, line, name, text, layer, term }
    });
    Ok(definitions.collect())
}
