//! Data that is very deep or very large.

use crate::{Input, MACHINE, REFERENCE};

fn deep_data(depth: usize, wrapped: &str) -> Input {
    Input::python(&format!(
        "\
import gc
def make():
    x = ()
    for _ in range({depth}): x = {wrapped}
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
fn deep_data_is_refused_and_collected() {
    let cases = [("[x]", "TypeError"), ("{1: x}", "TypeError"), ("(x,)", "RecursionError")];
    for (wrapped, of_hash) in cases {
        let errors = format!("RecursionError\nRecursionError\n{of_hash}\n");
        deep_data(1_000_000, wrapped).lpy(MACHINE).prints(&errors);
        deep_data(20_000, wrapped).lpy(REFERENCE).prints(&errors);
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
    for engine in crate::ENGINES {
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
