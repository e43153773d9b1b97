//! Under `from __future__ import annotations`, an annotation has the text that CPython gives it.

use lpy::desugar::{self, Source};
use lpy::syntax::{Kind, Literal, Term};
use serde_json::json;

const ORACLE: &str = "
import json, sys
for program in json.load(sys.stdin):
    names = {}
    exec(program, names)
    print(json.dumps(names['__annotations__']['x']))
";

const ANNOTATIONS: &str = r#"
dict[str,list[int|None]]
a.b . c[()][(1,)][1:2,::3,...][*a][(*a,b)][:]
(a,b,(c,),())
[a,*b,*(c or d)]
{a:b,**c,**(d or e)}, {a,b}, {}
(a or b)and not(c and d)or(e or f)
(a+b)*c-(d-e)/f//g%h@i
a**b**c+(a**b)**c+(-a)**-b+~(+a)
a<<b>>c&d^e|f&(g|h)
a<b<=c is not d not in(e in f)
(a if b else c)if(d if e else f)else(g if h else i)
lambda:0
lambda a,/,b=1,*c,d,e=2,**f:(a,b)
lambda*,k:k
f(a,*b,c=1,**d)(x for x in y)((x for x in y),1)
[a for(a,b)in c if d if(e if f else g)for h in(i or j)]
{a:b for a in c}, {a for a in(lambda:0)}
1 .real, 1.5.real, True.real, 0xff, 10**30, 100000000000000000000000
1e100, 1e16, 1e15, 0.0001, 0.00001, 1.25e-7, 1e999, 2j, 1.5j, 1e999j, 1e22j
'a', "it's", 'it\'s "x"', '\n\t\\\x00\x7f\xa0é\u200b\u0301😀\ud800', u'a'
b'a\xff\n"', b"'", None, ..., False
f'{a}', f'{{{a!r:>{b}}}}', f'{ {1} }', f"{a['k']}\n", f'{a=}', f'{(lambda:0)}', f''
"#;

#[test]
fn annotations_have_cpythons_text() {
    let program = |annotation| format!("from __future__ import annotations\nx: ({annotation})");
    let programs: Vec<String> = ANNOTATIONS.trim().lines().map(program).collect();
    for python in crate::oracles("the text of annotations") {
        let texts = crate::ask_python(python, ORACLE, &json!(programs));
        for (program, expected) in programs.iter().zip(texts) {
            let source = Source::from_text(program, "<case>").in_version(python.version);
            let text = last_string(desugar::module(&source).unwrap().body());
            assert_eq!(text.as_deref(), expected.as_str(), "{}", python.release);
        }
    }
}

fn last_string(term: &Term) -> Option<String> {
    if let Kind::Literal(Literal::Str(text)) = term.kind() {
        return Some(text.to_string());
    }
    let mut last = None;
    term.kind().each_child(|child| last = last_string(child).or(last.take()));
    last
}
