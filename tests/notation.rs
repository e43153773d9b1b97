//! The reader and the printer, against docs/notation.md.

use std::path::Path;

use lpy::Version;
use lpy::link::Prelude;
use lpy::link::host::Modules;
use lpy::syntax::{Format, NESTING_LIMIT, Term, build, print, print_line, read};

fn term(text: &str) -> Term {
    read(text, "test.lpi").unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn assert_round_trip(term: &Term) {
    for format in [Format::Short, Format::Explicit] {
        for text in [print(term, format), print_line(term, format)] {
            assert_eq!(&self::term(&text), term, "{text}");
        }
    }
}

fn assert_mean(pairs: &[(&str, &str)]) {
    for (short, expansion) in pairs {
        assert_eq!(term(short), term(expansion), "{short}");
        assert_round_trip(&term(short));
    }
}

#[test]
fn atoms() {
    assert_mean(&[
        ("5", "(obj-val %int (meta-num 5) ())"),
        ("-0x10", "-16"),
        ("-99999999999999999999", "(obj-val %int (meta-num -99999999999999999999) ())"),
        ("1e100", "(obj-val %float (meta-num 1.0e100) ())"),
        ("-inf.0", "-1e999"),
        ("+nan.0", "(obj-val %float (meta-num +nan.0) ())"),
        ("2.0j", "(obj-val %complex (meta-num 0.0+2.0j) ())"),
        ("-0.0-1e-7j", "(obj-val %complex (meta-num -0.0-0.0000001j) ())"),
        (r#""é\n\"\u{D800}""#, r#"(obj-val %str (meta-str "\xE9\x0A\x22\u{d800}") ())"#),
        (r#"b"a\xFF""#, r#"(obj-val %bytes (meta-bytes b"\x61\xff") ())"#),
        ("None", "(obj-val %none (meta-none) ())"),
        ("True", "(obj-val %bool (meta-num 1) ())"),
        ("'name", r#"(sym "name")"#),
        ("(let (x undefined) x)", "(let (x local = (undefined-val)) in (id x local))"),
        ("x ; a comment", "(id x global)"),
        ("x.a.b", "(#slot (#slot x 'a) 'b)"),
    ]);
}

#[test]
fn expressions() {
    assert_mean(&[
        ("(f a . rest)", "(app f (a) rest)"),
        ("(#op a b)", r#"(builtin-prim "op" (a b))"#),
        ("(+ a b c)", "(#num+ (#num+ a b) c)"),
        ("(missing? a)", "(#is a 'missing)"),
        ("[a b]", "(list %list (a b))"),
        ("#(a 1)", "(tuple %tuple (a 1))"),
        ("#(1 2)", "(obj-val %tuple (meta-tuple (1 2)) ())"),
        ("a b c", "(seq a (seq b c))"),
        ("(seq a (seq b c) d)", "(seq a (seq (seq b c) d))"),
        ("(let (x x y x) y)", "(let (x local = (id x global)) in (let (y local = x) in y))"),
        ("(assign x.a.b 1)", "(#set-slot! x.a 'b 1)"),
        ("(lambda (x . r) x r)", "(fun (x) (r) (seq (id x local) (id r local)))"),
        ("(unless a b c)", "(if a None (seq b c))"),
        ("(cond (a b) (c d e) (else f))", "(if a b (if c (seq d e) f))"),
        ("(and a b c)", "(if a (if b c False) False)"),
        ("(or a b)", "(if a True b)"),
        ("(or-else a b)", "(let (%t a) (if (found? %t) %t b))"),
        ("(by-shortcut (when a b c) (else d))", "(if (and %shortcuts a) (seq b c) d)"),
        (
            "(by-shortcut a (else b c))",
            "(let (%s (if %shortcuts a 'undecided)) (if (is %s 'undecided) (seq b c) %s))",
        ),
        ("(let (%t 1) (or-else a %t))", "(let (%t 1 %t* a) (if (found? %t*) %t* %t))"),
        (
            "(for (x xs) (f x))",
            "(let (%i (%iter xs)) (while True (let (x (%next %i)) (if (found? x) (f x) break))))",
        ),
        (
            "(try a (e %E e))",
            "(let (%v None)
               (tryexcept (assign %v a) %e (if (#instance? %e %E) (let (e %e) e) (raise %e)) %v))",
        ),
    ]);
}

#[test]
fn definitions() {
    assert_mean(&[
        ("(define (%f x) x)", "(assign %f (lambda (x) x))"),
        (
            r#"(class %c "c" (%object) (getter (size self) "The size." 1) (next (self) 2))"#,
            r#"(assign %c (#named-class '%c))
               (%declare-class %c "c" #(%object) None)
               (%define-getter %c "size"
                 (lambda (self) {name "size" doc "The size." positional-only 1 framed False}
                   (%check-receiver self %c "size") 1))
               (%define-next %c (lambda (self) 2))"#,
        ),
        (
            "(provide %m (def (f a / (b : (%to a) 'missing) *r (k : %index 1) **kw) b))",
            r#"(%define-function %m "f"
                 (lambda (a b k kw . r)
                   {name "f" positional-only 1 keyword-only 1 keyword-rest True framed False}
                   (let (b (if (found? b) (%to a b) b) k (%index k)) b))
                 #('missing) #("k" 1))"#,
        ),
        ("(extend %c (attribute __hash__ None))", r#"(#set-field! %c "__hash__" None)"#),
    ]);
}

#[test]
fn names_that_would_read_as_something_else_print_explicitly() {
    let names = ["list", "undefined", "else", "None", "a.b", ".0", "5", "'q", "a b", "", "=", ":="];
    for name in names {
        let uses = |x: Term| build::seq([build::app(x.clone(), []), build::assign(x.clone(), x)]);
        let inner = build::seq([uses(build::local(name)), uses(build::global(name))]);
        assert_round_trip(&build::let_(
            "x",
            build::global("local"),
            build::let_(name, build::sym(name), inner),
        ));
    }
    assert_eq!(build::call("list", []).to_string(), "((id list global))");
}

#[test]
fn lines_are_marked_where_they_change() {
    let text = "(lambda () {name \"f\" file \"a.py\" line 1}\n  @2 (f x)\n  @3 (g y @4 z))";
    assert_eq!(print(&term(text), Format::Short), text);
    assert_eq!(print(&term("@1 (f @1 x @2 5)"), Format::Short), "@1 (f x 5)");
}

#[test]
fn the_name_on_a_reference_is_a_mark() {
    let named = term("(assign (ref 5 x) (ref 6 0))");
    assert_round_trip(&named);
    assert_eq!(print(&named, Format::Short), "(assign (ref 5 x) (ref 6 0))");
    assert_eq!(print(&named, Format::Explicit), "(assign (ref 5) := (ref 6))");
    assert_ne!(term("(ref 5 x)"), term("(ref 6 x)"));
}

#[test]
fn errors_say_where() {
    let error = |text| read(text, "bad.lpi").unwrap_err().to_string();
    assert_eq!(error("\n (f (g é)"), "bad.lpi:2:2: this bracket is never closed");
    assert_eq!(error("(é))"), "bad.lpi:1:4: expected a term, found `)`");
    assert_eq!(error("(if a b)"), "bad.lpi:1:8: expected a term, found `)`");
    assert_eq!(
        error("(raise a b)"),
        "bad.lpi:1:10: expected `)` to end the form at 1:1, found `b`"
    );
    assert_eq!(error("[a)"), "bad.lpi:1:3: expected `]` to end the form at 1:1, found `)`");
    assert_eq!(error("(assign 1 2)"), "bad.lpi:1:9: expected a variable or a reference");
    assert_eq!(error("\"abc"), "bad.lpi:1:1: this string is never closed");
    assert_eq!(error("1x"), "bad.lpi:1:1: expected a number, found `1x`");
}

#[test]
fn nesting_is_bounded() {
    let nested = |depth| format!("{}x{}", "(f ".repeat(depth), ")".repeat(depth));
    let deepest = term(&nested(NESTING_LIMIT));
    assert!(print(&deepest, Format::Short).len() < 100 * NESTING_LIMIT);
    let error = read(&nested(NESTING_LIMIT + 1), "deep.lpi").unwrap_err();
    assert_eq!(error.message, "brackets nest more than 100000 deep");
}

#[test]
fn a_long_sequence_prints_flat_and_reads_back() {
    let long = build::seq((0..2 * NESTING_LIMIT).map(|_| build::global("x")));
    let text = print(&long, Format::Explicit);
    assert!(text.len() < 50 * NESTING_LIMIT);
    assert_eq!(term(&text), long);
}

#[test]
fn the_embedded_prelude_unpacks_as_its_text_is_read() {
    for &version in Version::ALL {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("prelude");
        let (packed, read) =
            (Prelude::embedded(version), Prelude::in_folder(&folder, version).unwrap());
        let linked = |prelude: &Prelude| prelude.link(build::none(), "main.lpi").unwrap();
        assert!(linked(&packed) == linked(&read), "{version}");
        assert_eq!(packed.names(), read.names());
        if version == Version::V3_14 {
            for name in packed.names() {
                assert!(packed.load(&name) == read.load(&name), "{name}");
            }
        }
    }
}
