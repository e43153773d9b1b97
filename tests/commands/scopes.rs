use serde_json::{Value, json};

use crate::{Folder, lpy};

#[test]
fn the_table_has_a_line_for_each_name() {
    let table =
        lpy(&["scopes", "--python-version", "3.11", "-c", "def f(a): return long"]).output();
    let expected = "  function f (line 1)\n    a     local\n    long  global_implicit\n";
    assert_eq!(table, format!("module\n  f  local\n\n{expected}"));
}

#[test]
fn json_is_a_tree_of_scopes() {
    let text = lpy(&["scopes", "-c", "lambda a: lambda: a", "--format", "json"]).output();
    let scope = |name, kind, line, symbols, children: Vec<Value>| json!({"name": name, "kind": kind, "line": line, "symbols": symbols, "children": children});
    let inner = scope("lambda", "function", 1, json!({"a": "free"}), vec![]);
    let outer = scope("lambda", "function", 1, json!({"a": "cell"}), vec![inner]);
    let top = scope("top", "module", 0, json!({}), vec![outer]);
    assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), top);
}

#[test]
fn only_valid_python_has_scopes() {
    lpy(&["scopes", "-c", "def f(): nonlocal x"]).fails(1, "no binding for nonlocal 'x' found");
    Folder::with(&[("a.lpi", "1")]).lpy(&["scopes", "a.lpi"]).fails(2, "only Python has scopes");
}
