//! Type parameters, and the `type` statement.

use super::reader::{Read, Reader};
use super::shape::Form;
use crate::desugar::Feature;

impl Reader<'_> {
    /// `type Name[parameters] = value`
    pub fn type_alias(&mut self) -> Read {
        self.needs(Feature::TypeParameters)?;
        self.expect("type")?;
        self.name()?;
        self.type_parameters()?;
        self.expect("=")?;
        self.expression().map(drop)
    }

    /// `[parameters]`, if they are here.
    pub fn type_parameters(&mut self) -> Read {
        if !self.source.has(Feature::TypeParameters) {
            return Ok(());
        }
        let read = self.after("[", |reader| {
            if reader.explaining
                && reader.source.has(Feature::TypeParameterDefaults)
                && reader.sees(&["]"])
            {
                let close = reader.peek().range;
                return reader.mistake_from(close, "Type parameter list cannot be empty");
            }
            reader.listed(Self::type_parameter)?;
            reader.expect("]")
        });
        read.map(drop)
    }

    fn type_parameter(&mut self) -> Read {
        let stars = self.peek().text;
        let is_starred = self.eat_any(&["*", "**"]);
        self.name()?;
        let colon = self.peek().range;
        if let Some(bound) = self.after(":", Self::expression)?.filter(|_| is_starred) {
            let what = if bound.form == Form::Tuple { "constraints" } else { "bound" };
            let owner = if stars == "*" { "TypeVarTuple" } else { "ParamSpec" };
            return self.mistake_from(colon, &format!("cannot use {what} with {owner}"));
        }
        if self.source.has(Feature::TypeParameterDefaults) {
            self.after("=", if stars == "*" { Self::star_expression } else { Self::expression })?;
        }
        Ok(())
    }
}
