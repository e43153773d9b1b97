//! Random terms of the part of λπ that lambda-pi.rules defines. Operands may be of any kind.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};

#[rustfmt::skip]
const LEAVES: &[&str] = &[
    "0", "1", "2", "None", "True", "'a", "\"k\"", "\"\"", "x", "x", "y", "y", "z", "g", "g", "h",
    "%k", "(#handled)", "(object 'c (no-meta))", "(#make-table)", "(fetch (#make-table))",
    "(alloc 'a)", "(list 'c ())", "((lambda (. x) x))",
];

#[rustfmt::skip]
const EXITS: &[&str] = &[
    "break", "continue", "(return x)", "(raise 'e)", "(suspend 2)", "(delete x)", "(delete g)",
    "(delete %k)", "undefined", "(id w local)", "(delete (id w local))",
    "(fetch (#make-cell 'missing))",
];

/// Forms, in which each `$` stands for an expression.
const FORMS: &[&str] = &[
    // The store and δ
    "(alloc $)",
    "(fetch $)",
    "(set! $ $)",
    "(let (y (alloc $)) (set! y $) $ (fetch y))",
    "(fetch (object $ (meta-num 3)))",
    "(list $ ($ $))",
    "(fetch (tuple $ ($ $)))",
    "(fetch (set $ (1 'a 2 True 'a)))",
    "(+ $ $)",
    "(< 1 $)",
    "(not $)",
    "(is $ 1)",
    "(is None $)",
    "(let (y (alloc 0)) (is y $))",
    "(#tuple-getitem (tuple 'c ($ $)) $)",
    "(#tuple-getitem $ 0)",
    // Fields
    "(get-attr $ $)",
    "(get-attr $ \"k\")",
    "(set-attr $ $ := $)",
    "(let (y $) (set-attr y \"k\" := 1) (set-attr y (alloc \"k\") := $) (get-attr y \"k\"))",
    "(let (y $) (set-attr y \"k\" := 1)
       (set-attr (alloc (fetch y)) \"k\" := 2) (get-attr y \"k\"))",
    "(let (y $ z (alloc (fetch y))) (set-attr y \"k\" := 1) $ (get-attr z \"k\"))",
    "(let (y $) (set-attr y \"k\" := 1) (set! y $) (get-attr y \"k\"))",
    "(let (y (object 'c (no-meta)) z (object 'c (no-meta)))
       (set-attr y \"__mro__\" := (tuple 'c (y $ z))) (set-attr z \"k\" := 7)
       (get-attr (object y (no-meta)) \"k\"))",
    "(let (y (object 'c (no-meta)))
       (set-attr y \"__mro__\" := (list 'c (y))) (set-attr y \"k\" := $) (assign h y) $
       (get-attr (obj-val h (no-meta) ()) \"k\"))",
    // Variables
    "(let (x $) $)",
    "(let (y $ x undefined) $ $)",
    "(let (h global = $) in $)",
    "(let (g global = undefined) in $)",
    "(seq (assign x $) $ x)",
    "(seq (assign g $) $ g)",
    "(seq (assign %k $) $)",
    "(assign (id w local) := $)",
    // Control
    "(seq $ $)",
    "(if $ $ $)",
    "(let (n 0) (while (< (assign n (+ n 1)) 3) $ $))",
    "(let (n 2) (while n (seq (assign n (+ n -1)) (tryfinally (seq $ continue) $)) $))",
    "(while 1 (tryfinally (seq $ break) $) $)",
    "(loop $ $)",
    // Functions
    "(lambda (x) $)",
    "((lambda (x) $) $)",
    "((lambda (x x) $) $ $)",
    "((lambda (x . y) $ (fetch y)) $ $ $)",
    "((lambda (x y . z) $) $)",
    "((lambda (x y) $) $ . (tuple 'c ($)))",
    "(z . $)",
    "($ $)",
    "(let (z (lambda () (assign x $) g)) (assign g $) (list 'c ((z) x)))",
    "((lambda () (tryfinally (return $) $)))",
    "(return $)",
    "(frame $)",
    // Exceptions
    "(raise $)",
    "(tryexcept $ y $ $)",
    "(tryfinally $ $)",
    "(tryexcept (tryfinally (raise $) $) x $ None)",
    "(handling $ $)",
    // Modules
    "(module $ $)",
    "(construct-module $)",
    "(get-attr (construct-module (obj-val c (meta-code (j) m (seq (assign g $) $)) ())) \"g\")",
    "(with-globals $ $)",
    "(seq (with-globals (#make-table) (assign g $) $) g)",
    "((with-globals (#make-table) (assign g 'inner) (lambda () $ g)))",
    // Coroutines
    "(suspend $)",
    "(resume $ $)",
    "(resume-raise z $)",
    "(let (z (#make-coroutine 'c (lambda (x) (assign y (suspend $)) $) $))
       (fetch (list 'c ((resume z None) (resume z $) y))))",
    "(let (z (#make-coroutine 'c (lambda () (tryfinally (suspend $) $))))
       (resume z None) (tryfinally (resume-raise z $) $))",
    "(let (z (#make-coroutine 'c $)) (tryexcept (resume-raise z $) y $ None))",
    "(let (z undefined)
       (assign z (#make-coroutine 'c (lambda () $ (suspend g) $))) (resume z 1) $)",
    "(let (z (#make-coroutine 'c (lambda ()
               (with-globals (#make-table) (assign g 1) (suspend $) g))))
       (fetch (list 'c ((resume z None) g (resume z None) g))))",
    // Threads
    "(let (p (#make-coroutine 'c None)) (#coroutine-finish! p) (switch-thread $ p))",
    "(let (p (#make-coroutine 'c None)) (#coroutine-finish! p) (switch-thread p z))",
    "(let (p (#make-coroutine 'c None) q undefined)
       (#coroutine-finish! p) (assign q (#make-coroutine 'c (lambda () $ (switch-thread q p) $)))
       (handling 'h (switch-thread p q) $))",
];

const TRAPS: &[&str] = &[
    "(define (%apply callee . arguments) (fetch arguments))",
    "(define (%unbound-global name globals) name)",
    "(define (%delete-unbound-global name) (raise name))",
    "(define (%undefined-local name) name)",
    "(define (%missing-field object name) (fetch (list 'c (object name))))",
    "(define (%primitive-error kind message) (fetch (list kind (message))))",
    "(define (%unbound-global too many parameters) None)",
];

/// The text of an expression whose free locals are among `x`, `y` and `z`, but for `w`.
fn expression() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![60 => select(LEAVES), 10 => select(EXITS), 1 => Just("(err 'e)")];
    leaf.prop_map(String::from).prop_recursive(3, 24, 2, form)
}

fn form(part: impl Strategy<Value = String> + Clone) -> impl Strategy<Value = String> {
    select(FORMS).prop_flat_map(move |form| {
        prop::collection::vec(part.clone(), form.matches('$').count()).prop_map(|parts| {
            parts.iter().fold(form.to_string(), |text, part| text.replacen('$', part, 1))
        })
    })
}

/// A program with handlers for some traps. Most give their value or their exception, and what
/// became of two variables.
pub fn program() -> impl Strategy<Value = String> {
    let traps = subsequence(TRAPS, 0..=2);
    (traps, form(expression().boxed()), 0..4).prop_map(|(traps, expression, ending)| {
        let caught = |text: &str| format!("(let (r 0) (tryexcept (assign r {text}) e e r))");
        let body = match ending {
            0 => expression,
            _ => format!("(fetch (list 'c ({} {} {})))", caught(&expression), caught("x"), "g"),
        };
        let traps = traps.join("\n");
        format!("{traps}\n(assign g 5) (let (x 1 y (alloc 2) z (lambda (x) x)) {body})")
    })
}
