//! Checks and decodes the code of a pattern, and works out what each part can start with.

use super::classes::{Folding, accepts, exact_opcode, folding};
use super::opcodes::*;
use crate::unicode::Unicode;

/// How many times something repeats.
#[derive(Clone, Copy)]
pub struct Times {
    pub least: u32,
    /// `u32::MAX` stands for no limit.
    most: u32,
}

impl Times {
    #[inline]
    pub fn most(self) -> usize {
        if self.most == u32::MAX { usize::MAX } else { self.most as usize }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Appetite {
    Greedy,
    Lazy,
    Possessive,
}

/// An instruction. It has the address of its code; `next` and `body` are such addresses.
#[derive(Clone, Copy)]
pub enum Op {
    Fail,
    Succeed,
    Jump {
        next: u32,
    },
    Literal {
        point: u32,
        next: u32,
    },
    One {
        class: u32,
        next: u32,
    },
    /// A repetition of one character.
    Run {
        class: u32,
        times: Times,
        appetite: Appetite,
        next: u32,
    },
    At {
        place: u32,
        next: u32,
    },
    /// Notes the position as the start or the end of a group.
    Mark {
        mark: u32,
        next: u32,
    },
    /// Tries `body`, if the next character is in the class `first`, and else or then `next`.
    Branch {
        first: Option<u32>,
        body: u32,
        next: u32,
    },
    /// Starts to count the turns of the loop that `next` ends.
    Repeat {
        next: u32,
    },
    Until {
        times: Times,
        is_lazy: bool,
        body: u32,
        next: u32,
    },
    /// A repetition that gives nothing back. An atomic group is one that happens once.
    Atomic {
        times: Times,
        body: u32,
        next: u32,
    },
    Look {
        back: u32,
        wanted: bool,
        body: u32,
        next: u32,
    },
    Backreference {
        group: u32,
        folding: Folding,
        next: u32,
    },
    IfGroup {
        group: u32,
        body: u32,
        next: u32,
    },
}

/// A set of characters.
pub struct Class {
    narrow: [bool; 256],
    /// The address of the code that decides on other characters. Without one, all are members.
    wide: Option<usize>,
}

pub struct Program {
    code: Vec<u32>,
    pub ops: Vec<Op>,
    classes: Vec<Class>,
    pub groups: usize,
    pub unicode: Unicode,
    /// The class of the characters that a match can start with, if it cannot be empty.
    pub first: Option<u32>,
    /// Whether it matches only at the very start.
    pub is_anchored: bool,
    /// Whether `\B` matches in an empty text.
    pub empty_is_inside: bool,
}

impl Program {
    /// `None` if the code is not valid.
    pub fn new(code: Vec<u32>, groups: usize, unicode: Unicode) -> Option<Program> {
        let ops = vec![Op::Fail; code.len()];
        let mut program = Program {
            code,
            ops,
            classes: Vec::new(),
            groups,
            unicode,
            first: None,
            is_anchored: false,
            empty_is_inside: false,
        };
        let (mut seen, mut pending) = (vec![false; program.ops.len()], vec![0]);
        while let Some(at) = pending.pop() {
            if !std::mem::replace(seen.get_mut(at as usize)?, true) {
                program.ops[at as usize] = program.decode(at, &mut pending)?;
            }
        }
        for at in 0..program.ops.len() {
            if let Op::Branch { body, next, .. } = program.ops[at] {
                program.ops[at] = Op::Branch { first: program.first_class(body), body, next };
            }
        }
        program.first = program.first_class(0);
        program.is_anchored = program.starts_with_anchor();
        Some(program)
    }

    /// The class with this number, as a test.
    #[inline(always)]
    pub fn class(&self, class: u32) -> impl Fn(u32) -> bool {
        let Class { narrow, wide } = &self.classes[class as usize];
        move |point| match narrow.get(point as usize) {
            Some(is_member) => *is_member,
            None => wide.is_none_or(|at| accepts(self.unicode, &self.code[at..], point)),
        }
    }

    /// False if no match can start with this character, or at the end of a text for `None`.
    #[inline]
    pub fn may_start_with(&self, point: Option<u32>) -> bool {
        self.first.is_none_or(|first| point.is_some_and(self.class(first)))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.ops) + size_of_val(&*self.classes)
    }

    fn add_class(&mut self, class: Class) -> u32 {
        self.classes.push(class);
        self.classes.len() as u32 - 1
    }

    fn class_at(&mut self, at: u32) -> Option<u32> {
        let code = self.code.get(at as usize..)?;
        let narrow = std::array::from_fn(|point| accepts(self.unicode, code, point as u32));
        Some(self.add_class(Class { narrow, wide: Some(at as usize) }))
    }

    fn word(&self, at: u32) -> Option<u32> {
        self.code.get(at as usize).copied()
    }

    /// The address that the word at `at` skips to. Every skip leads forward.
    fn skip(&self, at: u32) -> Option<u32> {
        at.checked_add(self.word(at).filter(|&skip| skip > 0)?)
    }

    fn times(&self, at: u32) -> Option<Times> {
        Some(Times { least: self.word(at + 2)?, most: self.word(at + 3)? })
    }

    fn group(&self, group: u32) -> Option<u32> {
        ((group as usize) < self.groups).then_some(group)
    }

    /// Decodes one instruction, and adds those that can follow it to `pending`.
    fn decode(&mut self, at: u32, pending: &mut Vec<u32>) -> Option<Op> {
        let mut then = |next: u32| {
            pending.push(next);
            next
        };
        let (opcode, operand) = (self.word(at)?, self.word(at + 1));
        Some(match exact_opcode(opcode) {
            FAILURE => Op::Fail,
            SUCCESS => Op::Succeed,
            JUMP | INFO => Op::Jump { next: then(self.skip(at + 1)?) },
            LITERAL if opcode == LITERAL => Op::Literal { point: operand?, next: then(at + 2) },
            ANY | ANY_ALL => Op::One { class: self.class_at(at)?, next: then(at + 1) },
            LITERAL | NOT_LITERAL | CATEGORY => {
                Op::One { class: self.class_at(at)?, next: then(at + 2) }
            }
            IN => Op::One { class: self.class_at(at)?, next: then(self.skip(at + 1)?) },
            REPEAT_ONE | MIN_REPEAT_ONE | POSSESSIVE_REPEAT_ONE => Op::Run {
                class: self.class_at(at + 4)?,
                times: self.times(at)?,
                appetite: match opcode {
                    REPEAT_ONE => Appetite::Greedy,
                    MIN_REPEAT_ONE => Appetite::Lazy,
                    _ => Appetite::Possessive,
                },
                next: then(self.skip(at + 1)?),
            },
            AT => Op::At { place: operand?, next: then(at + 2) },
            MARK => {
                self.group(operand? / 2)?;
                Op::Mark { mark: operand?, next: then(at + 2) }
            }
            // Each alternative starts with a skip to the next, and a zero ends them.
            BRANCH => {
                let mut alternative = at + 1;
                while self.word(alternative)? != 0 {
                    let (body, next) = (then(alternative + 1), self.skip(alternative)?);
                    self.ops[alternative as usize] = Op::Branch { first: None, body, next };
                    alternative = next;
                }
                Op::Jump { next: at + 1 }
            }
            REPEAT => {
                let (until, times) = (self.skip(at + 1)?, self.times(at)?);
                let is_lazy = self.word(until)? == MIN_UNTIL;
                let (body, next) = (then(at + 4), then(until + 1));
                self.ops[until as usize] = Op::Until { times, is_lazy, body, next };
                Op::Repeat { next: until }
            }
            MAX_UNTIL | MIN_UNTIL => self.ops[at as usize],
            ATOMIC_GROUP => Op::Atomic {
                times: Times { least: 1, most: 1 },
                body: then(at + 2),
                next: then(self.skip(at + 1)?),
            },
            POSSESSIVE_REPEAT => Op::Atomic {
                times: self.times(at)?,
                body: then(at + 4),
                next: then(self.skip(at + 1)?.checked_add(1)?),
            },
            ASSERT | ASSERT_NOT => Op::Look {
                back: self.word(at + 2)?,
                wanted: opcode == ASSERT,
                body: then(at + 3),
                next: then(self.skip(at + 1)?),
            },
            GROUPREF => Op::Backreference {
                group: self.group(operand?)?,
                folding: folding(opcode),
                next: then(at + 2),
            },
            GROUPREF_EXISTS => Op::IfGroup {
                group: self.group(operand?)?,
                body: then(at + 3),
                next: then(self.skip(at + 2)? - 1),
            },
            _ => return None,
        })
    }

    /// A class with every character that the code at an address can consume first, if a short look
    /// shows that it must consume one.
    fn first_class(&mut self, start: u32) -> Option<u32> {
        let (mut narrow, mut pending) = ([false; 256], vec![start]);
        for _ in 0..256 {
            let Some(at) = pending.pop() else {
                return Some(self.add_class(Class { narrow, wide: None }));
            };
            let mut include = |class: u32| {
                let members = self.classes[class as usize].narrow;
                narrow.iter_mut().zip(members).for_each(|(held, is_member)| *held |= is_member);
            };
            match self.ops[at as usize] {
                Op::Fail | Op::Literal { point: 256.., .. } => {}
                Op::Literal { point, .. } => narrow[point as usize] = true,
                Op::One { class, .. } => include(class),
                Op::Run { class, times, next, .. } => {
                    include(class);
                    pending.extend((times.least == 0).then_some(next));
                }
                Op::Jump { next } | Op::At { next, .. } | Op::Mark { next, .. } => {
                    pending.push(next)
                }
                Op::Repeat { next } | Op::Look { next, .. } => pending.push(next),
                Op::Branch { body, next, .. } | Op::Until { body, next, .. } => {
                    pending.extend([body, next]);
                }
                _ => return None,
            }
        }
        None
    }

    fn starts_with_anchor(&self) -> bool {
        let mut at = 0;
        while let Op::Jump { next } | Op::Mark { next, .. } = self.ops[at] {
            at = next as usize;
        }
        matches!(self.ops[at], Op::At { place: AT_BEGINNING | AT_BEGINNING_STRING, .. })
    }
}
