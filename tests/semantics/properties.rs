//! What holds of every term.

use lpy::delta::engine::Engine;
use lpy::reference::{Rule, substitute};
use lpy::syntax::{Format, Kind, Literal, Name, Term, build, print, print_line};
use proptest::prelude::*;

use crate::terms::{expression, program, seeded};
use crate::{reduce, start, term};

const FUEL: usize = 3000;

/// The parts of a form that E may enter, written here apart from the engine.
fn operands(form: &Term) -> Vec<&Term> {
    let mut parts = Vec::new();
    form.kind().each_child(|part| parts.push(part));
    match form.kind() {
        Kind::While(..) | Kind::Delete(_) | Kind::ObjVal(_) => vec![],
        Kind::Let { bound, .. } if *bound.kind() == Kind::Undefined => vec![],
        Kind::Assign(_, value) => vec![value],
        Kind::If(..) | Kind::Seq(..) | Kind::Let { .. } | Kind::Loop(..) | Kind::Object(..) => {
            vec![parts[0]]
        }
        Kind::TryExcept { .. }
        | Kind::TryFinally(..)
        | Kind::Module(..)
        | Kind::WithGlobals(..) => vec![parts[0]],
        _ => parts,
    }
}

/// The redex of a term, by a search from its root.
fn literal_redex(root: &Term) -> Option<&Term> {
    let mut path = vec![Some(root).filter(|root| !root.is_value())?];
    while let Some(next) = operands(path[path.len() - 1]).into_iter().find(|part| !part.is_value())
    {
        path.push(next);
    }
    let innermost = path.pop()?;
    let nearest = |stops: fn(&Kind) -> bool| path.iter().rfind(|form| stops(form.kind())).copied();
    use Kind::{Frame, Loop, Running, TryExcept, TryFinally};
    Some(match innermost.kind() {
        Kind::Err(_) if path.is_empty() => return None,
        Kind::Raise(_) => {
            nearest(|at| matches!(at, TryExcept { .. } | TryFinally(..))).unwrap_or(root)
        }
        Kind::Return(_) => nearest(|at| matches!(at, Frame(_) | TryFinally(..))).unwrap_or(root),
        Kind::Suspend(_) => nearest(|at| matches!(at, Running(..))).unwrap_or(innermost),
        Kind::Break | Kind::Continue => {
            nearest(|at| matches!(at, Loop(..) | TryFinally(..) | Frame(_)))
                .filter(|stop| !matches!(stop.kind(), Frame(_)))
                .unwrap_or(innermost)
        }
        _ => innermost,
    })
}

/// `term` with `new` in place of the very subterm `old`, which is in an evaluation position.
fn plug(term: &Term, old: &Term, new: &Term) -> Term {
    if std::ptr::eq(term, old) {
        return new.clone();
    }
    Term::new(term.kind().map_children(|part| plug(part, old, new)))
}

/// Whether `whole` is `context` with anything in place of the symbol `'hole`.
fn fills(context: &Term, whole: &Term) -> bool {
    let (mut holed, mut parts) = (Vec::new(), Vec::new());
    context.kind().each_child(|part| holed.push(part));
    whole.kind().each_child(|part| parts.push(part));
    let shape = |term: &Term| term.kind().map_children(|_| build::none());
    *context == build::sym("hole")
        || shape(context) == shape(whole) && holed.iter().zip(parts).all(|(a, b)| fills(a, b))
}

fn open_term(text: &str) -> Term {
    let Kind::Fun(fun) = term(&format!("(lambda (x y z) {text})")).kind().clone() else { panic!() };
    fun.function.body().clone()
}

fn literal() -> impl Strategy<Value = Literal> {
    prop_oneof![
        any::<i128>().prop_map(|number| Literal::integer(number.into())),
        any::<u64>().prop_map(|bits| Literal::Float(f64::from_bits(bits))),
        (prop::num::f64::ANY, prop::num::f64::ANY).prop_map(|(a, b)| Literal::Complex(a, b)),
        prop::collection::vec(prop_oneof![0..0x100u32, 0xD700..0xE100u32, 0..0x11_0000u32], 0..6)
            .prop_map(|points| Literal::string(&points)),
        any::<Vec<u8>>().prop_map(|bytes| Literal::Bytes(bytes.into())),
        "[ -~]{0,4}".prop_map(|text| Literal::Sym(text.as_str().into())),
    ]
}

fn reads_back(original: &Term) -> Result<(), TestCaseError> {
    for format in [Format::Short, Format::Explicit] {
        prop_assert_eq!(&term(&print(original, format)), original);
        prop_assert_eq!(&term(&print_line(original, format)), original);
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn determinism(text in program()) {
        prop_assert_eq!(reduce(start(&text), FUEL), reduce(start(&text), FUEL));
    }

    #[test]
    fn collecting_changes_nothing(text in program()) {
        let mut collecting = start(&text);
        collecting.store().pace.always = true;
        prop_assert_eq!(reduce(collecting, FUEL), reduce(start(&text), FUEL));
    }

    #[test]
    fn progress(text in program()) {
        let mut engine = start(&text);
        let stopped = (0..FUEL).any(|_| engine.step().is_err());
        let last = engine.term();
        prop_assert!(!stopped || last.is_value() || matches!(last.kind(), Kind::Err(_)), "{last}");
    }

    #[test]
    fn the_stack_agrees_with_decomposing_and_plugging(text in program()) {
        let mut engine = start(&text);
        for _ in 0..400 {
            let redex = engine.redex().ok();
            let before = engine.term();
            let found = literal_redex(&before);
            // Only a mark says where a switch point is.
            let rule = engine.step();
            if rule == Ok(Rule::Preempt) {
                continue;
            }
            prop_assert_eq!(found, redex.as_ref());
            let Some(found) = found else { break };
            if matches!(rule, Ok(Rule::Switch | Rule::SwitchStart)) {
                continue;
            }
            let context = plug(&before, found, &build::sym("hole"));
            prop_assert!(fills(&context, &engine.term()), "{context}\n{}", engine.term());
        }
    }

    #[test]
    fn substitution_replaces_exactly_the_free_occurrences(text in expression()) {
        let (open, x, y) = (open_term(&text), Name::new("x"), Name::new("y"));
        let closed = substitute(&open, &[(x, 1)]);
        let mut others = open.free_variables();
        prop_assert_eq!(closed == open, !others.contains(&x));
        others.retain(|name| *name != x);
        prop_assert_eq!(closed.free_variables(), others);
        prop_assert_eq!(&substitute(&closed, &[(x, 2)]), &closed);
        let both = substitute(&open, &[(y, 2), (x, 1)]).to_string();
        prop_assert_eq!(substitute(&closed, &[(y, 2)]).to_string(), both);
    }

    #[test]
    fn a_printed_program_reads_back(text in program(), open in expression()) {
        reads_back(&term(&text))?;
        reads_back(&open_term(&open))?;
    }

    #[test]
    fn a_printed_literal_or_name_reads_back(literal in literal(), name in "[ -~]{0,3}") {
        let uses = [build::literal(literal), build::local(name.as_str()), build::global(name.as_str())];
        reads_back(&build::let_(name.as_str(), uses[2].clone(), build::app(uses[1].clone(), uses)))?;
    }

    #[test]
    fn damaged_text_is_read_or_refused(text in program(), at in any::<prop::sample::Index>(), junk in "[ -~é]{0,2}") {
        let at = at.index(text.len());
        let damaged = format!("{}{junk}{}", &text[..at], &text[at + 1..]);
        if let Err(error) = lpy::syntax::read(&damaged, "test.lpi") {
            prop_assert!((1..=damaged.lines().count() + 1).contains(&error.line));
        }
    }
}
