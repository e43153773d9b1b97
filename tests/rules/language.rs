//! The parts of the notation that the examples do not reach.

use crate::sums;

const SHOW: &str = "semantics(Show) { --- <e, s> => e, s }\n";

#[test]
fn terms_print_with_the_parentheses_that_they_need() {
    assert_eq!(sums(SHOW, &["-c", "((1 + 2)) + (3+4)"]).output(), "1 + 2 + (3 + 4)\n");
}

#[test]
fn a_predicate_unifies_with_the_patterns_of_its_head() {
    let swap = "swap(`$a + $b` | `$b + $c`) { c = a * 10 }
        semantics(Swap) { swap(e | v) --- <e, s> => v, s } code `1 + 2` code `1`";
    let outcome = sums(swap, &[]);
    assert_eq!(outcome.stdout, "2 + 10\n");
    outcome.fails(1, &["needs swap(1 | $v)"]);
}

#[test]
fn a_block_builds_nodes_and_cannot_change_them() {
    let mirror = "python {
  import copy
  def mirror(e): return node(e.notation, *map(mirror, e.parts[::-1])) if hasattr(e, 'parts') else e
}
        syntax(list) { token('@'); return [term(2)] }
        flip(e | v) {
  v = mirror(copy.deepcopy(e))
  e.parts[1].append(0)
}
        semantics(Flip) { flip(e | v) --- <e, s> => `$e + $v`, s } code `1 + 2 + @3`";
    assert_eq!(sums(mirror, &[]).output(), "1 + 2 + [3] + ([3] + (2 + 1))\n");
}

#[test]
fn blocks_and_notations_read_each_other() {
    let mixed = "syntax(call) `f($a,...)` syntax(maybe) {
  token('é')
  try: return form('<{}>')
  except: return -term(2)
}
        reverse(`f($a...)` | `f($b...)`) { b = reversed(a) }
        semantics(Reverse) { reverse(e | v) --- <e, s> => v, s } code `f(é<f()> + 1, é 2, 3)`";
    assert_eq!(sums(mixed, &[]).output(), "f(3, -2, <f()> + 1)\n");
}

#[test]
fn a_scope_forgets_its_syntax_and_its_python() {
    let rest = "python { k = 1 } syntax(k) { token('@'); return k }
        { python { k = 2 } syntax(twice) { token('!'); return term(2) * k } code `!4` }
        code `@` code `!4`";
    let outcome = sums(&format!("{SHOW}{rest}"), &[]);
    assert_eq!(outcome.stdout, "8\n1\n");
    outcome.fails(1, &["a.rules:5:24: error: expected a term"]);
}

#[test]
fn subtyping_may_be_transitive() {
    let chain = "typing(AB) { --- G |- `a` <: `b` } typing(BC) { --- G |- `b` <: `c` }
        typing(CUnit) { --- G |- `c` <: `unit` } typing(One) { --- G |- `1` : `a` }
        typing(Trans) { G |- t <: u  G |- u <: v --- G |- t <: v }
        typing(Top) { G |- `1` : t  G |- t <: `unit` --- G |- `2` : `unit` }";
    assert_eq!(sums(&format!("{SHOW}{chain}"), &["-c", "2"]).output(), "2\n");
}

#[test]
fn python_may_hold_braces_and_prints_to_standard_error() {
    let outcome = sums("python {\n  # }\n  print('}', {1: \"\"\"\n}\"\"\"})\n}", &[]);
    assert_eq!(outcome.stderr, "} {1: '\\n}'}\n");
    assert_eq!(outcome.output(), "");
}

#[test]
fn latex_gathers_more_than_five_premises() {
    let wide = format!("semantics(Wide) {{ {} --- <n, s> => n, s }}", "number(n) ".repeat(6));
    let latex = sums(&wide, &["--derivation=latex", "-c", "1"]).output();
    assert_eq!(latex.matches(r"\AxiomC").count(), 6);
    assert!(latex.contains(r"\noLine\QuinaryInfC{}") && latex.contains(r"\BinaryInfC"), "{latex}");
}
