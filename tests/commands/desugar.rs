use serde_json::{Value, json};

use crate::{Folder, lpy};

const SCRIPT: &str = "def half(list):\n    print(list)\n    return 1 / list\n\nhalf(2)\nhalf(0)\n";

#[test]
fn saved_output_runs_as_the_script_does() {
    let folder = Folder::with(&[("a.py", SCRIPT)]);
    let options: [&[&str]; 4] =
        [&[], &["--format", "explicit"], &["--linked"], &["--linked", "--format", "explicit"]];
    for options in options {
        folder.write("a.lpi", &folder.lpy(&[&["desugar", "a.py"], options].concat()).output());
        let outcome = folder.lpy(&["run", "a.lpi"]);
        assert_eq!(outcome.stdout, "2\n0\n");
        outcome.fails(1, "a.py\", line 3, in half");
    }
    assert_eq!(
        folder.lpy(&["run", "--bare", "a.lpi"]).stdout,
        "2\n0\n(obj-val %int (meta-num 1) ())\n"
    );
}

#[test]
fn json_has_a_version_and_spans() {
    let text = lpy(&["desugar", "-c", "a + 1", "--format", "json"]).output();
    let tree: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(tree["version"], 1);
    let script = &tree["term"]["parts"][1];
    assert_eq!(script["description"]["name"], "<module>");
    let sum = &script["parts"][0]["parts"][0];
    assert_eq!(sum["span"], json!({"line": 1, "column": 0, "end_line": 1, "end_column": 5}));
    assert_eq!(
        sum["parts"][0],
        json!({"form": "id", "name": "%add", "scope": "global", "parts": []})
    );
}
