//! The fast small-step machine. docs/machine.md explains how it works.
//!
//! Each function is compiled from λπ to register instructions on its first call (`compile`), and
//! run on a stack that lives on the heap (`run`). A call that gets hot is replaced by what its
//! callee does for such arguments (`specialise`).

mod collect;
mod compile;
mod deferred;
mod detours;
mod instruction;
mod intrinsic;
mod points;
mod profile;
mod program;
mod run;
mod specialise;
mod stack;
mod switch_points;

use std::rc::Rc;

use deferred::Templates;
use instruction::Pc;
use program::Program;
pub use run::{Access, Watcher};
use specialise::Sites;
use stack::Stack;

use crate::delta::Host;
use crate::delta::engine::{Engine, Stop};
use crate::store::{Closure, Meta, Store, Table, Value, classes};
use crate::syntax::{Function, Term};

/// A term being run, one instruction at a time.
pub struct Machine {
    store: Store,
    host: Box<dyn Host>,
    program: Program,
    stack: Stack,
    sites: Sites,
    templates: Templates,
    /// Room for the values of an instruction's operands, when they are more than a few.
    several: [Value; 16],
    /// The next instruction.
    pc: Pc,
    /// Why the run is over, once it is.
    outcome: Option<Stop>,
    /// Whether the next call or turn of a loop is to be interrupted.
    is_interrupted: bool,
}

impl Machine {
    /// How many times a call runs before it is specialised, unless the machine is told otherwise.
    pub const WARM_UP: u32 = 100;

    /// The state `(term, ε, Σ)` in which ε and Σ are empty.
    pub fn new(term: Term, host: Box<dyn Host>) -> Machine {
        Machine::with_warm_up(term, host, Machine::WARM_UP)
    }

    /// A machine that specialises each call after it has run this many times.
    pub fn with_warm_up(term: Term, host: Box<dyn Host>, calls: u32) -> Machine {
        let (mut store, mut program) = (Store::new(), Program::new(calls));
        store.alarm = host.alarm();
        let function = Rc::new(Function::deferred(Vec::new(), None, None, || term));
        let code = program.code_of(&function);
        compile::program(&mut program, &mut store, code);
        let globals = store.new_table(Table::new());
        let closure = Closure::new(function, Default::default(), globals);
        let closure = store.alloc(classes::FUNCTION, Meta::Closure(closure));
        Machine {
            stack: Stack::new(closure, code, globals),
            pc: program.codes[code].entry,
            store,
            host,
            program,
            sites: Sites::default(),
            templates: Templates::default(),
            several: [Value::UNDEFINED; 16],
            outcome: None,
            is_interrupted: false,
        }
    }
}

impl Engine for Machine {
    fn run(&mut self, mut fuel: Option<u64>) -> Stop {
        loop {
            if let Some(stop) = self.outcome {
                return stop;
            }
            let pause = match &mut fuel {
                fuel if self.store.is_observed => {
                    if self.run_observed(fuel.as_mut().unwrap_or(&mut { u64::MAX })) {
                        continue;
                    }
                    return Stop::Paused;
                }
                Some(fuel) => self.execute::<true, false>(fuel),
                None => self.execute::<false, false>(&mut 0),
            };
            if !self.go_on_from(pause) {
                return Stop::Paused;
            }
        }
    }

    fn store(&mut self) -> &mut Store {
        &mut self.store
    }

    fn host(&mut self) -> &mut dyn Host {
        &mut *self.host
    }
}
