//! Counting the instructions that a run takes, for those who tune the machine or the prelude.

use std::cmp::Reverse;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::Machine;
use super::instruction::{CodeId, Op, Pc};
use super::run::Pause;
use crate::delta::engine::Stop;
use crate::syntax::Name;

/// An instruction is listed if it takes at least one in this many steps.
const RAREST: u64 = 1000;

#[derive(Default)]
struct Count {
    steps: u64,
    /// How many of the steps the loop left to the general case.
    paused: u64,
}

impl Machine {
    /// Runs to the end, and lists the commonest instructions by function.
    pub fn profile(&mut self) -> (Stop, String) {
        let mut counts: FxHashMap<(CodeId, Pc), Count> = FxHashMap::default();
        let stop = loop {
            if let Some(stop) = self.outcome {
                break stop;
            }
            let count = counts.entry((self.stack.top().code, self.pc)).or_default();
            count.steps += 1;
            if self.store.is_observed {
                self.run_observed(&mut 1);
                continue;
            }
            let pause = self.execute::<true, false>(&mut 1);
            count.paused += u64::from(!matches!(pause, Pause::OutOfFuel));
            self.go_on_from(pause);
        };
        (stop, self.report(counts.into_iter().collect()))
    }

    fn report(&self, mut counts: Vec<((CodeId, Pc), Count)>) -> String {
        let mut by_code: FxHashMap<CodeId, u64> = FxHashMap::default();
        counts
            .iter()
            .for_each(|((code, _), count)| *by_code.entry(*code).or_default() += count.steps);
        let total: u64 = by_code.values().sum();
        counts.retain(|(_, count)| count.steps * RAREST >= total);
        counts.sort_by_key(|((code, pc), _)| (Reverse(by_code[code]), *code, *pc));

        let mut report = format!("{total} steps\n");
        for group in counts.chunk_by(|a, b| a.0.0 == b.0.0) {
            let code = group[0].0.0;
            _ = writeln!(report, "{}: {} steps", self.name_of(code), by_code[&code]);
            for ((_, pc), Count { steps, paused }) in group {
                let (instruction, line) =
                    (self.program.instructions[*pc], self.program.note(*pc).span.line);
                let operation = match instruction.op {
                    Op::Prim { primitive, .. } => {
                        format!("#{}", self.program.primitives[usize::from(primitive)].name)
                    }
                    op => format!("{op:?}")
                        .replace(|c: char| "{}()".contains(c), "")
                        .replace("Operand", ""),
                };
                let (next, fail) = (instruction.next, instruction.fail);
                _ = writeln!(
                    report,
                    "{steps:>10} {paused:>7} line {line} {pc}→{next}/{fail} {operation}"
                );
            }
        }
        report
    }

    /// The `%` name of a function, or else the name in its description.
    fn name_of(&self, code: CodeId) -> String {
        let has_code = |name: &Name| {
            let closure = self.store.reserved(*name).and_then(|value| self.store.closure(value));
            closure.is_some_and(|closure| closure.code == code)
        };
        let function = self.program.codes[code].function.as_ref();
        let description = function.and_then(|function| function.description.as_ref());
        let reserved = (0..).map_while(Name::numbered).find(has_code).map(|name| name.to_string());
        reserved
            .or(description.map(|it| it.qualified_name.to_string()))
            .unwrap_or_else(|| "lambda".into())
    }
}
