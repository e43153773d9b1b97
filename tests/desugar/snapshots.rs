//! What each construct becomes.

use lpy::desugar::{self, Mode, Options, Source, Version};
use lpy::syntax::{Format, Function, Term, build, print, read};

/// Snapshots each paragraph of `programs` beside its term, which must also read back.
fn snapshot(name: &str, programs: &str, desugar: impl Fn(&Source) -> Term) {
    snapshot_in(Version::V3_11, name, programs, desugar);
}

fn snapshot_in(version: Version, name: &str, programs: &str, desugar: impl Fn(&Source) -> Term) {
    let show = |program: &str| {
        let term = desugar(&Source::from_text(program, "x.py").in_version(version));
        let text = print(&term, Format::Short);
        assert_eq!(read(&text, "x.lpi").unwrap(), term, "{program}");
        format!("{program}\n⇒\n{}\n", text.trim_end())
    };
    let shown: Vec<String> = programs.trim().split("\n\n").map(show).collect();
    insta::assert_snapshot!(name, shown.join("\n"));
}

fn module_body(source: &Source) -> Term {
    desugar::module(source).unwrap().body().clone()
}

fn compiled(mode: Mode, options: Options) -> impl Fn(&Source) -> Term {
    move |source| {
        let tree = desugar::parse(source, mode).unwrap();
        let code = desugar::compile_tree(&tree, source, options).unwrap();
        let (parameters, description) = (code.parameters.to_vec(), code.description.clone());
        build::fun(Function::new(parameters, None, description, code.body().clone()))
    }
}

#[test]
fn script() {
    let program = r#"
def fib(n):
    a, b = 0, 1
    for _ in range(n):
        a, b = b, a + b
    return a
print(fib(10))"#;
    snapshot("script", program, |source| desugar::script(source).unwrap());
}

#[test]
fn expressions() {
    let programs = r#"
-a + b.c * d[1:] - -1

a or b and c

a and b or c

0 <= i < n

if a and not b or 0 < c < d: pass

x in {"a", "b"}; x in [1, 2]

[a, *b]; (1, 2); {a, b}; {1, 2, 3}; {a: b, **c}

f(a, k=b); f(*a); f(a, *b); f(*a, **b); f(a, k=b, **c)

f"a{b}{c!r:>{d}}""#;
    snapshot("expressions", programs, module_body);
}

#[test]
fn assignments() {
    let programs = r#"
a = b.c = f()

a, (b, *c) = d

a += 1; b.c -= 2; d[e] *= 3

del a, b.c, d[e]

x: int = 1

import a.b, a.b as c
from .d import e as f"#;
    snapshot("assignments", programs, module_body);
}

#[test]
fn functions() {
    let programs = r#"
@cache
def f(a, /, b=1, *c, d: int = 2, **e):
    "Doc."

def counter():
    n = 0
    def step():
        nonlocal n
        n += 1
    return step

def g(n):
    yield n
    yield from n

async def h(xs):
    async for x in xs:
        await x

[x * y for x in xs if x for y in ys]

sum(x for x in xs)

class C(B, metaclass=M):
    x = y
    def m(self):
        self.__z = super().m()"#;
    snapshot("functions", programs, module_body);
}

#[test]
fn control() {
    let programs = r#"
while a:
    if b: break
else:
    c()

try:
    a()
except E as e:
    raise F from e
except:
    raise
finally:
    b()

try:
    a()
except* E:
    b()

with a as b:
    assert b, "no"

match a:
    case 0 | None: pass
    case [x, *_] if x: f(x)
    case {"k": P(x, y=1)} | [x]: g(x)"#;
    snapshot("control", programs, module_body);
}

#[test]
fn type_parameters() {
    let programs = r#"
def f[T: B, *Ts, **P](a: T = 1): pass

class C[T](B[T]): pass

type A = B

class C:
    type A[T: (int, str)] = B[T]"#;
    snapshot_in(Version::V3_12, "type_parameters", programs, module_body);
}

#[test]
fn inlined_comprehensions() {
    let programs = r#"
def f(x): return [x * y for x in x if x]

[lambda: x for x in xs]

class C:
    a = {x: [y for y in b] for x in b}"#;
    snapshot_in(Version::V3_12, "inlined_comprehensions", programs, module_body);
}

#[test]
fn defaults_and_class_facts() {
    let programs = r#"
type A[T = int] = T

class C:
    """One.
      Two.
    """
    def m(self): self.b = self.a = 0"#;
    snapshot_in(Version::V3_13, "defaults_and_class_facts", programs, module_body);
}

#[test]
fn deferred_annotations() {
    let programs = r#"
def f(a: A) -> B: pass

x: A = 1

class C:
    x: A
    if c:
        y: B

type A = B"#;
    snapshot_in(Version::V3_14, "deferred_annotations", programs, module_body);
}

#[test]
fn annotation_scopes() {
    let program = "
class C[T: int]:
    x: T
    type A = x
    y = [lambda: i for i in T]
";
    let source = Source::from_text(program, "x.py").in_version(Version::V3_14);
    insta::assert_snapshot!(desugar::scopes(&source).unwrap());
}

#[test]
fn modes() {
    let plain = Options::default();
    snapshot("eval", "a + 1", compiled(Mode::Eval, plain));
    snapshot("single", "a = 1; a", compiled(Mode::Single, plain));
    let optimized = Options { optimize: 2, ..plain };
    snapshot("optimized", "'Doc.'; assert a; b = __debug__", compiled(Mode::Exec, optimized));
    let awaiting = Options { top_level_await: true, ..plain };
    snapshot("top_level_await", "await a", compiled(Mode::Eval, awaiting));
}

#[test]
fn scopes() {
    let program = "
def f(a):
    global b
    class C:
        a = [a for _ in c]
        def m(self): return super()
";
    insta::assert_snapshot!(desugar::scopes(&Source::from_text(program, "x.py")).unwrap());
}
