//! A program that uses all of the public interface of 0.1.0.

use std::collections::{BTreeSet, HashSet};
use std::fmt::{Debug, Display};
use std::time::Duration;

use lpy::{
    Ending, Engine, Error, Exception, Form, Limit, Outcome, Refusal, Runner, Session, Span, Step,
    Steps, Term,
};

#[rustfmt::skip]
const FORMS: [Form; 42] = {
    use Form::*;
    [
        Literal, ObjVal, Pointer, Undefined, Ref, Id, Fetch, SetBang, Alloc, GetAttr, SetAttr, If,
        Seq, Let, Assign, Delete, App, Frame, Return, While, Loop, Break, Continue, Primitive, Fun,
        Object, List, Tuple, Set, TryExcept, TryFinally, Raise, Err, Module, ConstructModule,
        InModule, WithGlobals, Handling, Suspend, Resume, ResumeRaise, Running,
    ]
};

fn is_plain_data<T: Clone + Debug + Eq + Send + Sync + 'static>() {}

fn is_shareable<T: Clone + Debug + Default + Send + Sync + 'static>() {}

fn is_shown<T: Display + Debug>() {}

#[test]
fn terms() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    is_plain_data::<(Ending, Engine, Error, Exception, Form, Limit, Outcome, Refusal, Span)>();
    is_shareable::<(Runner, Engine)>();
    is_shown::<Exception>();
    is_shown::<Limit>();
    assert_eq!(BTreeSet::from(FORMS).len(), HashSet::from(FORMS.map(Form::name)).len());
    assert_eq!(Form::SetBang.to_string(), "set!");

    let term: Term = Term::desugar("def f(a, *b):\n    return lambda: a", "f.py")?;
    let functions: Vec<Term> = term.walk().filter(|it| it.form() == Form::Fun).collect();
    let names: Vec<Option<&str>> = functions.iter().map(Term::name).collect();
    assert_eq!(names, [Some("<module>"), Some("f"), Some("<lambda>")]);
    assert_eq!(functions[1].parameters(), ["a", "b"]);
    assert_eq!(functions[2].free_variables(), ["a"]);
    let Some(Span { line, column, end_line, end_column, .. }) = functions[2].span() else {
        panic!()
    };
    assert_eq!([line, column, end_line, end_column], [2_u32, 11, 2, 20]);
    assert!(term.parts()[0].is_global());
    assert!(term.to_json().starts_with(r#"{"version":1,"#));
    assert_eq!(Term::parse(&format!("{term:#}"), "f.lpi")?, term.clone());
    assert_eq!(Term::parse("(if  True 1 2)", "f.lpi")?.to_string(), "(if True 1 2)");
    assert_eq!(Runner::new().bare(true).run(&term.link()?)?.ending, Ending::Value("0".into()));

    let Err(Error::Refused(refusal)) = Term::desugar("type X = int", "f.py") else { panic!() };
    assert_eq!(refusal.to_string(), "f.py:1:6: invalid syntax");
    let Refusal { file, line, column, message, .. } = refusal;
    assert_eq!((&*file, line, column, &*message), ("f.py", 1_usize, 6_usize, "invalid syntax"));
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    let python = "import sys; print(input(), sys.argv[1:], sys.version_info[:2]); sys.exit('bye')";
    let program = Term::desugar(python, "run.py")?;
    for engine in [Engine::Machine, Engine::Reference] {
        let runner = Runner::default().engine(engine).input("in\n").arguments(["a"]).isolated(true);
        let runner = runner.fuel(1 << 30).timeout(Duration::from_secs(600)).max_memory(1 << 30);
        let Outcome { ending, stdout, stderr, .. } = runner.run(&program)?;
        assert_eq!(ending.to_string(), "the program exited with status 1");
        assert_eq!((ending, stderr), (Ending::Exit(1), b"bye\n".to_vec()));
        assert_eq!(stdout, b"in ['a'] (3, 11)\n");
    }
    let endless = Term::desugar("while True: pass", "endless.py")?;
    assert_eq!(Runner::new().fuel(1_000_000).run(&endless)?.ending, Ending::Limit(Limit::Fuel));
    assert_ne!(Limit::Time, Limit::Memory);
    let raise = Term::parse("(raise 1)", "raise.lpi")?;
    let bare = Runner::new().stdlib("/nowhere").bare(true);
    assert_eq!(bare.run(&raise)?.ending, Ending::Err("1".into()));
    assert_eq!(Error::Prelude("why".into()).to_string(), "why");
    Ok(())
}

#[test]
fn steps() -> Result<(), Error> {
    let program = Term::desugar("print(1)", "one.py")?;
    let mut steps: Steps = Runner::new().steps(&program)?;
    let step: Step = steps.find(|step| !step.stdout().is_empty()).unwrap();
    assert_eq!((step.stdout(), step.stderr(), step.result()), ("1\n", "", "None"));
    assert!(step.redex().contains("print") && step.span().is_some_and(|span| span.line == 1));
    assert!(step.to_string().contains(step.rule()) && step.to_json().contains(step.rule()));
    let folded = steps.by_ref().count();
    assert_eq!(steps.ending(), Some(&Ending::Exit(0)));
    assert!(Runner::new().all_steps(&program)?.count() > folded);
    Ok(())
}

#[test]
fn sessions() -> Result<(), Error> {
    let mut session: Session = Runner::new().session()?;
    session.execute("def shout(text): print(text); return text.upper() + mark")?;
    session.set("mark", "!")?;
    assert_eq!(session.call("shout", &["hello"])?, "HELLO!");
    assert_eq!((session.take_stdout(), session.take_stderr()), (b"hello\n".to_vec(), Vec::new()));
    assert_eq!(session.evaluate("__import__('sys').version_info[:2]")?, "(3, 11)");
    let Err(Error::Raised(raised)) = session.execute_as("1 // 0", "bad.py") else { panic!() };
    let Exception { class, message, traceback, .. } = raised;
    assert_eq!((&*class, &*message), ("ZeroDivisionError", "integer division or modulo by zero"));
    assert!(traceback.contains("bad.py"));
    assert_eq!(session.finish().ending, Ending::Exit(0));
    let ended = Runner::new().fuel(1_000_000).session()?.execute("while True: pass");
    assert_eq!(ended, Err(Error::Ended(Ending::Limit(Limit::Fuel))));
    Ok(())
}
