//! Substitution, equality up to renaming, and programs of any type.

use proptest::prelude::*;

use crate::{example, rules, samples};

const LAMBDA: &str = r"
syntax(x) /[a-z]+/
syntax(l) /[a-z]+/
syntax(e) x | `λ$x. $e` binds x in e | `$e1 $e2` left 20 | `$e#$l` left 30
  | `fun($x,...) $e` binds x in e | `let $x = $e1 in $e2` binds x in e2
  | `$e1[$x/$e2]` left 30 | `$e1 == $e2` level 1
";

/// What each program becomes, where `e[x/v]` substitutes and `==` compares.
fn results(programs: &[impl AsRef<str>]) -> Vec<String> {
    let definition = r#"
        semantics(Substitute) { --- <`$e1[$x/$e2]`, s> => e1[x := e2], s }
        semantics(Same) { --- <`$e == $e`, s> => "same", s }
        semantics(Different) { e1 != e2 --- <`$e1 == $e2`, s> => "different", s }"#;
    let code: String = programs.iter().map(|it| format!("\ncode `{}`", it.as_ref())).collect();
    let output = rules(&format!("{LAMBDA}{definition}{code}"), &[]).output();
    output.lines().map(String::from).collect()
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let (programs, expected): (Vec<&str>, Vec<&str>) = cases.iter().copied().unzip();
    assert_eq!(results(&programs), expected);
}

#[test]
fn substitution_avoids_capture() {
    check(&[
        ("(λy. x y)[x/y]", "λy'. y y'"),
        ("(λy. z y)[x/y]", "λy. z y"),
        ("(λx. x)[x/y]", "λx. x"),
        ("(let x = x in x)[x/y]", "let x = y in x"),
        ("(let y = y x in y x)[x/y]", "let y' = y y in y' y"),
        ("(fun(y, z) x y z)[x/z y]", "fun(y', z') z y y' z'"),
        ("(x#x)[x/y]", "y#x"),
        ("(λy. x#y)[x/z#y]", "λy. z#y#y"),
    ]);
}

#[test]
fn terms_are_equal_up_to_renaming() {
    check(&[
        ("(λx. λy. x) == (λy. λx. y)", "same"),
        ("(λx. λy. x) == (λx. λx. x)", "different"),
        ("(λx. y) == (λy. y)", "different"),
        ("(fun(x, y) x) == (fun(y, x) y)", "same"),
        ("(fun(x, y) x) == (fun(y, x) x)", "different"),
        ("(λx. x#x) == (λy. y#x)", "same"),
    ]);
}

/// A term whose variables are names.
#[derive(Clone, Debug)]
enum Lambda {
    Name(&'static str),
    Function(&'static str, Box<Lambda>),
    Call(Box<Lambda>, Box<Lambda>),
}

impl Lambda {
    /// Its text, with `value` for a free `x`. If `unique` is given, each binder is named for its
    /// depth after that word, so that nothing can be captured.
    fn text(&self, unique: Option<&str>, value: &str, bound: &[(&str, String)]) -> String {
        match self {
            Lambda::Name(name) => match bound.iter().rfind(|it| it.0 == *name) {
                Some((_, new)) => new.clone(),
                None => String::from(if *name == "x" { value } else { name }),
            },
            Lambda::Function(name, body) => {
                let new = unique.map_or(String::from(*name), |it| it.repeat(bound.len() + 1));
                let inner = [bound, &[(name, new.clone())]].concat();
                format!("(λ{new}. {})", body.text(unique, value, &inner))
            }
            Lambda::Call(a, b) => {
                format!("({} {})", a.text(unique, value, bound), b.text(unique, value, bound))
            }
        }
    }
}

#[test]
fn substitution_agrees_with_naming_every_binder_apart() {
    let name = || prop::sample::select(&["x", "y", "z"][..]);
    let term = name().prop_map(Lambda::Name).prop_recursive(5, 30, 2, move |term| {
        let term = term.prop_map(Box::new);
        prop_oneof![
            (name(), term.clone()).prop_map(|(name, body)| Lambda::Function(name, body)),
            (term.clone(), term).prop_map(|(a, b)| Lambda::Call(a, b)),
        ]
    });
    let program = |(term, value): &(Lambda, Lambda)| {
        let value = value.text(None, "x", &[]);
        format!(
            "\ncode `{}[x/{value}] == {}`",
            term.text(None, "x", &[]),
            term.text(Some("u"), &value, &[])
        )
    };
    let code: String = samples((term.clone(), term), 300).iter().map(program).collect();
    let rule = r#"semantics(Same) { e1[x := e2] = e3 --- <`$e1[$x/$e2] == $e3`, s> => "same", s }"#;
    assert_eq!(rules(&format!("{LAMBDA}{rule}{code}"), &[]).output(), "same\n".repeat(300));
}

#[test]
fn system_f_with_references_and_exceptions() {
    let run = |program| rules(include_str!("system-f.rules"), &["-c", program]);
    for (program, expected) in [
        ("(ΛX. λx: X. x) [Nat] 3", "3 : Nat"),
        ("ΛX. λx: X. ΛX. λy: X. x", "ΛX. λx: X. ΛX. λy: X. x : ∀X. X -> (∀X'. X' -> X)"),
        ("(λf: ∀A. ∀B. A -> B -> A. 1) (ΛB. ΛA. λb: B. λa: A. b)", "1 : Nat"),
        ("let r = ref 1 in let q = r in q := 2; !r", "2 : Nat"),
        ("try !(ref (raise[Nat] 5)) with k => k", "5 : Nat"),
    ] {
        assert_eq!(run(program).output().trim_end(), expected);
    }
    run("(λf: ∀A. ∀B. A -> B -> A. 1) (ΛB. ΛA. λb: B. λa: A. a)").fails(1, &["has no type"]);
}

#[test]
fn a_program_keeps_its_type() {
    let unsound = example("stlc").replace("--> e1", "--> `λx: Bool. x`");
    let parts =
        ["after a step by IfTrue", "does not have type Bool", "but {} |- λx: Bool. x : Bool ->"];
    rules(&unsound, &["-c", "if true then true else true"]).fails(1, &parts);
}

#[test]
fn a_file_can_demand_a_type() {
    let only =
        |pattern: &str| example("stlc").replace("programs : t", &format!("programs : {pattern}"));
    assert_eq!(rules(&only("`Bool`"), &["-c", "true"]).output(), "true\n");
    rules(&only("`$t -> $t`"), &["-c", "true"])
        .fails(1, &["does not have type $t -> $t", "true : Bool"]);
    rules(&example("stlc").replace("programs : t", ""), &[])
        .fails(1, &["type unit", "`programs : t` would allow"]);
}

#[test]
fn of_several_types_the_narrowest_is_printed() {
    let file = "syntax(e) `zero` | `Nat` | `Int`  programs : t
        semantics(Value) { --- <e, s> => e, s }  typing(Below) { --- G |- `Nat` <: `Int` }
        typing(Int) { --- G |- `zero` : `Int` }  typing(Nat) { --- G |- `zero` : `Nat` }";
    assert_eq!(rules(file, &["-c", "zero"]).output(), "zero : Nat\n");
}
