//! The first pass, over `def`, `class` and `type`, and their type parameters.

use rustpython_parser::ast::{Ranged, Stmt};

use super::collect::{Collector, Visited};
use super::{Privacy, Role, ScopeKind, TYPE_PARAMETERS, Usage};
use crate::desugar::definition::Definition;
use crate::desugar::parse::{ast, type_parameters};

impl<'a> Collector<'a> {
    pub(super) fn function_definition(&mut self, node: &Stmt, function: Definition<'a>) -> Visited {
        let Definition { name, type_parameters, parameters, decorators, body, .. } = function;
        let is_generic = !type_parameters.is_empty();
        self.note(name, Usage::ASSIGNED, node.range())?;
        self.defaults(parameters)?;
        if !is_generic {
            self.function_annotations(node, function)?;
        }
        self.expressions(decorators)?;
        self.generic(node, name, type_parameters, |this| {
            if is_generic {
                this.note(".defaults", Usage::PARAMETER, node.range())?;
                if parameters.kwonlyargs.iter().any(|parameter| parameter.default.is_some()) {
                    this.note(".kwdefaults", Usage::PARAMETER, node.range())?;
                }
                this.function_annotations(node, function)?;
            }
            this.within(node, name, ScopeKind::Function, |this| {
                this.scope().is_coroutine = node.is_async_function_def_stmt();
                this.parameters(parameters)?;
                this.block(body)
            })
        })
    }

    pub(super) fn defaults(&mut self, parameters: &'a ast::Arguments) -> Visited {
        let all = parameters.posonlyargs.iter().chain(&parameters.args);
        self.expressions(all.chain(&parameters.kwonlyargs).filter_map(|p| p.default.as_deref()))
    }

    pub(super) fn parameters(&mut self, parameters: &'a ast::Arguments) -> Visited {
        let ast::Arguments { posonlyargs, args, vararg, kwonlyargs, kwarg, .. } = parameters;
        let named = posonlyargs.iter().chain(args).chain(kwonlyargs).map(|p| &p.def);
        let mut all = named.chain(vararg.as_deref()).chain(kwarg.as_deref());
        all.try_for_each(|parameter| self.note(&parameter.arg, Usage::PARAMETER, parameter.range))
    }

    /// The bases of a generic class are inside the scope of its type parameters.
    pub(super) fn class_definition(
        &mut self,
        node: &Stmt,
        class: &'a ast::StmtClassDef,
    ) -> Visited {
        let (is_generic, range, outer) = (!class.type_params.is_empty(), class.range, self.class);
        let arguments = || class.bases.iter().chain(class.keywords.iter().map(|it| &it.value));
        self.note(&class.name, Usage::ASSIGNED, range)?;
        if !is_generic {
            self.expressions(arguments())?;
        }
        self.expressions(&class.decorator_list)?;
        self.class = Some(Privacy::Heading(class));
        self.generic(node, &class.name, &class.type_params, |this| {
            if is_generic {
                this.note(TYPE_PARAMETERS, Usage::ASSIGNED | Usage::READ, range)?;
                this.note(".generic_base", Usage::ASSIGNED | Usage::READ, range)?;
                this.expressions(arguments())?;
            }
            this.class = Some(Privacy::Body(class));
            this.within(node, &class.name, ScopeKind::Class, |this| {
                if is_generic {
                    this.note("__type_params__", Usage::ASSIGNED, range)?;
                    this.note(TYPE_PARAMETERS, Usage::READ, range)?;
                }
                this.block(&class.body)
            })
        })?;
        self.class = outer;
        Ok(())
    }

    pub(super) fn type_alias(&mut self, node: &Stmt, alias: &'a ast::StmtTypeAlias) -> Visited {
        let name = alias.name.as_name_expr().map_or("", |name| &name.id);
        self.expression(&alias.name)?;
        self.generic(node, name, &alias.type_params, |this| {
            let scope = this.open_annotation_scope(node, name, Role::TypeAlias);
            this.visit_in(scope, |this| this.expression(&alias.value))
        })
    }

    /// Visits a definition, inside the scope of its type parameters if it has any.
    fn generic(
        &mut self,
        node: &Stmt,
        name: &str,
        parameters: &'a [ast::TypeParam],
        definition: impl FnOnce(&mut Self) -> Visited,
    ) -> Visited {
        if parameters.is_empty() {
            return definition(self);
        }
        let scope = self.open_annotation_scope(node, name, Role::TypeParameters);
        self.visit_in(scope, |this| {
            for parameter in type_parameters(parameters) {
                let (name, range) = (parameter.name, parameter.range);
                if this.usage(name).any_of(Usage::TYPE_PARAMETER) {
                    return this.refuse(range, format!("duplicate type parameter '{name}'"));
                }
                if name.as_str() == super::CLASS_DICT {
                    let message = "cannot be used for type parameter";
                    return this.refuse(range, format!("reserved name '{name}' {message}"));
                }
                this.note(name, Usage::ASSIGNED | Usage::TYPE_PARAMETER, range)?;
                for part in parameter.bound.into_iter().chain(parameter.default) {
                    let scope = this.open_annotation_scope(part, name, Role::TypeVariable);
                    this.visit_in(scope, |this| this.expression(part))?;
                }
            }
            definition(this)
        })
    }
}
