//! Deep input is refused, and long input is not, on a test's small stack.

use lpy::Version;
use lpy::desugar::parse::MAX_DEPTH;
use lpy::desugar::{ErrorClass, Mode, Source, SyntaxError, check, parse};

fn read(text: &str) -> Result<(), SyntaxError> {
    read_in(Version::V3_11, text)
}

fn read_in(version: Version, text: &str) -> Result<(), SyntaxError> {
    let source = Source::from_text(text, "<test>").in_version(version);
    check(&parse(&source, Mode::Exec)?, &source, false)
}

/// Programs whose trees are about `depth` levels deep.
fn deep(depth: usize) -> Vec<String> {
    let prefixes = ["-", "not ", "lambda: ", "lambda a, b: ", "a if b or c else ", "a ** "];
    let suffixes = [" + a", ".a", "()", "[a]", " | a.b * c(d)"];
    let mut programs = Vec::from(prefixes.map(|prefix| prefix.repeat(depth) + "a"));
    programs.extend(suffixes.map(|suffix| format!("a{}", suffix.repeat(depth))));
    programs.push(format!("{}a{}", "lambda a=".repeat(depth), ": a".repeat(depth)));
    programs.push(format!("{}a{}", "(".repeat(50), (" + a".repeat(depth / 51) + ")").repeat(50)));
    programs.push(format!("f'{{a{}}}'{}", ".a".repeat(depth / 2), ".a".repeat(depth / 2)));
    programs.push(format!("if a: pass\n{}", "elif a:\n    pass\n".repeat(depth)));
    programs
}

#[test]
fn nesting_within_the_limit_is_accepted() {
    for program in deep(MAX_DEPTH as usize - 20) {
        assert_eq!(read(&program), Ok(()), "{program:.40}");
    }
}

#[test]
fn nesting_in_later_syntax_is_bounded_too() {
    let read = |text: &str| read_in(Version::V3_14, text).map_err(|it| it.message);
    for shape in ["t'{#}'", "f'{a:{#}}'", "type A[T = #] = a", "try: a\nexcept a, #: a"] {
        let program = |depth| shape.replace('#', &("-".repeat(depth) + "a"));
        assert_eq!(read(&program(MAX_DEPTH as usize - 20)), Ok(()), "{shape}");
        assert!(read(&program(200_000)).unwrap_err().starts_with("maximum recursion"), "{shape}");
    }
    for field in ["f'{a}' ", "f'{a}{a:{a}}b' "] {
        assert_eq!(read(&field.repeat(MAX_DEPTH as usize)), Ok(()));
    }
    assert_eq!(read(&format!("f'{}'", "{a} {a}".repeat(MAX_DEPTH as usize))), Ok(()));
    let strings = |depth, core| format!("{}{core}{}", "f'{".repeat(depth), "}'".repeat(depth));
    assert_eq!(read(&strings(149, "a")), Ok(()));
    assert!(read(&strings(149, "a b")).unwrap_err().ends_with("forgot a comma?"));
    assert!(read(&strings(150, "a")).unwrap_err().starts_with("too many nested f-strings"));
}

#[test]
fn nesting_past_the_limit_is_refused() {
    for program in [MAX_DEPTH as usize + 200, 200_000].into_iter().flat_map(deep) {
        assert_eq!(
            read(&program).map_err(|it| it.class),
            Err(ErrorClass::Recursion),
            "{program:.40}"
        );
    }
}

#[test]
fn a_mistake_after_deep_nesting_is_found() {
    for program in deep(MAX_DEPTH as usize - 20) {
        let error = read(&format!("{program}\n1 = 2")).unwrap_err();
        assert!(
            error.message.starts_with("cannot assign to literal"),
            "{program:.40}: {error:.80}"
        );
    }
}

#[test]
fn brackets_and_indentation_have_cpythons_limits() {
    let brackets = |count| "[".repeat(count) + &"]".repeat(count);
    assert_eq!(read(&brackets(200)), Ok(()));
    assert_eq!(read(&brackets(100_000)).unwrap_err().message, "too many nested parentheses");
    let blocks = |count| (0..=count).map(|at| " ".repeat(at) + "if a:\n").collect::<String>();
    assert_eq!(read(&(blocks(98) + &" ".repeat(99) + "a")), Ok(()));
    assert_eq!(read(&blocks(100)).unwrap_err().message, "too many levels of indentation");
}

#[test]
fn a_mistake_inside_many_brackets_is_found() {
    for (open, close) in [("(", ")"), ("[", "]"), ("{", "}"), ("f(", ")"), ("a[", "]")] {
        let error = read(&format!("{}a b{}", open.repeat(199), close.repeat(199))).unwrap_err();
        assert_eq!(error.message, "invalid syntax. Perhaps you forgot a comma?");
    }
}

#[test]
#[ignore = "slow"]
fn long_flat_programs_are_accepted() {
    let programs = [
        "a = b + 1\n".repeat(100_000),
        format!("[{}]", "-1, ".repeat(200_000)),
        format!("{{{}}}", "'a': lambda: b, ".repeat(20_000)),
        "not a.b == c + 1 and ".repeat(20_000) + "d",
        "a < ".repeat(20_000) + "b",
        "'a' ".repeat(20_000),
        format!("f'{}'", "{a}".repeat(20_000)),
    ];
    for program in programs {
        assert_eq!(read(&program), Ok(()), "{program:.40}");
        assert_eq!(read(&format!("{program}\n?")).unwrap_err().message, "invalid syntax");
    }
}
