//! A static analysis: finds the closures that are made in a loop and capture a variable which the
//! loop assigns. All of them will see its last value.
//!
//! Python has `for`, `while` and four kinds of comprehension, and many ways to bind a name. λπ has
//! one `while` and one `assign`.
//!
//!     cargo run --example late_binding examples/closures.py

use std::collections::BTreeSet;
use std::error::Error;

use lpy::{Form, Term};

/// The local variables that a term assigns, other than those that it binds itself.
fn assigned(term: &Term) -> BTreeSet<String> {
    let free = term.free_variables();
    let assignments = term.walk().filter(|part| part.form() == Form::Assign);
    let targets = assignments.filter_map(|assignment| assignment.parts().into_iter().next());
    let names = targets.filter(|id| !id.is_global()).filter_map(|id| id.name().map(String::from));
    names.filter(|name| free.contains(&name.as_str())).collect()
}

/// The line of each such closure, and the variable.
fn late_bindings(program: &Term) -> BTreeSet<(u32, String)> {
    let mut found = BTreeSet::new();
    for repeated in program.walk().filter(|term| term.form() == Form::While) {
        let changing = assigned(&repeated);
        for closure in repeated.walk().filter(|term| term.form() == Form::Fun) {
            let line = closure.span().map_or(0, |span| span.line);
            let captured = closure.free_variables().into_iter().map(String::from);
            found.extend(captured.filter(|name| changing.contains(name)).map(|name| (line, name)));
        }
    }
    found
}

fn main() -> Result<(), Box<dyn Error>> {
    let file = std::env::args().nth(1).ok_or("usage: late_binding FILE.py")?;
    let program = Term::desugar(&std::fs::read_to_string(&file)?, &file)?;
    for (line, name) in late_bindings(&program) {
        println!("{file}:{line}: this closure captures {name}, which its loop changes");
    }
    Ok(())
}

#[test]
fn finds_a_captured_loop_variable_but_not_a_copied_one() {
    let python = "[lambda i=i: i for i in xs]\n[lambda: j for j in xs]\n";
    let found = late_bindings(&Term::desugar(python, "test.py").unwrap());
    assert_eq!(found, BTreeSet::from([(2, "j".to_owned())]));
}
