//! The `class` statement.

use rustpython_parser::ast::{self, Expr, Stmt};

use super::names::{NAMESPACE, OUTER_CLASS_CELL};
use super::type_parameters::{Generic, made_parameters};
use super::unit::Header;
use super::{Lowerer, ended};
use crate::desugar::Feature;
use crate::desugar::scope::{Binding, CLASS_DICT, Privacy, ScopeKind, TYPE_PARAMETERS};
use crate::syntax::build::{assign, call, fun, global, int, let_, local, seq, string, tuple};
use crate::syntax::{Function, Span, Term};

impl<'a> Lowerer<'a> {
    /// `class C(B): body` ⇒ `(assign C (%build-class (lambda (%namespace) body) "C" B))`. For a
    /// generic class the builder is `(%generic-class-builder %type-parameters)`, which adds a base.
    pub(super) fn class_definition(
        &mut self,
        node: &'a Stmt,
        class: &'a ast::StmtClassDef,
    ) -> Term {
        self.decorated(node, &class.name, &class.decorator_list, |this, line| {
            let build = |this: &mut Self, builder| {
                let body = this.within(node, &class.name, |this| this.class_body(class, line));
                let leading = vec![body, string(&class.name)];
                this.call(builder, leading, &class.bases, &class.keywords)
            };
            if class.type_params.is_empty() {
                return build(this, global("%build-class"));
            }
            let (name, parameters) = (&class.name, &class.type_params);
            this.generic(Generic { node, name, line, parameters, passed: Vec::new() }, |this| {
                let parameters = this.store_name(TYPE_PARAMETERS, made_parameters());
                build(this, call("%generic-class-builder", [parameters]))
            })
        })
    }

    /// The function that fills the namespace. It gives the `__class__` cell, if methods use one.
    fn class_body(&mut self, class: &'a ast::StmtClassDef, line: u32) -> Term {
        self.unit.class = Some(Privacy::Body(class));
        let scope = self.unit.scope;
        let mut steps = self.class_opening(class, line);
        self.static_attributes.push(Default::default());
        steps.extend(self.namespace_body(&class.body));
        let attributes = self.static_attributes.pop().unwrap_or_default();
        if self.source.has(Feature::ClassFacts) {
            let names = tuple(attributes.into_iter().map(string));
            steps.push(self.store_name("__static_attributes__", names));
        }
        steps.extend(scope.has_class_dict.then(|| pass_cell("__classdictcell__", CLASS_DICT)));
        let steps = match scope.has_class_cell {
            true => [steps, vec![pass_cell("__classcell__", "__class__")]].concat(),
            false => ended(steps),
        };
        let header =
            Header { parameters: vec![NAMESPACE.into()], ..Header::new(&class.name, line) };
        let body = fun(self.code(&header, seq(steps)));
        if scope.has_class_cell && scope.binding("__class__".into()) == Binding::Free {
            return let_(OUTER_CLASS_CELL, cell_of("__class__"), body);
        }
        body
    }

    /// What a class body records before its statements.
    fn class_opening(&mut self, class: &ast::StmtClassDef, line: u32) -> Vec<Term> {
        let module = self.load_name("__name__");
        let mut steps = vec![
            self.store_name("__module__", module).at(Span { line, ..Span::default() }),
            self.store_name("__qualname__", string(self.unit.qualified_name())),
        ];
        if self.source.has(Feature::ClassFacts) {
            steps.push(self.store_name("__firstlineno__", int(line.into())));
        }
        if !class.type_params.is_empty() {
            steps.push(self.store_name("__type_params__", local(TYPE_PARAMETERS)));
        }
        if self.unit.scope.has_class_dict {
            steps.push(assign(local(CLASS_DICT), local(NAMESPACE)));
        }
        steps
    }

    /// Notes an assignment to `self.x` for the nearest class around the current unit.
    pub(super) fn note_static_attribute(&mut self, target: &'a ast::ExprAttribute) {
        if matches!(&*target.value, Expr::Name(name) if name.id.as_str() == "self")
            && let own = usize::from(self.unit.scope.kind == ScopeKind::Class)
            && let Some(names) = self.static_attributes.iter_mut().nth_back(own)
        {
            names.insert(&target.attr);
        }
    }
}

/// Puts the cell of a variable in the namespace, for `type` to fill.
fn pass_cell(key: &str, variable: &str) -> Term {
    call("%store-name", [local(NAMESPACE), string(key), cell_of(variable)])
}

/// `(%cell-of (lambda () variable))`
fn cell_of(variable: &str) -> Term {
    call("%cell-of", [fun(Function::new(Vec::new(), None, None, local(variable)))])
}
