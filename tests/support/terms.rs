//! Random λπ programs, for properties of one engine and for comparing two.
//!
//! A program is closed and needs no prelude. It ends in a list of all that it logged, which holds
//! no pointer and so reads the same on any engine. A few recurse without end: give them fuel.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    let rng_seed = RngSeed::Fixed(311);
    Config { cases, rng_seed, failure_persistence: None, ..Config::default() }
}

pub const SETUP: &str = "
(define %list (#named-class '%list))
(define %tuple (#named-class '%tuple))
(define %effects [])
(define (%log v)
  (#list-append! %effects
                 (cond ((#float? v) (if (= v v) (#to-float v) 'nan))
                       ((#int? v) (#to-int v))
                       ((or (#symbol? v) (#str? v) (is v None)) v)
                       (else 'object)))
  v)
(assign g 5)";

const TRAPS: &[&str] = &[
    "(define (%apply callee . arguments) (%log 'apply) (#length arguments))",
    "(define (%unbound-global name globals) (%log name))",
    "(define (%delete-unbound-global name) (raise name))",
    "(define (%undefined-local name) (%log name) (raise 'undefined))",
    "(define (%missing-field object name) (%log name))",
    "(define (%primitive-error kind message . details) (raise kind))",
    // Two threads, of which one only logs, in short turns.
    "(define %here (#make-coroutine 'c None))
     (define %there (#make-coroutine 'c (lambda () (while True (seq (%log (#handled))
                                                                    (switch-thread %there %here))))))
     (define (%preempt) (%log 'preempted) (switch-thread %here %there) (#set-quantum! 2))
     (#coroutine-finish! %here)",
];

#[rustfmt::skip]
const LEAVES: &[&str] = &[
    "0", "1", "2", "7", "None", "'a", "\"k\"", "x", "x", "y", "y", "z", "g", "h",
    "(%log x)", "(%log y)", "(%log 'here)", "(#handled)",
];

/// The numbers at which the machine's own arithmetic must give way to δ's, and their neighbours.
#[rustfmt::skip]
pub const INTEGERS: &[&str] = &[
    "3", "-7", "0", "1", "-1", "2", "-2", "8", "62", "63", "64", "9007199254740992",
    "9007199254740993", "-9007199254740993", "4611686018427387904", "9223372036854775807",
    "-9223372036854775808", "9223372036854775808", "True",
];

#[rustfmt::skip]
pub const FLOATS: &[&str] = &[
    "1.5", "-2.0", "0.0", "-0.0", "1e308", "5e-324", "9007199254740992.0", "9223372036854775808.0",
    "+inf.0", "-inf.0", "+nan.0",
];

/// The primitives on two numbers that the machine has instructions for.
#[rustfmt::skip]
pub const OPERATORS: &[&str] = &[
    "#num+", "#num-", "#num*", "#num/", "#num//", "#num%", "#int-and", "#int-or", "#int-xor",
    "#int<<", "#int>>", "#num<", "#num<=", "#num>", "#num>=", "#num=", "#num!=",
];

#[rustfmt::skip]
const EXITS: &[&str] = &["break", "continue", "(return x)", "(raise 'e)", "(delete y)", "(delete g)"];

/// Forms, in which each `$` stands for an expression.
const FORMS: &[&str] = &[
    "(%log $)",
    "(seq $ $)",
    "(seq (%log $) (%log $) $)",
    "(if $ $ $)",
    "(+ $ $)",
    "(< $ $)",
    "(is $ $)",
    "(#num/ $ $)",
    "(#num// $ $)",
    "(#num% $ $)",
    "(#int<< $ (#num% $ 66))",
    "(#int>> $ $)",
    "(+ x (seq (assign x $) x))",
    "(#length [$ $])",
    "(#item #($ $) 1)",
    // Variables
    "(let (x $) $)",
    "(let (y $ z undefined) $ $)",
    "(let (h global = $) in $)",
    "(assign x $)",
    "(assign z $)",
    "(assign g $)",
    "(let (t #($ $ 3)) (assign x (#item t 0)) (assign y (#item t 1)) $)",
    "(let (t $) (assign y (#item t 0)) (assign x (#item t 1)) (%log y))",
    "(with-globals (#make-table) (assign h $) $)",
    // The store
    "(let (p (alloc 1)) (set! p $) $ (fetch p))",
    "(fetch $)",
    "(let (p (object 'c (no-meta))) (set-attr p \"k\" := $) (get-attr p $))",
    // Closures
    "(lambda (x) $)",
    "((lambda (x) $) $)",
    "((lambda (y) {name \"marked\"} (let (z undefined) $ $)) $)",
    "((lambda (x . y) $) $ $)",
    "((lambda (x y) $) . #($ $))",
    "(let (f (lambda () (assign x $) $)) (%log (f)) $ (f))",
    "(z $)",
    "((lambda (x . y) {name \"marked\"} (%log (#length y)) $) $ $ $)",
    "((lambda (x) ((lambda (y) (%log x) (%log y)) (assign x 7)) $) $)",
    "($ $ $)",
    "(return $)",
    // Loops
    "(let (n 0) (while (< (assign n (+ n 1)) 4) $ $))",
    "(let (n 0) (while (< (assign n (+ n 1)) 3) (tryfinally (seq $ break) $) $))",
    "(let (n 0) (while (< (assign n (+ n 1)) 3) (tryfinally (seq $ continue) $) $))",
    "(let (fs []) (for-range (y 0 2) (#list-append! fs (lambda () $ y))) ((#item fs 0)))",
    "(let (c (#cursor [$ 1]) f (lambda (c) (let (v (#advance! c)) (if (found? v) (%log v) v))))
       (while (found? (assign x (f c))) (seq (assign y x) $)))",
    // Exceptions
    "(raise $)",
    "(tryexcept $ y $ $)",
    "(tryexcept $ y (%log y) $)",
    "(tryfinally $ $)",
    "(tryexcept (tryfinally (raise $) $) z $ None)",
    "((lambda () (tryfinally (return $) $)))",
    "(handling $ $)",
    // Coroutines
    "(suspend $)",
    "(let (z (#make-coroutine 'c (lambda (x) (%log (suspend $)) $) $))
       (%log (resume z None)) (resume z $))",
    "(let (c (#make-coroutine 'c (lambda () (tryfinally (suspend $) $))))
       (%log (resume c None)) (resume-raise c $))",
    "(let (c (#make-coroutine 'c (lambda () {name \"generator\"} (handling 'h $ (suspend 1) $))))
       (while (not (is (#coroutine-status c) 'done)) (%log (resume c 2))))",
    "(resume z $)",
    // Threads
    "(switch-thread $ $)",
    "(seq (#set-quantum! 1) ((lambda (y) {name \"marked\"} (z $) (%log (z $)) $) $))",
    "((lambda () {name \"marked\"}
       (let (n 0) (while (< (assign n (+ n 1)) 5)
                    (seq (z n) (when (= n 3) ((lambda () (#set-quantum! 1)))) (%log (z $)))))))",
];

/// An operation on numbers, on its own or in a function that the machine can inline.
fn arithmetic() -> impl Strategy<Value = String> {
    let number = || prop_oneof![3 => select(INTEGERS), 2 => select(FLOATS), 1 => Just("x")];
    (select(OPERATORS), number(), number(), any::<bool>()).prop_map(
        |(operator, a, b, is_called)| {
            if is_called {
                format!("(%log (let (y {a} x {b}) ((lambda (y x) ({operator} y x)) y x)))")
            } else {
                format!("(%log ({operator} {a} {b}))")
            }
        },
    )
}

/// The text of an expression whose free locals are among `x`, `y` and `z`.
pub fn expression() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![12 => select(LEAVES), 1 => select(EXITS), 1 => select(INTEGERS), 1 => select(FLOATS)];
    let leaf = prop_oneof![7 => leaf.prop_map(String::from), 1 => arithmetic()];
    leaf.prop_recursive(5, 48, 3, |part| {
        select(FORMS).prop_flat_map(move |form| {
            let parts = prop::collection::vec(part.clone(), form.matches('$').count());
            parts.prop_map(|parts| {
                parts.iter().fold(form.to_string(), |text, part| text.replacen('$', part, 1))
            })
        })
    })
}

/// The text of a program, with handlers for some of the traps.
pub fn program() -> impl Strategy<Value = String> {
    let traps = prop::sample::subsequence(TRAPS, 0..=TRAPS.len());
    (traps, prop::collection::vec(expression(), 1..5)).prop_map(|(traps, expressions)| {
        let logged =
            |text: &String| format!("(tryexcept (%log ((lambda () {text}))) e (%log e) None)");
        let body: Vec<String> = expressions.iter().map(logged).collect();
        let (traps, body) = (traps.join("\n"), body.join("\n"));
        format!("{SETUP}\n{traps}\n(let (x 1 y 2 z (lambda (x) x))\n{body})\n(fetch %effects)")
    })
}
