//! The rules for the patterns of a `match`.

use indexmap::IndexSet;
use num_bigint::BigInt;
use num_traits::{FromPrimitive, Zero};
use rustc_hash::FxHashSet;

use super::expressions::MAX_BEFORE_STAR;
use super::{Checked, Checker};
use crate::desugar::Feature;
use crate::desugar::parse::TextRange;
use crate::desugar::parse::ast::{self, Constant, Expr, Operator, Pattern, Ranged};

/// The names that a pattern has bound so far.
type Bound<'a> = IndexSet<&'a str>;

/// Whether another pattern is tried if this one fails, so that it must be able to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    BeforeOthers,
    Last,
}

impl Checker<'_> {
    pub(super) fn match_statement(&mut self, it: &ast::StmtMatch) -> Checked {
        self.expression(&it.subject)?;
        for (index, case) in it.cases.iter().enumerate() {
            let is_last = case.guard.is_some() || index + 1 == it.cases.len();
            let place = if is_last { Place::Last } else { Place::BeforeOthers };
            self.pattern(&case.pattern, place, &mut Bound::new())?;
            self.expressions(case.guard.as_deref())?;
            self.block(&case.body)?;
        }
        Ok(())
    }

    fn pattern<'p>(&self, pattern: &'p Pattern, place: Place, bound: &mut Bound<'p>) -> Checked {
        let range = pattern.range();
        match pattern {
            Pattern::MatchValue(it) if it.value.is_joined_str_expr() => {
                self.refuse(range, "patterns may only match literals and attribute lookups")
            }
            Pattern::MatchValue(_) | Pattern::MatchSingleton(_) => Ok(()),
            Pattern::MatchStar(it) => self.capture(it.name.as_deref(), range, bound),
            Pattern::MatchAs(it) => {
                match (&it.pattern, &it.name) {
                    (Some(inner), _) => self.pattern(inner, place, bound)?,
                    _ if place == Place::Last => {}
                    (None, Some(name)) => self.refuse(
                        range,
                        format!("name capture '{name}' makes remaining patterns unreachable"),
                    )?,
                    (None, None) => {
                        self.refuse(range, "wildcard makes remaining patterns unreachable")?
                    }
                }
                self.capture(it.name.as_deref(), self.blamed(pattern, range), bound)
            }
            Pattern::MatchOr(it) => self.alternatives(it, place, bound),
            Pattern::MatchSequence(it) => {
                let mut stars = it.patterns.iter().enumerate().filter(|(_, it)| it.is_match_star());
                match (stars.next(), stars.next()) {
                    (_, Some(_)) => {
                        self.refuse(range, "multiple starred names in sequence pattern")
                    }
                    (Some((at, Pattern::MatchStar(star))), _)
                        if at > MAX_BEFORE_STAR && star.name.is_some() =>
                    {
                        self.refuse(
                            range,
                            "too many expressions in star-unpacking sequence pattern",
                        )
                    }
                    _ => self.subpatterns(&it.patterns, bound),
                }
            }
            Pattern::MatchMapping(it) => {
                self.keys(&it.keys, range)?;
                self.subpatterns(&it.patterns, bound)?;
                self.capture(it.rest.as_deref(), self.blamed(pattern, range), bound)
            }
            Pattern::MatchClass(it) => {
                let mut seen = FxHashSet::default();
                for (name, value) in it.kwd_attrs.iter().zip(&it.kwd_patterns) {
                    self.binding(name, value.range())?;
                    if !seen.insert(name) {
                        let message = format!("attribute name repeated in class pattern: {name}");
                        return self.refuse(value.range(), message);
                    }
                }
                self.subpatterns(&it.patterns, bound)?;
                self.subpatterns(&it.kwd_patterns, bound)
            }
        }
    }

    /// The place of a mistake in the pattern at `whole`, found after its `part` was compiled.
    fn blamed(&self, part: &Pattern, whole: TextRange) -> TextRange {
        self.place(Feature::BlamedNames, whole, blamed(part))
    }

    fn subpatterns<'p>(&self, patterns: &'p [Pattern], bound: &mut Bound<'p>) -> Checked {
        patterns.iter().try_for_each(|pattern| self.pattern(pattern, Place::Last, bound))
    }

    fn capture<'p>(
        &self,
        name: Option<&'p str>,
        range: TextRange,
        bound: &mut Bound<'p>,
    ) -> Checked {
        let Some(name) = name else { return Ok(()) };
        self.binding(name, range)?;
        if !bound.insert(name) {
            return self.refuse(range, format!("multiple assignments to name '{name}' in pattern"));
        }
        Ok(())
    }

    fn alternatives<'p>(
        &self,
        it: &'p ast::PatternMatchOr,
        place: Place,
        bound: &mut Bound<'p>,
    ) -> Checked {
        let mut first: Option<Bound> = None;
        for (index, alternative) in it.patterns.iter().enumerate() {
            let place = if index + 1 == it.patterns.len() { place } else { Place::BeforeOthers };
            let mut names = Bound::new();
            self.pattern(alternative, place, &mut names)?;
            if *first.get_or_insert_with(|| names.clone()) != names {
                return self.refuse(
                    self.blamed(alternative, it.range),
                    "alternative patterns bind different names",
                );
            }
        }
        let range = it.patterns.last().map_or(it.range, |last| self.blamed(last, it.range));
        first.into_iter().flatten().try_for_each(|name| self.capture(Some(name), range, bound))
    }

    fn keys(&self, keys: &[Expr], range: TextRange) -> Checked {
        let mut seen = FxHashSet::default();
        for key in keys.iter().filter(|key| !key.is_attribute_expr()) {
            let Some(value) = Key::of(key) else {
                let message = "mapping pattern keys may only match literals and attribute lookups";
                return self.refuse(range, message);
            };
            if !seen.insert(value) {
                let shown = match key.as_constant_expr().map(|it| &it.value) {
                    Some(Constant::Str(text)) if !text.contains('\'') => {
                        format!("'{}'", text.escape_debug())
                    }
                    _ => self
                        .source
                        .text()
                        .get(key.start().into()..key.end().into())
                        .unwrap_or("")
                        .replace(' ', ""),
                };
                return self
                    .refuse(range, format!("mapping pattern checks duplicate key ({shown})"));
            }
        }
        Ok(())
    }
}

/// CPython blames the last subpattern that it compiled.
fn blamed(pattern: &Pattern) -> TextRange {
    let last = match pattern {
        Pattern::MatchAs(it) => it.pattern.as_deref(),
        Pattern::MatchOr(it) => it.patterns.last(),
        Pattern::MatchSequence(it) => it.patterns.last(),
        Pattern::MatchMapping(it) => it.patterns.last(),
        Pattern::MatchClass(it) => it.kwd_patterns.last().or(it.patterns.last()),
        _ => None,
    };
    last.map_or(pattern.range(), blamed)
}

/// A literal key. Keys are equal when Python's `==` says so, as for `1`, `1.0` and `True`.
#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    None,
    Str(&'a str),
    Bytes(&'a [u8]),
    Number { real: Real, imaginary: Real },
}

#[derive(PartialEq, Eq, Hash)]
enum Real {
    Whole(BigInt),
    /// The bits of a double that is not an integer.
    Other(u64),
}

impl Real {
    fn of(number: f64) -> Real {
        let whole = BigInt::from_f64(number).filter(|_| number.fract() == 0.0);
        whole.map_or(Real::Other(number.to_bits()), Real::Whole)
    }

    fn negated(self) -> Real {
        match self {
            Real::Whole(number) => Real::Whole(-number),
            Real::Other(bits) => Real::of(-f64::from_bits(bits)),
        }
    }
}

impl Key<'_> {
    fn of(key: &Expr) -> Option<Key<'_>> {
        let real = |real| Key::Number { real, imaginary: Real::Whole(BigInt::zero()) };
        let parts = |number| match Key::of(number)? {
            Key::Number { real, imaginary } => Some((real, imaginary)),
            _ => None,
        };
        Some(match key {
            Expr::Constant(it) => match &it.value {
                Constant::None => Key::None,
                Constant::Str(text) => Key::Str(text),
                Constant::Bytes(bytes) => Key::Bytes(bytes),
                Constant::Bool(truth) => real(Real::Whole(u8::from(*truth).into())),
                Constant::Int(number) => real(Real::Whole(number.clone())),
                Constant::Float(number) => real(Real::of(*number)),
                Constant::Complex { real, imag } => {
                    Key::Number { real: Real::of(*real), imaginary: Real::of(*imag) }
                }
                Constant::Tuple(_) | Constant::Ellipsis => return None,
            },
            Expr::UnaryOp(it) => {
                let (real, imaginary) = parts(&it.operand)?;
                Key::Number { real: real.negated(), imaginary: imaginary.negated() }
            }
            Expr::BinOp(it) => {
                let (real, imaginary) = (parts(&it.left)?.0, parts(&it.right)?.1);
                let imaginary =
                    if it.op == Operator::Sub { imaginary.negated() } else { imaginary };
                Key::Number { real, imaginary }
            }
            _ => return None,
        })
    }
}
