//! Native code does what the loop does.

use std::panic::{AssertUnwindSafe, catch_unwind};

use lpy::delta::engine::{Engine, Stop};
use lpy::delta::{Halt, Host};
use lpy::machine::Machine;
use lpy::store::Value;
use lpy::syntax::read;

use crate::equivalence::{agreed, machine};
use crate::terms::{FLOATS, INTEGERS, OPERATORS, SETUP};

const HAS_NATIVE_CODE: bool = cfg!(all(target_arch = "x86_64", target_os = "linux"));

const SUM: &str = "(let (sum 0) (for-range (n 0 2000000) (assign sum (+ sum n))) sum)";

#[test]
fn a_hot_loop_is_translated_unless_that_is_turned_off() {
    let usual = || machine(SUM, Machine::WARM_UP);
    let runs = [
        (usual(), None, HAS_NATIVE_CODE),
        (usual(), Some(100_000_000), false),
        (usual().without_native_code(), None, false),
    ];
    for (mut machine, fuel, is_translated) in runs {
        assert_eq!(machine.run(fuel), Stop::Value(Value::int(1_999_999_000_000)));
        assert_eq!(machine.translated() > 0, is_translated);
    }
}

/// A constant is a part of the native instruction, and some get a shorter one.
#[test]
fn on_arithmetic_with_a_constant() {
    let past_32_bits = ["2147483648", "-2147483649", "4294967296"];
    for operator in OPERATORS {
        // A shift by so much would fill the memory.
        let more = if operator.contains("<<") { &[][..] } else { &past_32_bits };
        let numbers = [INTEGERS, FLOATS, more].concat();
        let uses = numbers.iter().map(|number| {
            format!("(%log ({operator} x {number})) (%log (if ({operator} {number} x) 'yes 'no))")
        });
        agreed(&format!(
            "{SETUP}
             (define (%primitive-error kind . rest) kind)
             (each (x #({})) {})
             (fetch %effects)",
            numbers.join(" "),
            uses.collect::<String>()
        ));
    }
}

#[test]
fn on_the_items_of_each_kind_of_sequence() {
    let indices = ["0", "1", "2", "3", "-1", "-3", "-4", "70000", "True", "'a"];
    let uses = indices.map(|index| format!("(%log (#item data {index}))")).concat();
    agreed(&format!(
        "{SETUP}
         (define (%primitive-error kind . rest) kind)
         (define (%at data index) (#item data index))
         (each (data [#(1 2 3) #() #(1) #(1 2) [] [1] [1 'a 3] \"abc\" b\"abc\" 5 (#make-table)])
           {uses}
           (each (index #({})) (%log (%at data index)) (%log (#set-item! data index 7)))
           (%log (if data (#length data) 'empty))
           (%log (#list-append! data 8))
           (let (cursor (#cursor data)) (for-range (n 0 6) (%log (#advance! cursor)))))
         (fetch %effects)",
        indices.join(" ")
    ));
}

/// The return addresses of native code are on the thread's own stack, which is small.
#[test]
fn deep_calls_and_coroutines_do_not_overflow_the_stack() {
    let text = "
        (#set-recursion-limit! 1000000)
        (define (%call n) {name \"call\"} (if (= n 0) 0 (+ 1 (%call (- n 1)))))
        (define (%nest n) (if (= n 0) 0 (+ 1 (resume (#make-coroutine 'c %nest (- n 1)) None))))
        (+ (%call 200000) (%nest 200000))";
    assert_eq!(machine(text, 1).run(None), Stop::Value(Value::int(400_000)));
}

/// Each call has its stub taken out again and again, so the translations are cleared and remade.
#[test]
fn code_that_keeps_changing_stays_right() {
    let calls = "(assign sum (+ sum (%get record)))".repeat(40);
    let text = format!(
        "(define (%get record) (#slot (#class-of record) 'k))
         (let (sum 0)
           (for-range (turn 0 3000)
             (let (record (#record (#record 'class 'k turn)))
               (for-range (again 0 3) {calls})
               (when (= 0 (#num% turn 50)) (#collect!))))
           sum)"
    );
    assert_eq!(machine(&text, 0).run(None), Stop::Value(Value::int(120 * 2999 * 1500)));
}

/// The call's stub does nothing until the slot changes, so its translation is only a jump.
#[test]
fn a_stub_that_does_nothing_is_taken_out_like_any_other() {
    for turn in 1..8 {
        agreed(&format!(
            "{SETUP}
             (define %switch (#record 'c 'on False))
             (define (%note) (when %switch.on (%log 'on)))
             (define (%change n) {{name \"change\"}} (when (= n {turn}) (assign %switch.on True)))
             (define (%step n) {{name \"step\"}} (%change n) (%note) (%log n))
             (for-range (n 0 16) (%step n))
             (fetch %effects)"
        ));
    }
}

#[test]
fn a_panic_in_the_host_unwinds_past_native_code() {
    struct Failing(u32);
    impl Host for Failing {
        fn poll(&mut self, _: usize) -> Result<Option<i32>, Halt> {
            self.0 += 1;
            if self.0 == 5 { std::panic::panic_any(self.0) } else { Ok(None) }
        }
    }
    let mut machine =
        Machine::with_warm_up(read(SUM, "test.lpi").unwrap(), Box::new(Failing(0)), 1);
    let panic = catch_unwind(AssertUnwindSafe(|| machine.run(None))).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&5u32));
}
