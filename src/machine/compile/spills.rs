//! Compiling a function that has more variables and waiting operands than there are registers.
//!
//! Once half of the registers are taken, each new variable gets a cell, which is kept in a table.
//! An operand that would wait in a register is made such a variable.

use super::{Compiler, Dest, MOST_REGISTERS};
use crate::machine::instruction::{Op, Reg};
use crate::machine::intrinsic::Intrinsic;
use crate::machine::program::Use;
use crate::store::Value;
use crate::syntax::{Kind, Name, Term, build};

#[derive(Clone, Copy)]
pub(super) struct Spills {
    /// The register of the table.
    table: Reg,
    /// How many keys have been given out.
    count: u32,
}

impl Compiler<'_> {
    pub(super) fn begin_spilling(&mut self) {
        let primitive = self.program.number_of(Intrinsic::MakeTable);
        self.apply(primitive, Intrinsic::MakeTable, &[], Dest::Into(self.top, Use::Stored));
        self.spills = Some(Spills { table: self.take_register(), count: 0 });
    }

    fn is_crowded(&self) -> bool {
        self.spills.is_some() && self.top >= MOST_REGISTERS / 2
    }

    /// Moves the value in the last register to a cell in the table, if registers are short. Gives
    /// the register of the table, and the key.
    pub(super) fn spill(&mut self, register: Reg) -> Option<(Reg, u32)> {
        let Spills { table, count: key } = self.spills.filter(|_| self.is_crowded())?;
        self.spills = Some(Spills { table, count: key + 1 });
        self.emit(Op::MakeCell { dst: register, a: register.into() });
        let operands = [table.into(), self.constant(Value::int(key.into())), register.into()];
        let primitive = self.program.number_of(Intrinsic::TableSet);
        self.apply(primitive, Intrinsic::TableSet, &operands, Dest::Discard);
        self.top = register;
        Some((table, key))
    }

    /// Puts the cell of a spilled variable in a new register, which stays taken.
    pub(super) fn spilled_cell(&mut self, table: Reg, key: u32) -> Reg {
        let operands = [table.into(), self.constant(Value::int(key.into()))];
        let primitive = self.program.number_of(Intrinsic::TableGet);
        self.apply(primitive, Intrinsic::TableGet, &operands, Dest::Into(self.top, Use::Stored));
        self.take_register()
    }

    /// `(f e)` as `(let (x f y e) (x y))`, if registers are short and an operand may need many.
    pub(super) fn with_named_operands(&self, term: &Term) -> Option<Term> {
        let has_operands =
            || matches!(term.kind(), Kind::App { .. } | Kind::Prim(..) | Kind::Collection(..));
        if !self.is_crowded() || !has_operands() {
            return None;
        }
        let mut named = Vec::new();
        let form = term.kind().map_children(|operand| {
            let name = Name::new(&format!("%operand {}", named.len()));
            named.push((name, operand.clone()));
            build::local(name)
        });
        let is_leaf = |term: &Term| matches!(term.kind(), Kind::Id(..) | Kind::Literal(_));
        if named.iter().all(|(_, operand)| is_leaf(operand)) {
            return None;
        }
        let bind = |body, (name, operand)| build::let_(name, operand, body);
        Some(named.into_iter().rfold(Term::new(form), bind))
    }
}
