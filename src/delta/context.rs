//! What a primitive is given, and how it reads its arguments.

use std::any::Any;
use std::borrow::Cow;
use std::ops::{Deref, DerefMut};

use num_bigint::BigInt;

use super::engine::Frames;
use super::host::working_room;
use super::{Fault, Halt, Host, Outcome};
use crate::store::{Bytes, Meta, Native, Real, Ref, Store, Str, Value};
use crate::syntax::Name;

/// No single piece of data may be larger than this.
const LARGEST_ALLOCATION: usize = 1 << 34;

#[cold]
fn too_late(_: Outcome) -> Outcome {
    Err(Halt::Time.into())
}

/// The store, which a context dereferences to, with the host and the engine's frames.
pub struct Context<'a> {
    pub store: &'a mut Store,
    pub host: &'a mut dyn Host,
    pub frames: &'a mut dyn Frames,
}

impl Deref for Context<'_> {
    type Target = Store;

    #[inline(always)]
    fn deref(&self) -> &Store {
        self.store
    }
}

impl DerefMut for Context<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Store {
        self.store
    }
}

impl Context<'_> {
    /// What a primitive gives, unless the time is up when it ends: it may then have ended early.
    #[inline(always)]
    pub(super) fn in_time(&mut self, primitive: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let outcome = primitive(self);
        if self.alarm.has_rung() { too_late(outcome) } else { outcome }
    }

    /// Stops the run if it has passed a limit. Call it for each object, where a primitive makes as
    /// many as the program chooses: nothing is collected or polled until it returns.
    #[inline]
    pub fn carry_on(&self) -> Result<(), Halt> {
        if self.pace.budget < -(1 << 20) { self.carry_on_overdrawn() } else { Ok(()) }
    }

    #[cold]
    fn carry_on_overdrawn(&self) -> Result<(), Halt> {
        let made = self.pace.budget.unsigned_abs();
        if self.host.memory_limit().is_some_and(|limit| made > working_room(limit)) {
            return Err(Halt::Memory);
        }
        self.alarm.silent().ok_or(Halt::Time)
    }

    /// Asks for room for `count` things of `size` bytes each. Call it before making or growing
    /// anything whose size the program chooses.
    #[inline]
    pub fn reserve(&mut self, count: usize, size: usize) -> Result<(), Fault> {
        let bytes = count.saturating_mul(size);
        if bytes > 1 << 20 {
            self.reserve_much(bytes)?;
        }
        self.pace.charge(bytes);
        Ok(())
    }

    /// [`Context::reserve`] for the bytes of a new object, which is charged for when it is made.
    #[inline]
    pub fn ensure_room(&self, bytes: usize) -> Result<(), Fault> {
        if bytes > 1 << 20 { self.reserve_much(bytes) } else { Ok(()) }
    }

    #[cold]
    fn reserve_much(&self, bytes: usize) -> Result<(), Fault> {
        if bytes > LARGEST_ALLOCATION {
            return Err(Fault::out_of_memory());
        }
        if self.host.memory_limit().is_some_and(|limit| bytes > limit) {
            return Err(Halt::Memory.into());
        }
        Vec::<u8>::new().try_reserve_exact(bytes).map_err(|_| Fault::out_of_memory())
    }

    /// An integer of any class that fits a word.
    #[inline]
    pub fn word(&self, value: Value) -> Result<i64, Fault> {
        match self.real(value) {
            Some(Real::Word(number)) => Ok(number),
            Some(Real::Big(_)) => {
                Err(Fault::overflow("Python int too large to convert to C ssize_t"))
            }
            _ => Err(Fault::expected("an integer")),
        }
    }

    /// A length or a position.
    #[inline]
    pub fn natural(&self, value: Value) -> Result<usize, Fault> {
        usize::try_from(self.word(value)?).map_err(|_| Fault::value("negative count"))
    }

    /// An integer of any class and size.
    pub fn integer(&self, value: Value) -> Result<Cow<'_, BigInt>, Fault> {
        match self.real(value) {
            Some(Real::Word(number)) => Ok(Cow::Owned(number.into())),
            Some(Real::Big(number)) => Ok(Cow::Borrowed(number)),
            _ => Err(Fault::expected("an integer")),
        }
    }

    /// A float of any class, or an integer that fits a word.
    #[inline]
    pub fn float(&self, value: Value) -> Result<f64, Fault> {
        match self.real(value) {
            Some(Real::Float(number)) => Ok(number),
            Some(Real::Word(number)) => Ok(number as f64),
            _ => Err(Fault::expected("a float")),
        }
    }

    #[inline]
    pub fn text(&self, value: Value) -> Result<Str<'_>, Fault> {
        self.str(value).ok_or_else(|| Fault::expected("a string"))
    }

    /// The content of a byte string or a buffer.
    #[inline]
    pub fn bytes(&self, value: Value) -> Result<&[u8], Fault> {
        match self.meta(value) {
            Some(Meta::Bytes(bytes) | Meta::Buffer(bytes)) => Ok(bytes),
            _ => Err(Fault::expected("bytes")),
        }
    }

    #[inline]
    pub fn buffer_mut(&mut self, value: Value) -> Result<&mut Bytes, Fault> {
        match self.meta_mut(value) {
            Some(Meta::Buffer(bytes)) => Ok(bytes),
            _ => Err(Fault::expected("a buffer")),
        }
    }

    /// The items of a list or a tuple.
    #[inline]
    pub fn sequence(&self, value: Value) -> Result<&[Value], Fault> {
        self.items(value).ok_or_else(|| Fault::expected("a list or a tuple"))
    }

    #[inline]
    pub fn list_mut(&mut self, value: Value) -> Result<&mut Vec<Value>, Fault> {
        match self.meta_mut(value) {
            Some(Meta::List(items)) => Ok(items),
            _ => Err(Fault::expected("a list")),
        }
    }

    /// The location of a table.
    #[inline]
    pub fn dict(&self, value: Value) -> Result<Ref, Fault> {
        let is_table = |location: &Ref| matches!(self.object(*location).meta, Meta::Table(_));
        value.as_ref().filter(is_table).ok_or_else(|| Fault::expected("a table"))
    }

    /// The location of an object that may be changed.
    #[inline]
    pub fn target(&self, value: Value) -> Result<Ref, Fault> {
        self.changeable(value).ok_or_else(|| Fault::expected("a pointer"))
    }

    pub fn symbol(&self, value: Value) -> Result<Name, Fault> {
        value.as_sym().ok_or_else(|| Fault::expected("a symbol"))
    }

    /// The data of one type inside an object.
    pub fn native<T: Native>(&self, value: Value) -> Result<&T, Fault> {
        let data = match self.meta(value) {
            Some(Meta::Native(data)) => (&**data as &dyn Any).downcast_ref(),
            _ => None,
        };
        data.ok_or_else(|| Fault::expected("another kind of object"))
    }

    /// The data of one type inside an object.
    pub fn native_mut<T: Native>(&mut self, value: Value) -> Result<&mut T, Fault> {
        let data = match self.meta_mut(value) {
            Some(Meta::Native(data)) => (&mut **data as &mut dyn Any).downcast_mut(),
            _ => None,
        };
        data.ok_or_else(|| Fault::expected("another kind of object"))
    }

    /// A pointer to a new object of a class that the prelude chose.
    #[inline(always)]
    pub fn instance(&mut self, class: Value, meta: Meta) -> Value {
        let class = self.as_class(class);
        self.alloc(class, meta).into()
    }
}
