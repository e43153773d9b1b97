//! A compact binary form of functions, for the embedded prelude and for the cache of modules.
//!
//! It belongs to one build of lpy, and is not a format to keep. The body of a function is unpacked
//! when it is first needed, so unpacking a module costs what runs of it.
//!
//! A package starts with 32-bit words: how many functions, names and texts it has, where each name
//! and text starts, and where the last one ends. The names and texts follow, and then the code.

mod packer;
mod unpacker;

pub use packer::pack;
pub use unpacker::unpack;

/// How many words of a package are counts.
const COUNTS: usize = 3;

macro_rules! tags {
    ($($tag:ident)*) => {
        #[derive(Clone, Copy)]
        enum Tag { $($tag),* }

        const TAGS: &[Tag] = &[$(Tag::$tag),*];
    };
}

tags! {
    None True False Int BigInt Float Complex Str SurrogateStr Bytes Sym ConstantTuple ConstantSet
    Undefined Local Global If Seq Let Assign Delete App AppStar Return While Break Continue Prim Fun
    List Tuple TryExcept TryFinally Raise Handling Suspend Frame WithGlobals Resume ResumeRaise
    Switch
}
