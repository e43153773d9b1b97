//! Inlined code sees what changes under it, in ways that only λπ can bring about.

use crate::equivalence::agreed;

/// Asserts that `(%step n)` gives a number on the last of 300 turns.
#[track_caller]
fn ends_with(definitions: &str, number: i64) {
    let turns = "(let (last None) (for-range (n 0 300) (assign last (%step n))) last)";
    let text = format!("(define %list (#named-class '%list)) {definitions} {turns}");
    assert_eq!(agreed(&text), format!("(obj-val %int (meta-num {number}) ())"));
}

#[test]
fn a_captured_variable_is_assigned_during_a_call() {
    let definitions = r#"
        (let (x 0)
          (define (%change n) {name "change"} (when (= n 299) (assign x 1)))
          (define (%step n) (%change n) x))"#;
    ends_with(definitions, 1);
}

#[test]
fn a_captured_variable_is_assigned_by_an_inner_function() {
    ends_with("(let (x 0) (define (%step n) ((lambda () (assign x (+ x 1)))) x))", 300);
}

#[test]
fn a_test_is_made_before_a_later_effect() {
    let definitions = r#"
        (define %items [])
        (define (%empty? items) (not items))
        (define (%fill answer) (#list-append! %items 1) answer)
        (define (%step n) {name "step"} (#list-clear! %items) (if (%fill (%empty? %items)) 1 0))"#;
    ends_with(definitions, 1);
}

#[test]
fn a_closure_that_is_always_the_same_object_gets_other_code() {
    let definitions = r#"
        (define (%maker) (let (x 0) (lambda () x)))
        (define (%first f) (#closure-code f) (f))
        (assign g (%maker))
        (define (%step n) {name "step"} (when (= n 299) (#set-closure! g (lambda () 1))) (%first g))"#;
    ends_with(definitions, 1);
}

#[test]
fn the_empty_tuple_takes_no_field_or_slot() {
    for change in [r#"(#set-field! rest "k" 1)"#, "(#set-slot! rest 'k 1)"] {
        let definitions = format!(
            r#"(define (%mark . rest) {change})
               (define (%step n) {{name "step"}} (tryexcept (%mark) e 1 0))"#
        );
        ends_with(&definitions, 1);
    }
}

#[test]
fn the_locals_of_a_running_and_of_a_suspended_frame_are_assigned() {
    let definitions = r#"
        (define (%set frame . values)
          (for-range (i 0 (#length values)) (#frame-set-local! frame i (#item values i))))
        (define (%step n) {name "step"}
          (let (free 0
                body (lambda (a) {name "body"}
                       (let (b 0 shared 0)
                         (lambda () shared)
                         (%set (#frame 0) 1 2 3 4)
                         (suspend (+ a b shared free))
                         (+ a b)))
                coroutine (#make-coroutine 'c body 0)
                first (resume coroutine None))
            (%set (#coroutine-frame coroutine) 100 200)
            (#coroutine-frame coroutine)
            (%set (#coroutine-frame coroutine) 1000)
            (+ first (resume coroutine None))))"#;
    ends_with(definitions, 1210);
}
