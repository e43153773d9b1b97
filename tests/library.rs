//! The public library, used as another crate would.

use std::time::Duration;

use lpy::{Ending, Engine, Error, Form, Limit, Outcome, Runner, Term};

fn run(runner: Runner, python: &str) -> Outcome {
    runner.run(&Term::desugar(python, "test.py").unwrap()).unwrap()
}

fn class_of<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    match result {
        Err(Error::Raised(exception)) => exception.class,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_term_shows_its_parts_and_reads_back() {
    let term = Term::desugar("\ndef f(a, *b):\n    return lambda: a", "test.py").unwrap();
    let named = |name| term.walk().find(|it| it.form() == Form::Fun && it.name() == Some(name));
    assert_eq!(named("f").unwrap().parameters(), ["a", "b"]);
    assert_eq!(named("<lambda>").unwrap().free_variables(), ["a"]);
    assert_eq!(named("<lambda>").unwrap().span().unwrap().line, 3);
    assert_eq!(Term::parse(&format!("{term:#}"), "test.lpi").unwrap(), term);
}

#[test]
fn a_refusal_has_its_place() {
    let place = |result: Result<Term, Error>| match result {
        Err(Error::Refused(refusal)) => (refusal.line, refusal.column),
        other => panic!("{other:?}"),
    };
    assert_eq!(place(Term::desugar("x = 1\ny = )", "test.py")), (2, 5));
    assert_eq!(place(Term::parse("1\n  )", "test.lpi")), (2, 3));
}

#[test]
fn a_run_has_input_arguments_and_captured_output() {
    let runner = Runner::new().input("in\n").arguments(["a"]);
    let outcome = run(runner, "import sys; print(input(), sys.argv[1:]); 1 / 0");
    assert_eq!((outcome.ending, &*outcome.stdout), (Ending::Exit(1), &b"in ['a']\n"[..]));
    assert!(outcome.stderr.ends_with(b"ZeroDivisionError: division by zero\n"));
}

#[test]
fn a_linked_term_runs_as_it_is() {
    let linked = Term::desugar("print(1)", "test.py").unwrap().link().unwrap();
    assert_eq!(Runner::new().bare(true).run(&linked).unwrap().stdout, b"1\n");
}

#[test]
fn each_limit_stops_a_run() {
    let ending = |runner, python| run(runner, python).ending;
    let (spin, grow) = ("while True: pass", "xs = []\nwhile True: xs.append([0] * 1000)");
    assert_eq!(ending(Runner::new().fuel(1_000_000), spin), Ending::Limit(Limit::Fuel));
    assert_eq!(ending(Runner::new().timeout(Duration::ZERO), spin), Ending::Limit(Limit::Time));
    assert_eq!(ending(Runner::new().max_memory(16 << 20), grow), Ending::Limit(Limit::Memory));
}

#[test]
fn isolation_denies_files() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (runner, python) =
        (Runner::new().arguments([file.path()]), "import sys; open(sys.argv[1])");
    assert_eq!(run(runner.clone(), python).ending, Ending::Exit(0));
    let errors = run(runner.isolated(true), python).stderr;
    assert!(String::from_utf8(errors).unwrap().contains("PermissionError"));
}

#[test]
fn steps_start_at_the_program_and_tell_how_it_ended() {
    let term = Term::desugar("print(1 + 2)", "test.py").unwrap();
    let mut steps = Runner::new().steps(&term).unwrap();
    let all: Vec<_> = steps.by_ref().collect();
    assert!(all.iter().any(|step| (step.redex(), step.result()) == ("(%add 1 2)", "3")));
    assert_eq!(all.iter().map(|step| step.stdout()).collect::<String>(), "3\n");
    assert_eq!(steps.ending(), Some(&Ending::Exit(0)));
    assert!(Runner::new().all_steps(&term).unwrap().count() > all.len());
}

#[test]
fn a_session_keeps_its_globals_and_outlives_exceptions() {
    for engine in [Engine::Machine, Engine::Reference] {
        let mut session = Runner::new().engine(engine).session().unwrap();
        session.set("text", "λ\0'\n").unwrap();
        session.execute("def join(*parts): return text.join(parts)\nprint('hi')").unwrap();
        assert_eq!(class_of(session.execute("1 +")), "SyntaxError");
        assert_eq!(class_of(session.execute("raise SystemExit")), "SystemExit");
        assert_eq!(class_of(session.call("absent", &[])), "NameError");
        assert_eq!(session.call("join", &["a", "b"]).unwrap(), "aλ\0'\nb");
        assert_eq!(session.evaluate("'\\ud800'").unwrap(), "\\ud800");
        assert_eq!(session.take_stdout(), b"hi\n");
        session.execute("import atexit; atexit.register(print, 'bye')").unwrap();
        let outcome = session.finish();
        assert_eq!((outcome.ending, &*outcome.stdout), (Ending::Exit(0), &b"bye\n"[..]));
    }
}

#[test]
fn each_snippet_has_its_own_fuel_and_a_limit_ends_the_session() {
    let mut session = Runner::new().fuel(20_000).session().unwrap();
    for _ in 0..1000 {
        assert_eq!(session.evaluate("sum(range(10))").unwrap(), "45");
    }
    let ended = Err(Error::Ended(Ending::Limit(Limit::Fuel)));
    assert_eq!(session.execute("while True: pass"), ended);
    assert_eq!(session.execute("pass"), ended);
}
