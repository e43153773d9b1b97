//! What a search finds: proofs, and the reasons that there are none.

use std::rc::Rc;

use crate::rules::definition::{Claim, Premise, Rule};
use crate::rules::terms::Term;

/// A node of a derivation. That of a block or of an equation has no rule.
pub struct Proof {
    pub rule: Option<Rc<Rule<Term>>>,
    pub claim: Claim<Term>,
    /// Indices into the search's proofs.
    pub premises: Vec<usize>,
}

/// A premise that did not hold.
pub struct Failure {
    pub rule: Rc<Rule<Term>>,
    pub premise: Premise<Term>,
    /// What the search for it found instead.
    pub found: Found,
    /// An operation in it that has no value, such as `G(x)` where G lacks x.
    pub undefined: Option<Term>,
    /// How near the rule came to applying.
    pub progress: usize,
}

#[derive(Clone, Default)]
pub struct Found {
    /// One proof for each different result.
    pub proofs: Vec<usize>,
    /// Where there is none, the failure that came nearest: an index into the search's failures.
    pub failure: Option<usize>,
    /// Whether the goal was already being searched for.
    pub circular: bool,
}
