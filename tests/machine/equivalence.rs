//! Both engines give a core term the same outcome.

use lpy::delta::Host;
use lpy::delta::engine::{Engine, Stop};
use lpy::machine::Machine;
use lpy::reference::Reference;
use lpy::syntax::{Format, Kind, Term, print_line, read};
use proptest::prelude::*;

use crate::terms::{FLOATS, INTEGERS, OPERATORS, SETUP, program, seeded};

struct NoHost;

impl Host for NoHost {}

pub fn machine(text: &str, warm_up: u32) -> Machine {
    Machine::with_warm_up(read(text, "test.lpi").unwrap(), Box::new(NoHost), warm_up)
}

fn reference(text: &str) -> Reference {
    Reference::new(read(text, "test.lpi").unwrap(), Box::new(NoHost))
}

/// The final term, unless the fuel runs out first.
fn outcome(engine: &mut dyn Engine, fuel: impl Into<Option<u64>>) -> Option<String> {
    let term = match engine.run(fuel.into()) {
        Stop::Value(value) => engine.store().term_of(value),
        Stop::Err(value) => Term::new(Kind::Err(engine.store().term_of(value))),
        Stop::Paused | Stop::Halted(_) => return None,
    };
    Some(print_line(&term, Format::Explicit))
}

/// Asserts that a program ends, and alike on both engines however soon calls are specialised.
#[track_caller]
pub fn agreed(text: &str) -> String {
    let expected = outcome(&mut reference(text), 1_000_000).expect("it does not end");
    for warm_up in [0, 1, Machine::WARM_UP] {
        // Only a run with no fuel goes into native code.
        for fuel in [Some(1_000_000), None] {
            let outcome = outcome(&mut machine(text, warm_up), fuel);
            assert_eq!(outcome.as_ref(), Some(&expected), "{text}");
        }
    }
    expected
}

/// Each call is specialised on the first, mildest pair of its kinds, and then meets the rest.
#[test]
fn on_arithmetic_at_its_edges() {
    for operator in OPERATORS {
        for (left, right) in
            [INTEGERS, FLOATS].into_iter().flat_map(|a| [(a, INTEGERS), (a, FLOATS)])
        {
            let (left, right) = (left.join(" "), right.join(" "));
            let result = agreed(&format!(
                "{SETUP}
                 (define (%primitive-error kind . rest) kind)
                 (define (%value a b) ({operator} a b))
                 (define (%test a b) (if ({operator} a b) 'yes 'no))
                 (each (a #({left})) (each (b #({right})) (%log (%value a b)) (%log (%test a b))))
                 (fetch %effects)"
            ));
            assert!(result.starts_with("(obj-val %list"), "{result}");
        }
    }
}

#[test]
fn the_recorded_cases_end_as_recorded() {
    for line in include_str!("../semantics/core.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let result = outcome(&mut machine(case["term"].as_str().unwrap(), 0), 10_000);
        assert_eq!(result.as_deref(), case["result"].as_str(), "{}", case["name"]);
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn on_random_programs(text in program(), warm_up in 0..3u32, collects: bool) {
        let expected = outcome(&mut reference(&text), 20_000);
        prop_assume!(expected.is_some());
        for fuel in [Some(200_000), None] {
            let mut machine = machine(&text, [0, 1, Machine::WARM_UP][warm_up as usize]);
            machine.store().pace.always = collects;
            prop_assert_eq!(&outcome(&mut machine, fuel), &expected);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_run_can_pause_anywhere(text in program(), fuel in 1..8u64) {
        let expected = outcome(&mut machine(&text, 1), 20_000);
        prop_assume!(expected.is_some());
        let mut machine = machine(&text, 1);
        prop_assert_eq!((0..20_000).find_map(|_| outcome(&mut machine, fuel)), expected);
    }
}
