//! Data that is very deep or very large.

use crate::{ENGINES, Input, MACHINE, REFERENCE};

/// Wraps `()` in a million of these brackets, a hundred at a time.
fn deep_data(opening: &str, closing: &str) -> Input {
    let wrapped = format!("{}x{}", opening.repeat(100), closing.repeat(100));
    Input::python(&format!(
        "\
import gc
def make():
    x = ()
    for _ in range(10_000): x = {wrapped}
    return x
a, b = make(), make()
for use in repr, lambda a: a == b, hash:
    try: use(a)
    except (RecursionError, TypeError) as error: print(type(error).__name__)
del a, b
gc.collect()
"
    ))
}

#[test]
#[ignore = "slow"]
fn deep_data_is_refused_and_collected() {
    let cases =
        [("[", "]", "TypeError"), ("{1: ", "}", "TypeError"), ("(", ",)", "RecursionError")];
    for (opening, closing, of_hash) in cases {
        for engine in ENGINES {
            let errors = format!("RecursionError\nRecursionError\n{of_hash}\n");
            deep_data(opening, closing).lpy(engine).prints(&errors);
        }
    }
}

#[test]
fn huge_data_is_a_memory_error() {
    let input = Input::python(
        r#"
import array, itertools, _struct
n = 10**12
for text in """'a' * n; [0] * n; 1 << n; 10**n; bytes(n); list(range(n)); 'a'.ljust(n)
    ; format(1, str(n)); f'%{n}d' % 1; (1).to_bytes(n, 'big'); array.array('d', [1]) * n
    ; ('a' * 10**6).replace('a', 'b' * 10**6); ('a' * 10**6).join([''] * 10**6)
    ; _struct.pack(f'{n}x'); itertools.product([1], repeat=n)""".split(';'):
    try: eval(text)
    except MemoryError: print(end='.')
"#,
    );
    for engine in ENGINES {
        input.lpy(engine).prints(&".".repeat(15));
    }
}

#[test]
fn deep_recursion_needs_no_native_stack() {
    let input = Input::python(
        "import sys\nsys.setrecursionlimit(10**6)\ndef f(n): return n and 1 + f(n - 1)\nprint(f(500000))",
    );
    input.lpy(MACHINE).prints("500000\n");
}

#[test]
#[ignore = "slow"]
fn a_long_chain_of_iterators_is_a_recursion_error() {
    let input = Input::python(
        "\
def relay(inner):
    yield 0
    yield from inner
for link in relay, lambda inner: map(abs, inner):
    chain = iter(int, 1)
    for _ in range(40_000):
        chain = link(chain)
        if link is relay: next(chain)
    try: next(chain)
    except RecursionError: print('deep')",
    );
    input.lpy(&format!("{REFERENCE} --python-version 3.11")).prints("deep\ndeep\n");
    for version in ["3.11", "3.14"] {
        input.lpy(&format!("{MACHINE} --python-version {version}")).prints("deep\ndeep\n");
    }
}
