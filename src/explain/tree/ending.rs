//! What becomes of a part when it ends: a line, a share in a fold, or nothing.

use std::hash::Hasher;

use super::{Destination, Draft, FULL_ATTENTION, Fate, Open, Part, Reason, Role, Tree};
use crate::explain::folding::Context;
use crate::explain::sites::Shape;
use crate::explain::{Kind, Line};

impl Tree {
    /// Ends the innermost part, and gives it back.
    pub fn end(&mut self) -> Option<Part> {
        if let Some(Reason::Deep(before)) = self.stack.last()?.reason {
            let operations = self.operations - before;
            self.fold().add_nested(operations);
        }
        if self.stack.last()?.draft.is_some() {
            self.flush_fold();
        }
        let Open { part, inside, draft, reason } = self.stack.pop()?;
        if let (Role::Body(_), Some(site), Fate::Shown) = (part.role, part.site, inside.fate) {
            self.depths.entry(site).and_modify(|depth| *depth -= 1);
        }
        match (draft, part.site) {
            (Some(draft), _) => self.finish(&part, inside.context, *draft),
            (None, Some(site))
                if matches!(reason, Some(Reason::Spent))
                    && self.tally.has_shown(inside.context) =>
            {
                self.leave_out(site);
            }
            _ => {}
        }
        Some(part)
    }

    fn leave_out(&mut self, site: usize) {
        let (shape, line) = (self.sites[site].shape, self.sites[site].place.span.line);
        if shape != Shape::Bare {
            self.fold().add_run(site, line);
        }
    }

    /// Puts the line of a part in its place, unless it says nothing or has been seen often enough.
    fn finish(&mut self, part: &Part, context: Context, mut draft: Draft) {
        let has_ending = draft.ending.is_some();
        match &part.heading {
            Some(heading) => {
                let (line, is_folded) = (&mut draft.line, part.attention < FULL_ATTENTION);
                line.text.extend(draft.ending.take().map(|it| heading.joint.to_owned() + &it));
                line.call = heading.call.map(|length| (length, is_folded));
            }
            None => self.complete_operation(part, &mut draft),
        }
        let Draft { line, raised, shows_operations, is_continued, serial, course, .. } = draft;
        if let (Destination::Apart(all), Role::Operation, Some(site)) =
            (&mut self.destination, part.role, part.site)
        {
            self.length += usize::from(self.sites[site].is_a_step && !is_continued);
            return all.extend((!is_continued).then_some((serial, site, line)));
        }
        let says_nothing = line.children.is_empty() && !has_ending;
        if line.is_detail || is_continued && says_nothing {
            return;
        }
        if let Some(site) = part.site {
            if self.tally.count(context, course.finish()) > self.options.repeats
                && !shows_operations
            {
                self.leave_out(site);
                return self.fold().add_written(line);
            }
            self.length += line.own_size() - usize::from(self.sites[site].shape == Shape::Bare);
        }
        if let Some(holder) = self.holder() {
            holder.shows_operations |= shows_operations || part.site.is_some();
            holder.told = raised;
        }
        if part.site.is_none_or(|site| self.sites[site].shape != Shape::Bare) {
            return self.add(line);
        }
        for child in line.children {
            self.add(Line { place: line.place.clone(), ..child });
        }
    }

    /// Settles what is said of an operation. One of which nothing is said becomes a detail.
    fn complete_operation(&mut self, part: &Part, draft: &mut Draft) {
        let (line, has_raised) = (&mut draft.line, draft.raised.is_some());
        if let Some(ending) = draft.ending.take().filter(|_| draft.told != draft.raised) {
            line.children.push(Line::new(Kind::Remark, ending));
        }
        let is_asked_for = self.options.shows_details
            || self.options.is_focused && self.surroundings().holder.is_none()
            || part.site.is_some_and(|site| self.sites[site].shape == Shape::Pattern);
        if !(is_asked_for || has_raised) {
            line.drop_details(draft.is_routine && !draft.shows_operations);
        }
        line.is_detail = line.children.is_empty();
        if !matches!(self.destination, Destination::Apart(_)) {
            line.absorb_call();
        }
    }
}
