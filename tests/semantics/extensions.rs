//! More meta-values, traps, coroutines and marks.

use crate::{check, reduce, start};

#[test]
fn more_meta_values() {
    check("(* 4294967296 4294967296)", "E-BuiltinPrim", "18446744073709551616");
    check("(if 0.0 1 (if b\"\" 2 (+ 0.5 1.0)))", "E-IfFalse", "1.5");
    check("(#table-get (alloc (obj-val %dict (meta-dict ((1 'a))) ())) 1)", "E-Alloc", "'a");
}

#[test]
fn each_trap_calls_its_handler() {
    let traps = [
        ("(%apply f . rest) (#item rest 0)", "(1 'a)", "E-AppNonClosure", "'a"),
        ("(%unbound-global name globals) name", "g", "E-UnboundGlobal", r#""g""#),
        ("(%delete-unbound-global name) name", "(delete g)", "E-DeleteNoGlobal", r#""g""#),
        ("(%undefined-local name) name", "(let (x undefined) x)", "E-GetVarUndef", r#""x""#),
        ("(%missing-field object name) name", r#"(get-attr 1 "k")"#, "E-MissingField", r#""k""#),
        ("(%primitive-error kind . rest) kind", "(#num// 1 0)", "E-PrimError", "'zero-division"),
    ];
    for (handler, redex, rule, result) in traps {
        check(&format!("(define {handler}) {redex}"), rule, result);
    }
}

#[test]
fn a_handler_of_the_wrong_arity_counts_as_unbound() {
    check("(define (%apply) 1) (1 2)", "E-AppNonClosure", r#"(err "not-a-closure")"#);
}

#[test]
fn a_reserved_name_is_bound_once_and_seen_under_every_environment() {
    check("(define %k 'a) (with-globals (#make-table) %k)", "E-WithGlobals", "'a");
    check("(define %k 'a) (define %k 'b)", "E-WrongShape", r#"(err "%k is already bound")"#);
}

#[test]
fn only_marked_frames_count_toward_the_recursion_limit() {
    let text = r#"
        (#set-recursion-limit! 10)
        (define (%overflow) (#frame-depth))
        (define (%through) (%marked))
        (define (%marked) {name "f"} (%through))
        (%marked)"#;
    check(text, "E-Overflow", "10");
}

#[test]
fn unmarked_frames_have_a_cap_of_their_own() {
    let (_, result) = reduce(start("(define (%overflow) 'a) (define (%f) (%f)) (%f)"), 1_000_000);
    assert_eq!(result.unwrap().to_string(), "'a");
    let (_, result) = reduce(start("(define (%f) (%f)) (%f)"), 1_000_000);
    assert_eq!(result.unwrap().to_string(), r#"(err "too-many-frames")"#);
}

#[test]
fn the_handler_of_an_overflow_has_room_though_the_limit_was_lowered() {
    let text = "
        (define (%down n then) (if n (%down (- n 1) then) (then)))
        (define (%overflow) (%down 900 (lambda () 'a)))
        (define (%f) (%f))
        (%down 24500 (lambda () (#set-recursion-limit! 10) (%f)))";
    assert_eq!(reduce(start(text), 1_000_000).1.unwrap().to_string(), "'a");
}

#[test]
fn an_event_interrupts_the_next_call() {
    let text = r#"
        (define (%interrupt) (assign g (get-attr (#next-event!) "k")))
        (set-attr (#finalise-later! (object 'c (no-meta))) "k" := 'finalised)
        (#collect!)
        ((lambda () g))"#;
    check(text, "E-Interrupt", "'finalised");
}

fn with_coroutine(body: &str, rest: &str) -> String {
    format!("(let (c (#make-coroutine 'c (lambda (x) {body}) 1)) {rest})")
}

#[test]
fn a_coroutine_passes_values_both_ways() {
    let text =
        with_coroutine("(+ 100 ((lambda () (suspend x))))", "(resume c (+ 10 (resume c None)))");
    for rule in ["E-Start", "E-Suspend", "E-Resume", "E-CoroutineDone"] {
        check(&text, rule, "111");
    }
}

#[test]
fn a_raise_enters_and_leaves_a_coroutine() {
    let caught =
        with_coroutine("(tryexcept (suspend x) e e 'no)", "(resume c 0) (resume-raise c 'a)");
    check(&caught, "E-ResumeRaise", "'a");
    let status = |resumption| format!("(tryexcept {resumption} e (#coroutine-status c) 'no)");
    check(&with_coroutine("(raise x)", &status("(resume c 0)")), "E-TryCatch", "'done");
    check(&with_coroutine("x", &status("(resume-raise c 0)")), "E-StartRaise", "'done");
}

#[test]
fn a_coroutine_is_one_shot() {
    let error = r#"(err "expected a fresh or a suspended coroutine")"#;
    check(&with_coroutine("x", "(resume c 0) (resume c 0)"), "E-WrongShape", error);
    check(&with_coroutine("(resume g 0)", "(assign g c) (resume c 0)"), "E-WrongShape", error);
}

#[test]
fn the_environment_travels_with_a_coroutine() {
    let body = "(with-globals (#make-table) (assign g 'inner) (suspend 0) g)";
    check(&with_coroutine(body, "(assign g 'outer) (resume c 0) g"), "E-Suspend", "'outer");
    check(
        &with_coroutine(body, "(assign g 'outer) (resume c 0) (resume c 0)"),
        "E-Resume",
        "'inner",
    );
}

#[test]
fn a_handling_mark_costs_no_step_and_travels_with_a_coroutine() {
    assert_eq!(reduce(start("(handling 'a (#handled))"), 10).0, ["E-BuiltinPrim"]);
    let body = "(handling 'a (suspend 0) (#handled))";
    check(&with_coroutine(body, "(resume c 0) (#handled)"), "E-Suspend", "None");
    check(&with_coroutine(body, "(resume c 0) (resume c 0)"), "E-Resume", "'a");
    check("(frame (tryfinally (raise 'a) (return (#handled))))", "E-FinallyRaise", "'a");
}

#[test]
fn a_frame_keeps_its_locals_and_its_line() {
    let frame = r#"(let (y 3) ((lambda (a) {name "f"} (let (b 2) @7 (seq y (#frame 0)))) 1))"#;
    for (index, local) in [r#"#("a" 1)"#, r#"#("b" 2)"#, r#"#("y" 3)"#].into_iter().enumerate() {
        check(&format!("(fetch (#item (#frame-locals {frame}) {index}))"), "E-FramePop", local);
    }
    check(&format!("(#frame-line {frame})"), "E-FramePop", "7");
}

#[test]
fn a_written_object_takes_the_values_of_its_fields_when_it_is_made() {
    let (_, pointer) = reduce(start("(alloc 1)"), 10);
    let Some(lpy::syntax::Kind::Pointer(at)) = pointer.map(|term| term.kind().clone()) else {
        panic!("no pointer")
    };
    let text = format!(
        r#"(let (p (alloc 1) v (obj-val c (no-meta) (("k" {at})))) (set! p 2) (get-attr v "k"))"#
    );
    assert_eq!(reduce(start(&text), 100).1.unwrap().to_string(), "1");
}

#[test]
fn a_raise_records_the_marked_frames_that_it_enters() {
    let text = r#"
        (define (%throw) (raise (object 'c (no-meta))))
        (define (%inner) {name "inner"} @2 (%throw))
        (define (%outer) {name "outer"} @5 (tryfinally (%inner) @6 (#frame 0)))
        (define (%line entry) (#item (#span-parts entry.span) 0))
        (tryexcept (%outer)
          e (fetch (tuple (#named-class '%tuple)
                          ((%line e.traceback) (%line e.traceback.next) e.traceback.next.next)))
          'no)"#;
    check(text, "E-TryCatch", "#(5 2 None)");
}
