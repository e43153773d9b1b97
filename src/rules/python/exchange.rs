//! Which of the prover's terms Python has, and the entries that tell each side of the other's.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::rules::terms::{Entry, Map, Term, Terms};
use crate::syntax::descend;

#[derive(Default)]
pub(super) struct Exchange {
    /// The term for each entry of Python's table.
    table: Vec<Term>,
    indices: FxHashMap<Term, usize>,
    unsent: Vec<Value>,
    forms_sent: usize,
}

impl Exchange {
    /// Python's index for a term, which it will have once [`Exchange::news`] has reached it.
    pub fn index(&mut self, term: Term, terms: &Terms) -> usize {
        if let Some(&index) = self.indices.get(&term) {
            return index;
        }
        let mut indices = |parts: &[Term]| -> Vec<usize> {
            parts.iter().map(|&part| descend(|| self.index(part, terms))).collect()
        };
        let entry = match &terms[term] {
            Entry::Integer(number) => json!(["integer", number.to_str_radix(16), []]),
            Entry::Text(text) => json!(["text", **text, []]),
            Entry::Node(form, parts) => json!(["node", form, indices(parts)]),
            Entry::Sequence(items) => json!(["sequence", null, indices(items)]),
            Entry::Map(map) => {
                let (keys, values): (Vec<_>, Vec<_>) = map.0.iter().copied().unzip();
                json!(["map", indices(&keys), indices(&values)])
            }
            Entry::Hole => json!(["variable", "□", []]),
            Entry::Variable(name, _) => json!(["variable", format!("${name}"), []]),
            _ => json!(["variable", format!("${term}"), []]),
        };
        self.unsent.push(entry);
        self.note(term)
    }

    fn note(&mut self, term: Term) -> usize {
        self.table.push(term);
        *self.indices.entry(term).or_insert(self.table.len() - 1)
    }

    pub fn term(&self, index: usize) -> Option<Term> {
        self.table.get(index).copied()
    }

    /// The forms and the entries that Python lacks.
    pub fn news(&mut self, terms: &Terms) -> (Value, Value) {
        let forms = terms.forms.iter().skip(self.forms_sent).map(|form| {
            let holes: Value =
                form.holes.iter().map(|it| json!([it.least, it.separator])).collect();
            json!([form.notation, form.level, form.pieces, holes])
        });
        self.forms_sent = terms.forms.len();
        (forms.collect(), std::mem::take(&mut self.unsent).into())
    }

    /// Takes in an entry of Python's, unless it is garbled.
    pub fn receive(&mut self, entry: &Value, terms: &mut Terms) -> Option<()> {
        let term = |index: &Value| self.term(usize::try_from(index.as_u64()?).ok()?);
        let all = |indices: &Value| indices.as_array()?.iter().map(term).collect::<Option<_>>();
        let entry = match entry[0].as_str()? {
            "integer" => Entry::Integer(BigInt::parse_bytes(entry[1].as_str()?.as_bytes(), 16)?),
            "text" => Entry::Text(entry[1].as_str()?.into()),
            "node" => {
                let form = usize::try_from(entry[1].as_u64()?).ok()?;
                let parts: std::rc::Rc<[Term]> = all(&entry[2])?;
                let fits = terms.forms.get_index(form)?.holes.len() == parts.len();
                fits.then_some(Entry::Node(form, parts))?
            }
            "sequence" => Entry::Sequence(all(&entry[1])?),
            "map" => {
                let pair = |pair: &Value| term(&pair[0]).zip(term(&pair[1]));
                Entry::Map(Map(entry[1].as_array()?.iter().map(pair).collect::<Option<_>>()?))
            }
            _ => Entry::Atom(self.table.len()),
        };
        self.note(terms.add(entry));
        Some(())
    }
}
