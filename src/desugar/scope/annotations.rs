//! The first pass, over annotations, and what all annotation scopes have in common.

use rustpython_parser::ast::{Expr, Ranged, Stmt};

use super::collect::{Collector, Visited, empty_scope, keyword};
use super::{CLASS_DICT, Role, Scope, ScopeKind, Usage};
use crate::desugar::Feature;
use crate::desugar::definition::Definition;
use crate::desugar::parse::ast;

const ANNOTATE: &str = "__annotate__";

impl<'a> Collector<'a> {
    /// Adds an annotation scope. It sees a class that it is directly in, or that the annotation
    /// scope around it sees.
    pub(super) fn open_annotation_scope(
        &mut self,
        node: &impl Ranged,
        name: &str,
        role: Role,
    ) -> usize {
        let visible_class = match self.scope().kind {
            ScopeKind::Class => Some(self.current),
            _ => self.scope().visible_class,
        };
        let mut scope =
            Scope { role: Some(role), visible_class, ..empty_scope(name, ScopeKind::Annotation) };
        if role != Role::TypeParameters && self.source.has(Feature::DeferredAnnotations) {
            scope.symbol(".format".into()).usage = Usage::PARAMETER | Usage::READ;
        }
        if visible_class.is_some() {
            scope.symbol(CLASS_DICT.into()).usage = Usage::READ;
        }
        self.open(node, scope)
    }

    pub(super) fn function_annotations(
        &mut self,
        node: &Stmt,
        function: Definition<'a>,
    ) -> Visited {
        let ast::Arguments { posonlyargs, args, vararg, kwonlyargs, kwarg, .. } =
            function.parameters;
        let positional = posonlyargs.iter().chain(args).map(|p| &p.def);
        let all = positional.chain(vararg.as_deref()).chain(kwarg.as_deref());
        let all = all.chain(kwonlyargs.iter().map(|p| &p.def));
        let mut annotations = all.filter_map(|p| p.annotation.as_deref()).chain(function.returns);
        let is_deferred = self.source.has(Feature::DeferredAnnotations);
        if self.future_annotations {
            if is_deferred {
                // The function that gives their text needs no names, and `symtable` leaves it out.
                let role = Some(Role::Annotations);
                self.open(node, Scope { role, ..empty_scope(ANNOTATE, ScopeKind::Annotation) });
                self.scope().children.pop();
            }
            annotations.try_for_each(|annotation| self.unevaluated(annotation))
        } else if is_deferred {
            let scope = self.open_annotation_scope(node, ANNOTATE, Role::Annotations);
            self.visit_in(scope, |this| this.expressions(annotations))
        } else {
            self.expressions(annotations)
        }
    }

    pub(super) fn annotated_assignment(&mut self, assign: &'a ast::StmtAnnAssign) -> Visited {
        self.scope().has_annotations = true;
        match &*assign.target {
            Expr::Name(ast::ExprName { id, range, .. }) if assign.simple => {
                let usage = self.usage(id);
                if self.current != 0 && usage.any_of(Usage::GLOBAL | Usage::NONLOCAL) {
                    let message = format!("annotated name '{id}' can't be {}", keyword(usage));
                    return self.refuse(assign.range, message);
                }
                self.note(id, Usage::ANNOTATED | Usage::ASSIGNED, *range)?;
            }
            Expr::Name(_) if assign.value.is_none() => {}
            target => self.expression(target)?,
        }
        self.variable_annotation(assign)?;
        self.expressions(assign.value.as_deref())
    }

    /// The deferred annotations of all the variables of a class or a module share one scope.
    fn variable_annotation(&mut self, assign: &'a ast::StmtAnnAssign) -> Visited {
        let annotation = &*assign.annotation;
        if self.future_annotations {
            return self.unevaluated(annotation);
        }
        if !self.source.has(Feature::DeferredAnnotations) {
            return self.expression(annotation);
        }
        if self.scope().kind.is_function() {
            return self.unevaluated(annotation);
        }
        let scope = match self.scope().annotations {
            Some(scope) => scope,
            None => self.open_annotation_scope(annotation, ANNOTATE, Role::Annotations),
        };
        self.scope().annotations = Some(scope);
        self.visit_in(scope, |this| this.expression(annotation))
    }

    /// Checks an annotation that is never evaluated, in a scope that is then dropped.
    fn unevaluated(&mut self, annotation: &'a Expr) -> Visited {
        let role = Some(Role::Annotations);
        let scope = self.open(annotation, Scope { role, ..empty_scope("", ScopeKind::Annotation) });
        let result = self.visit_in(scope, |this| this.expression(annotation));
        self.scope().children.pop();
        self.table.scopes.truncate(scope);
        result
    }
}
