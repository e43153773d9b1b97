//! A caller's own copy of a function that cannot be inlined.
//!
//! The calls inside such a function serve all of its callers, and so meet every sort of argument.
//! Those in a copy meet only one caller's.

use std::rc::Rc;

use super::known::Known;
use super::specialiser::Specialiser;
use super::stub::OwnCopy;
use crate::machine::instruction::Operand;
use crate::store::{Closure, Meta, classes};
use crate::syntax::Function;

/// A copy may have copies of its own, down to this depth.
const DEEPEST: u8 = 3;

impl Specialiser<'_> {
    /// A copy of a constant, unmarked callee whose calls have met several sorts of argument.
    pub(super) fn own_copy(&mut self, callee: Known) -> Option<Operand> {
        let closure = self.as_constant(callee).and_then(|f| self.machine.store.closure(f))?;
        let Closure { function, captured, globals, code } = closure.clone();
        let program = &mut self.machine.program;
        let is_varied = program.codes[code].details.as_ref().is_some_and(|code| code.is_varied);
        let depth = program.details(self.code).copy_depth;
        let is_own_caller = depth > 0 || program.codes[self.code].framed;
        if function.is_framed()
            || !captured.is_empty()
            || !is_varied
            || !is_own_caller
            || depth >= DEEPEST
        {
            return None;
        }
        self.settle_shape(callee)?;
        let is_same =
            |copy: &&OwnCopy| Rc::ptr_eq(&copy.original, &function) && copy.globals == globals;
        if let Some(copy) = self.constants.copies.iter().find(is_same) {
            return Some(copy.operand);
        }

        let (parameters, body) = (function.parameters.to_vec(), function.body().clone());
        let twin = Function::closed(parameters, function.rest, function.description.clone(), body);
        let (twin, program) = (Rc::new(twin), &mut self.machine.program);
        let code = program.code_of(&twin);
        program.details(code).copy_depth = depth + 1;
        let closure = Meta::Closure(Closure { function: twin, captured, globals, code });
        let closure = self.machine.store.alloc(classes::FUNCTION, closure);
        let operand = program.add_constant(self.code, closure.into(), false);
        self.constants.copies.push(OwnCopy { original: function, globals, operand });
        Some(operand)
    }
}
