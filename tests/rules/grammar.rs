//! Syntax that is written in backquotes, and mistakes in it and in sets.

use crate::rules;

const GRAMMAR: &str = concat!(
    r"syntax(x) /[a-z]+/ syntax(n) integer syntax(t) `Int` | `$t1 * $t2` left 5 ",
    "syntax(e) x | n | `$e1 * $e2` left 20 | `$e1 ^ $e2` right 30 | `$e1 < $e2` level 10 ",
    "| `$e1 $e2` left 50 | `not $e` level 40 | `#$n` | `if $e1 then $e2` | `$e as $t` left 1 ",
    "| `twice $e` level 40 means `$e * $e` semantics(Show) { --- <e, s> => e, s }\n",
);

fn shown(program: &str) -> crate::Outcome {
    rules(GRAMMAR, &["-c", program])
}

#[test]
fn levels_decide_the_parentheses() {
    for (program, expected) in [
        ("(a * b) * (c * d)", "a * b * (c * d)"),
        ("(a ^ b) ^ (c ^ d)", "(a ^ b) ^ c ^ d"),
        ("(a < b) < (c < d)", "(a < b) < (c < d)"),
        ("not (not (f (#1) (-2)))", "not not f #1 -2"),
        ("if (f x) then (thenceforth)", "if f x then thenceforth"),
        ("(a * b) as (Int * Int)", "a * b as Int * Int"),
        ("twice twice a", "a * a * (a * a)"),
        ("123456789012345678901234567890", "123456789012345678901234567890"),
    ] {
        assert_eq!(shown(program).output().trim_end(), expected);
    }
}

#[test]
fn a_program_that_cannot_be_read_says_why() {
    shown("a < b < c").fails(1, &["1:7: error: expected", "but found `<`"]);
    shown("f not a").fails(1, &["1:3: error: `not a` binds too loosely"]);
    shown("if a").fails(1, &["1:5: error: expected", "but found the end of the term"]);
    shown("#a").fails(1, &["1:2: error: expected an integer, but found `a`"]);
    shown("a as b").fails(1, &["1:6: error: expected a term, but found `b`"]);
}

#[test]
fn a_scope_can_extend_a_syntax_and_a_set() {
    let file = "syntax(e) `a` | `b`  v ::= `a`  semantics(Value) { --- <v, s> => v, s }
        { syntax(e) ... | `c`  v ::= ... | `c`  code `a` code `c` } code `c`";
    let outcome = rules(file, &[]);
    assert_eq!(outcome.stdout, "a\nc\n");
    outcome.fails(1, &["expected a term, but found `c`"]);
}

#[test]
fn mistakes_have_their_places() {
    for (text, column, message) in [
        ("syntax(a) `$a + $a`", 12, "say how this groups"),
        ("syntax(a) `λ$x. $e` binds y in e", 27, "must have just one `$y`"),
        ("syntax(a) `f $e` means `$e1`", 25, "must have just one `$e1`"),
        ("syntax(a) true | false", 8, "no syntax(true); a word needs backquotes"),
        ("syntax(a) /(/", 12, "in this regex"),
        ("syntax(a) /a", 11, "never closed"),
        ("syntax(a) `a` left x", 20, "a level from 0 to 99"),
        ("syntax(a) ... | `a`", 8, "no earlier `a`"),
        ("e ::= n", 1, "already the name of a syntax"),
        ("v ::= n | true", 1, "alternative 2 of `v` would be any term"),
        ("E ::= □ | `$E * $E`", 1, "alternative 2 of `E` has 2"),
        ("E ::= □ | `not $e`", 1, "alternative 2 of `E` has 0"),
        ("E ::= □ | `not $E` T ::= E except if", 35, "has the word `if`"),
        ("reduce in E { A: x --> x }", 15, "`E` is not a context"),
        ("reduce { A: `not $e` --> e1 }", 10, "nothing gives `e1` a value"),
        ("reduce { A: `not $e` --> $e }", 26, "only inside backquotes"),
        ("reduce { A: `not $t` --> t }", 18, "a term of syntax(e)"),
        ("reduce { A: e[x := n] --> e }", 10, "cannot be matched"),
        ("semantics(A) { --- e --> e }", 22, "`-->` is for `reduce`"),
        ("semantics(A) { --- <e, t> => e, t }", 20, "so it cannot be a state"),
        ("p(x) p(x, n)", 6, "`p` has 1 before"),
        ("state = {}", 1, "a state is a pair"),
        ("value v", 1, "expected an item"),
    ] {
        let place = format!("a.rules:2:{column}: error: ");
        rules(&format!("{GRAMMAR}{text}"), &[]).fails(1, &[&place, message]);
    }
}
