//! The `class` statement.

use rustpython_parser::ast::{self, Stmt};

use super::Lowerer;
use super::names::{NAMESPACE, OUTER_CLASS_CELL};
use super::unit::Header;
use crate::desugar::scope::Binding;
use crate::syntax::build::{call, fun, global, let_, local, none, seq, string};
use crate::syntax::{Function, Term};

impl<'a> Lowerer<'a> {
    /// `class C(B): body` ⇒ `(assign C (%build-class (lambda (%namespace) body) "C" B))`
    pub(super) fn class_definition(&mut self, node: &Stmt, class: &'a ast::StmtClassDef) -> Term {
        self.decorated(node, &class.name, &class.decorator_list, |this, line| {
            let body = this.within(node, &class.name, |this| this.class_body(class, line));
            let leading = vec![body, string(&class.name)];
            this.call(global("%build-class"), leading, &class.bases, &class.keywords)
        })
    }

    /// The function that fills the namespace. It gives the `__class__` cell, if methods use one.
    fn class_body(&mut self, class: &'a ast::StmtClassDef, line: u32) -> Term {
        self.unit.class = Some(&class.name);
        let scope = self.unit.scope;
        let module = self.load_name("__name__");
        let mut steps = vec![
            self.store_name("__module__", module),
            self.store_name("__qualname__", string(self.unit.qualified_name())),
        ];
        steps.extend(self.namespace_body(&class.body));
        steps.push(match scope.has_class_cell {
            true => call("%store-name", [local(NAMESPACE), string("__classcell__"), class_cell()]),
            false => none(),
        });
        let header =
            Header { parameters: vec![NAMESPACE.into()], ..Header::new(&class.name, line) };
        let body = fun(self.code(&header, seq(steps)));
        if scope.has_class_cell && scope.binding("__class__".into()) == Binding::Free {
            return let_(OUTER_CLASS_CELL, class_cell(), body);
        }
        body
    }
}

/// `(%cell-of (lambda () __class__))`
fn class_cell() -> Term {
    call("%cell-of", [fun(Function::new(Vec::new(), None, None, local("__class__")))])
}
