//! Where the sources are stuck or ambiguous, one rule applies.

use crate::check;

#[test]
fn a_finished_tryfinally_runs_its_cleanup() {
    check("(tryfinally 'a (assign g 'b)) g", "E-FinallyDone", "'b");
    check("(tryfinally 'a 'b)", "E-FinallyDone", "'a");
}

#[test]
fn exits_pass_through_every_form_that_does_not_stop_them() {
    let holes = [
        "(return $)",
        "(list $ ())",
        "(tuple $ ())",
        "(set $ ())",
        "(module $ 1)",
        "(in-module $ ())",
    ];
    for around in holes {
        let with = |exit| around.replace('$', exit);
        check(&format!("(tryexcept {} e e 'no)", with("(raise 'a)")), "E-TryCatch", "'a");
        check(&format!("(frame {})", with("(return 'a)")), "E-Return", "'a");
        check(&format!("(loop {} 'no)", with("break")), "E-LoopBreak", "None");
        check(&format!("(loop {} 'a)", with("continue")), "E-LoopContinue", "'a");
    }
}

#[test]
fn substitution_is_total() {
    check("(let (x 'a) (loop (seq x continue) x))", "E-LoopContinue", "'a");
    check("(let (x 'a) (frame (seq (in-module (return x) ()) 'no)))", "E-Return", "'a");
}

#[test]
fn deleting_a_bound_global_deletes_it() {
    check("(let (g global = 'a) in (delete g))", "E-DeleteGlobal", "'a");
    check(
        "(let (g global = 'a) in (delete g) g)",
        "E-UnboundGlobal",
        r#"(err "unbound-global: g")"#,
    );
}

#[test]
fn a_second_global_let_replaces_the_binding() {
    check("(let (g global = 'a) in (let (g global = 'b) in None) g)", "E-LetGlobal", "'b");
}

#[test]
fn a_raise_leaves_a_module_and_the_outer_globals_come_back() {
    let module =
        "(construct-module (alloc (obj-val %code (meta-code (g) m (raise (assign g 'inner))) ())))";
    check(&format!("(assign g 'outer) (tryexcept {module} e g 'no)"), "E-TryCatch", "'outer");
}

#[test]
fn a_missing_field_traps() {
    check(r#"(get-attr (object 'c (no-meta)) "k")"#, "E-MissingField", r#"(err "missing-field")"#);
}

#[test]
fn an_arity_mismatch_traps() {
    check("(tryexcept ((lambda (x) x)) e e 'no)", "E-AppArity", r#""arity-mismatch""#);
    check("((lambda (x . r) x))", "E-AppVarArgsArity", r#"(err "arity-mismatch-vargs")"#);
}

#[test]
fn a_raise_is_uncaught_only_at_the_top() {
    check("(tryexcept (frame (seq (raise 'a) 1)) e e 'no)", "E-TryCatch", "'a");
}

#[test]
fn a_return_pops_through_its_context() {
    check("(frame (if (seq (return 'a) 1) 2 3))", "E-Return", "'a");
    check("(seq (return 'a) 1)", "E-ReturnBad", "(err 'ill-formed-return)");
}

#[test]
fn a_global_let_hides_no_local() {
    check("(let (x 'a) (let (x global = 'b) in x))", "E-LetGlobal", "'a");
}

#[test]
fn a_closure_keeps_its_globals() {
    let function = "(with-globals (#make-table) (assign g 'inner) (lambda () g))";
    check(&format!("(assign g 'outer) ({function})"), "E-App", "'inner");
    check(&format!("(assign g 'outer) ({function}) g"), "E-App", "'outer");
}

#[test]
fn a_redex_of_the_wrong_shape_raises() {
    let redexes = [
        "(fetch 1)",
        "(set! 'a 1)",
        "(set-attr 1 \"k\" := 2)",
        "(get-attr (alloc 1) 2)",
        "((lambda () 1) . 2)",
        "(construct-module 1)",
        "(with-globals 1 2)",
        "(ref 4000000000)",
        "(assign (ref 4000000000) 1)",
        "(pointer-val 4000000000)",
        "undefined",
        "break",
        "(loop (frame continue) 1)",
        "(suspend 1)",
        "(resume 1 2)",
        "(running 4000000000 (return 1))",
    ];
    for redex in redexes {
        check(&format!("(tryexcept {redex} e 'raised 'no)"), "E-WrongShape", "'raised");
    }
}

#[test]
fn an_err_ends_the_run_from_any_context() {
    check("(tryexcept (seq (err 'a) 1) e 2 3)", "E-Err", "(err 'a)");
}

#[test]
fn a_class_that_is_a_name_is_found_in_the_globals() {
    let text = r#"
        (assign c (object 'type (no-meta)))
        (set-attr c "__mro__" := (tuple 'tuple (c)))
        (set-attr c "k" := 'a)
        (get-attr (alloc (obj-val c (no-meta) ())) "k")"#;
    check(text, "E-GetField-Class/Id", "'a");
}
