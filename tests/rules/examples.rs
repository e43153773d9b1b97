//! The shipped definitions, and the one in the manual.

use crate::{example, lpy, rules};

#[test]
fn big_step_ifarith_gives_its_derivation() {
    let expected = "\
<(if (plus 1 -1) 3 4)> => 4  [IfFalse]
  <(plus 1 -1)> => 0  [Plus]
    <1> => 1  [Const]
      rational(1)
    <-1> => -1  [Const]
      rational(-1)
    add(1, -1 | 0)
  <4> => 4  [Const]
    rational(4)
4
";
    assert_eq!(rules(&example("ifarith-big"), &["--derivation"]).output(), expected);
}

#[test]
fn small_step_ifarith_gives_its_trace() {
    let expected = "   (div (plus 2 2) (plus 3 -1))
=> (div 4 (plus 3 -1))  [DivLeft, Plus]
=> (div 4 2)  [DivRight, Plus]
=> 2  [Div]
=> 2  [Value]
2
";
    assert_eq!(rules(&example("ifarith-small"), &["--trace"]).output(), expected);
}

#[test]
fn ifarith_is_exact_and_takes_the_first_branch_unless_zero() {
    for name in ["ifarith-big", "ifarith-small"] {
        let program = "(if -2 (plus 1/6 (div 1 3)) (div 1 0))";
        assert_eq!(rules(&example(name), &["-c", program]).output(), "1/2\n");
    }
}

#[test]
fn mini_python_has_lexical_closures() {
    let more = "code `let x = 1 in let f = λy. x in let x = 2 in f(x)` code `(λx. λy. x + y)(1)`";
    let output = rules(&(example("mini-python") + more), &[]).output();
    assert_eq!(output, "102\n1\n[λy. x + y with {x: 1}]\n");
}

#[test]
fn the_while_language_keeps_its_store_and_scopes_its_rules() {
    let expected = "{n: 0, f: 120}\n{n: 0, f: 120, floor: 0}\n{n: -20, f: 120, floor: 0}\n";
    let outcome = rules(&(example("while") + "code `floor := 100 - f`"), &[]);
    assert_eq!(outcome.stdout, expected);
    outcome.fails(1, &["ill-typed: floor := 100 - f"]);
}

#[test]
fn a_derivation_can_be_latex() {
    let expected = r"\begin{prooftree}
\AxiomC{\texttt{rational(0)}}
\RightLabel{\scriptsize\texttt{Const}}\UnaryInfC{\texttt{<0> $\Rightarrow$ 0}}
\RightLabel{\scriptsize\texttt{NotZero}}\UnaryInfC{\texttt{<(not 0)> $\Rightarrow$ 1}}
\end{prooftree}
% 1
";
    let options = ["--derivation=latex", "-c", "(not 0)"];
    assert_eq!(rules(&example("ifarith-big"), &options).output(), expected);
}

#[test]
fn the_lambda_calculus_prints_values_with_their_types() {
    let expected = "true : Bool\nλy: Bool. false : Bool -> Bool\n";
    assert_eq!(rules(&example("stlc"), &[]).output(), expected);
}

/// A `rules` block that begins with `# NAME` starts a file, and any other adds to the last one.
/// Each command in a `console` block must print what follows it.
#[test]
fn the_manual_shows_what_happens() {
    let manual = include_str!("../../docs/rules.md");
    let (mut name, mut file, mut commands) = ("", String::new(), 0);
    for block in manual.split("```").skip(1).step_by(2) {
        if let Some(text) = block.strip_prefix("rules\n") {
            if let Some(named) = text.strip_prefix("# ").and_then(|it| it.lines().next()) {
                (name, file) = (named, String::new());
            }
            file += text;
        }
        let session = block.strip_prefix("console").unwrap_or_default();
        for run in session.split(&format!("\n$ lpy rules {name}")).skip(1) {
            let (options, expected) = run.split_once('\n').unwrap();
            let options = shlex::split(options).unwrap();
            let options: Vec<&str> = options.iter().map(String::as_str).collect();
            let outcome = lpy("rules", name, &file, &options);
            assert_eq!((outcome.stdout + &outcome.stderr).trim_end(), expected.trim_end());
            commands += 1;
        }
    }
    assert_eq!(commands, manual.matches("\n$ ").count());
}
