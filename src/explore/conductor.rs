//! One run, from where its first thread starts: watching each step, and making each choice.

use std::any::Any;
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::contention::Witness;
use super::fairness::Fairness;
use super::frames::frames;
use super::recorder::Recorder;
use super::search::{Choice, Guide};
use super::uses::{self, Manner, Part};
use crate::delta::{Context, Host, Primitive};
use crate::link::host::SystemHost;
use crate::link::host::following::{Offer, Pause};
use crate::machine::{Access, Watcher};
use crate::store::{Binding, Store, Value};
use crate::syntax::Name;

/// The steps of a run that has more than this many are not all watched.
const MOST_STEPS: usize = 50_000;

pub struct Conductor {
    pub guide: Guide,
    /// In a run that repeats a schedule in order to explain it.
    pub witness: Option<Witness>,
    /// Each offer at which a turn ended, and whether the thread was found spinning there.
    pub turns: Vec<(Offer, bool)>,
    pub is_livelock: bool,
    fairness: Fairness,
    recorder: Recorder,
    has_read_clock: bool,
    /// The threads that were ready, or asleep, before this step.
    awake: Vec<usize>,
    /// By the address of the primitive.
    manners: FxHashMap<*const Primitive, Manner>,
    unwatched: Name,
}

pub fn system_host(host: &mut dyn Host) -> Option<&mut SystemHost> {
    (host as &mut dyn Any).downcast_mut()
}

impl Conductor {
    /// The main thread is taking the first step.
    pub fn new(mut guide: Guide, witness: Option<Witness>) -> Conductor {
        guide.choose(Choice { offered: vec![0], running: None }, |_| true);
        Conductor {
            guide,
            witness,
            turns: Vec::new(),
            is_livelock: false,
            fairness: Fairness::default(),
            recorder: Recorder::default(),
            has_read_clock: false,
            awake: Vec::new(),
            manners: FxHashMap::default(),
            unwatched: Name::new("unwatched"),
        }
    }

    pub fn has_seen_enough(&self) -> bool {
        self.is_livelock || self.guide.steps().len() > MOST_STEPS
    }

    /// Ends the last step. Gives the threads that it has cut off, if it ended the process.
    pub fn end(&mut self, store: &Store, has_exited: bool) -> Vec<usize> {
        if has_exited {
            self.recorder.note(store, Part::Everything, true);
        }
        self.guide.hear(self.recorder.take(store), Vec::new());
        let last = self.guide.steps().last().filter(|_| has_exited);
        last.map(|step| step.choice.offered.clone()).unwrap_or_default()
    }

    /// The scheduler has made an offer, and is about to ask for the choice.
    fn choose(&mut self, cx: &mut Context) -> Option<()> {
        let host = system_host(cx.host)?;
        let (is_alone, follower) = (!host.has_children(), host.follower.as_ref()?);
        let (offer, scheduled) = (follower.offer.clone()?, follower.scheduled()?);

        let footprint = self.recorder.take(cx.store);
        let has_read_clock = std::mem::take(&mut self.has_read_clock);
        let mut woken = self.fairness.hear(&offer, &footprint, has_read_clock, || state(cx));
        woken.extend(offer.ready.iter().filter(|thread| !self.awake.contains(thread)));
        self.guide.hear(footprint, woken);
        self.is_livelock = is_alone && self.fairness.is_livelock(&offer);

        let mut choice = self.fairness.choice(&offer);
        if self.witness.is_some() {
            choice = Choice { offered: vec![scheduled], running: None };
        }
        let is_spinning = offer.pause == Pause::Point && choice.running.is_none();
        let thread = self.guide.choose(choice, |object| cx.store.location(object).is_some());
        self.fairness.hear_choice(&offer, thread);
        system_host(cx.host)?.follower.as_mut()?.advice = Some(thread);

        let sleepers = offer.timers.iter().filter(|timer| timer.is_sleep).map(|it| it.thread);
        self.awake = offer.ready.iter().copied().chain(sleepers).collect();
        if thread != offer.thread || offer.pause == Pause::Waits {
            self.turns.push((offer, is_spinning));
        }
        Some(())
    }
}

/// A hash of where the running thread's frames are, and of their variables.
fn state(cx: &mut Context) -> u64 {
    let mut hasher = FxHasher::default();
    for frame in frames(cx) {
        (frame.span.line, frame.span.column, frame.span.end_column).hash(&mut hasher);
        for (_, binding) in frame.locals {
            match binding {
                Binding::Value(value) => value.hash(&mut hasher),
                Binding::Cell(cell) => cell.hash(&mut hasher),
            }
        }
    }
    hasher.finish()
}

impl Watcher for Conductor {
    fn mark(&self) -> Name {
        self.unwatched
    }

    fn refuses(&mut self, primitive: &'static Primitive) -> bool {
        *self.manners.entry(primitive).or_insert_with(|| Manner::of(primitive)) == Manner::Refused
    }

    fn hear(&mut self, cx: &mut Context, access: Access, is_watched: bool) {
        if let Access::Primitive(Primitive { name: "system", .. }, [call, ..]) = access {
            match Value::as_sym(*call).map(Name::as_str) {
                Some("choice") => _ = self.choose(cx),
                Some("clock" | "seconds") => self.has_read_clock |= is_watched,
                _ => {}
            }
        }
        if !is_watched {
            return;
        }
        let Conductor { recorder, manners, witness, guide, unwatched, .. } = self;
        let manner = |it: &'static Primitive| *manners.entry(it).or_insert_with(|| Manner::of(it));
        let mut news = Vec::new();
        uses::of_access(cx.store, &access, manner, &mut |part, writes| {
            let is_marked = matches!(part.whole(), Part::Slot(object, _) | Part::Data(object)
                if cx.store.object(object).slot(unwatched.number()).is_some());
            if !is_marked && recorder.note(cx.store, part, writes) && witness.is_some() {
                news.push((part, writes));
            }
        });
        if let Some(witness) = witness {
            news.into_iter().for_each(|(part, writes)| {
                witness.see(cx, guide.steps(), &access, part, writes);
            });
        }
    }
}
