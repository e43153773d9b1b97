//! The fast small-step machine. docs/machine.md explains how it works.
//!
//! Each function is compiled from λπ to register instructions on its first call (`compile`), and
//! run on a stack that lives on the heap (`run`). A call that gets hot is replaced by what its
//! callee does for such arguments (`specialise`), and hot instructions are then translated for the
//! processor (`native`).

mod collect;
mod compile;
mod deferred;
mod detours;
mod instruction;
mod intrinsic;
mod native;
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
use native::Port;
use program::Program;
use run::Pause;
pub use run::{Access, Watcher};
use specialise::Sites;
use stack::Stack;

use crate::delta::Host;
use crate::delta::engine::{Engine, Stop};
use crate::store::{Closure, Meta, Store, Table, Value, classes};
use crate::syntax::{Function, Term};

/// A term being run, one instruction at a time.
///
/// The first two fields stay first, where native code reaches them by short offsets.
#[repr(C)]
pub struct Machine {
    port: Port,
    store: Store,
    host: Box<dyn Host>,
    program: Program,
    stack: Stack,
    sites: Sites,
    templates: Templates,
    /// Room for the values of an instruction's operands, when they are more than a few.
    several: Option<Box<[Value; 16]>>,
    /// The next instruction.
    pc: Pc,
    /// What is left to do of it, while it is pausing.
    pause: Pause,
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
        let function = Rc::new(Function::closed(Vec::new(), None, None, term));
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
            port: Port::default(),
            several: Some(Box::new([Value::UNDEFINED; 16])),
            pause: Pause::General,
            outcome: None,
            is_interrupted: false,
        }
    }

    /// How many instructions are in native code.
    #[cfg(feature = "internals")]
    pub fn translated(&self) -> usize {
        self.program.native.translated()
    }

    /// The same machine, which will make no native code.
    pub fn without_native_code(mut self) -> Machine {
        self.program.native.is_off = true;
        self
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
            match pause {
                Pause::Hot => self.run_natively(),
                Pause::OutOfFuel => return Stop::Paused,
                pause => _ = self.go_on_from(pause),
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
