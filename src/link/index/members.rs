//! Finding a method or a builtin function by its Python name.

use super::outline::{Node, Outline};
use super::{Definition, Excerpt};
use crate::link::{Prelude, PreludeError};

/// How many calls of helpers, such as `%define-text-methods`, a search follows.
const DEPTH: usize = 3;

impl Prelude {
    /// The text that defines `list.append`, `math.sqrt`, `collections.deque.pop` or `len`. A method
    /// that a class lacks is sought in its bases.
    pub fn member(&self, path: &str) -> Result<Vec<Excerpt<'_>>, PreludeError> {
        let forms = self.definitions()?;
        let (owner, name) = path.rsplit_once('.').unwrap_or(("builtins", path));
        let owner = if owner == "builtins" { Some("%builtins") } else { named(&forms, owner) };
        let mut owners = Vec::from_iter(owner);
        for next in 0.. {
            let Some(&owner) = owners.get(next) else { break };
            let found = Search { forms: &forms, owner, name }.run();
            if !found.is_empty() {
                return Ok(found);
            }
            let bases = bases_of(&forms, owner);
            owners.extend(Vec::from_iter(bases.into_iter().filter(|base| !owners.contains(base))));
        }
        Ok(Vec::new())
    }

    /// The `%` name of the builtin class or module that Python knows by this name.
    pub fn prelude_name(&self, python_name: &str) -> Result<Option<&str>, PreludeError> {
        Ok(named(&self.definitions()?, python_name))
    }
}

/// The class or module with a name. That of a class may be given without its module.
fn named<'p>(forms: &[Definition<'p>], wanted: &str) -> Option<&'p str> {
    let python_name = |form: &Definition<'p>| {
        let outline = Outline::of(form.text);
        let whole = outline.nodes().next()?;
        match (whole.head(), whole.part(2)?) {
            ("class", name) => name.string(),
            ("define", value) if value.head() == "%make-module" => value.part(1)?.string(),
            _ => None,
        }
    };
    let names = || forms.iter().filter_map(|form| python_name(form).zip(form.name));
    let last = |name: &str| name.rsplit('.').next() == wanted.rsplit('.').next();
    let found = names().find(|(name, _)| *name == wanted);
    found.or_else(|| names().find(|(name, _)| name.contains('.') && last(name))).map(|it| it.1)
}

fn bases_of<'p>(forms: &[Definition<'p>], class: &str) -> Vec<&'p str> {
    let bases = |form: &Definition<'p>| {
        let outline = Outline::of(form.text);
        let whole = outline.nodes().next().filter(|whole| whole.head() == "class")?;
        Some(whole.part(3)?.parts().map(Node::text).collect())
    };
    forms.iter().filter(|form| form.name == Some(class)).find_map(bases).unwrap_or_default()
}

/// The Python name that a member such as `(def (append self x) ...)` defines.
pub(super) fn name_of_member<'t>(node: Node<'_, 't>) -> Option<&'t str> {
    match node.head() {
        "def" | "classmethod" | "staticmethod" | "getter" | "setter" => Some(node.part(1)?.head()),
        "next" => Some("__next__"),
        "attribute" => Some(node.part(1)?.text()),
        _ => None,
    }
}

struct Search<'a, 'p> {
    forms: &'a [Definition<'p>],
    owner: &'a str,
    name: &'a str,
}

impl<'p> Search<'_, 'p> {
    /// The last form that defines the member, and those that have since added to it.
    fn run(&self) -> Vec<Excerpt<'p>> {
        let mut found = Vec::new();
        for form in self.forms.iter().filter(|form| form.text.contains(self.owner)) {
            let outline = Outline::of(form.text);
            let mentions = |text: &str| outline.nodes().any(|node| node.text() == text);
            if form.name.map_or(!mentions(self.owner), |name| name != self.owner) {
                continue;
            }
            let mut members = self.members_in(form, &outline);
            if form.name.is_none() && members.is_empty() {
                members = self.members_by_helpers(&outline, DEPTH);
                if !members.is_empty() {
                    members.insert(0, form.whole());
                    members.extend(self.functions_passed(&outline));
                } else if mentions(&format!("\"{}\"", self.name)) {
                    found.push(form.whole());
                }
            }
            if members.iter().any(|member| !member.text.trim_start().starts_with("(setter")) {
                found.clear();
            }
            found.extend(members);
        }
        found
    }

    /// The members with the name, of the owner or of a class that a variable holds.
    fn members_in(&self, form: &Definition<'p>, outline: &Outline<'p>) -> Vec<Excerpt<'p>> {
        let is_owner = |node: Node| node.text() == self.owner || !node.text().starts_with('%');
        let mut members = Vec::new();
        for node in outline.nodes().filter(|node| node.part(1).is_some_and(is_owner)) {
            match node.head() {
                "class" | "extend" | "provide" => members
                    .extend(node.parts().filter(|part| name_of_member(*part) == Some(self.name))),
                "%define-method" if node.part(2).and_then(Node::string) == Some(self.name) => {
                    members.push(node);
                }
                _ => {}
            }
        }
        members.into_iter().map(|node| form.excerpt(node)).collect()
    }

    /// The same in the functions that a form calls, as `(%define-text-methods %str)` does.
    fn members_by_helpers(&self, caller: &Outline<'p>, depth: usize) -> Vec<Excerpt<'p>> {
        let takes_class = |call: &Node| {
            call.head().starts_with('%')
                && call.parts().skip(1).any(|part| [self.owner, "class"].contains(&part.text()))
        };
        let search = |helper: &Definition<'p>| {
            let outline = Outline::of(helper.text);
            let members = self.members_in(helper, &outline);
            match depth.checked_sub(1).filter(|_| members.is_empty()) {
                Some(depth) => self.members_by_helpers(&outline, depth),
                None => members,
            }
        };
        let helpers = caller.nodes().filter(takes_class).filter_map(|it| self.function(it.head()));
        helpers.map(search).filter(|members| !members.is_empty()).last().unwrap_or_default()
    }

    /// The functions that a call passes on, as `(%define-lookup %object %object-lookup)` does.
    fn functions_passed(&self, call: &Outline<'p>) -> Vec<Excerpt<'p>> {
        let arguments = call.nodes().take(1).flat_map(|whole| whole.parts().skip(1));
        arguments.filter_map(|it| self.function(it.text())).map(Definition::whole).collect()
    }

    fn function(&self, name: &str) -> Option<&Definition<'p>> {
        let is_function = crate::link::overlay::defines_function;
        self.forms.iter().find(|form| form.name == Some(name) && is_function(&form.term))
    }
}
