//! The `lpy` command's memory allocator: lists of free small blocks in front of the system's.
//!
//! Terms and the store's objects own many small blocks. Rust tells the size of a block when it is
//! freed, so these need no header, and taking or giving back one is a few instructions. Small
//! blocks are used again but never returned to the system. docs/performance.md has the measured
//! gain.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

/// Small blocks are aligned to this, and their sizes are multiples of it.
const GRAIN: usize = 16;
const LARGEST: usize = 256;

/// What small blocks are cut from.
const CHUNK: Layout = Layout::new::<[u128; 2048]>();
const _: () = assert!(CHUNK.align() >= GRAIN);

/// A thread that has used this much goes on in chunks of this size, each of which the system can
/// supply as one huge page. That spares it 512 page faults.
const HUGE: usize = 2 << 20;

pub struct Allocator;

/// One thread's free memory. A block may join the lists of another thread than the one that cut it.
struct Pool {
    /// For each size, a free block or null. A free block starts with the address of the next.
    lists: [Cell<*mut u8>; LARGEST / GRAIN],
    /// The start and the size of the uncut part of the latest chunk.
    uncut: Cell<(*mut u8, usize)>,
    /// The size of its ordinary chunks together.
    taken: Cell<usize>,
}

thread_local! {
    static POOL: Pool = const {
        Pool {
            lists: [const { Cell::new(ptr::null_mut()) }; LARGEST / GRAIN],
            uncut: Cell::new((ptr::null_mut(), 0)),
            taken: Cell::new(0),
        }
    };
}

/// The list for a block, if it is small.
#[inline(always)]
fn list_for(size: usize, align: usize) -> Option<usize> {
    Some(size.wrapping_sub(1) / GRAIN).filter(|list| *list < LARGEST / GRAIN && align <= GRAIN)
}

impl Pool {
    #[inline(never)]
    fn cut(&self, size: usize) -> *mut u8 {
        let (block, room) = match self.uncut.get() {
            uncut @ (_, room) if room >= size => uncut,
            _ => self.new_chunk(),
        };
        if !block.is_null() {
            self.uncut.set((block.wrapping_add(size), room - size));
        }
        block
    }

    /// The start of a chunk, or null, and its size.
    #[cold]
    fn new_chunk(&self) -> (*mut u8, usize) {
        #[cfg(target_os = "linux")]
        if let (HUGE.., Ok(layout)) = (self.taken.get(), Layout::from_size_align(HUGE, HUGE)) {
            // SAFETY: the layout is not empty.
            let chunk = unsafe { System.alloc(layout) };
            if !chunk.is_null() {
                // SAFETY: the advice is about the chunk alone, and does not change its content.
                unsafe { libc::madvise(chunk.cast(), HUGE, libc::MADV_HUGEPAGE) };
                return (chunk, HUGE);
            }
        }
        self.taken.set(HUGE.min(self.taken.get() + CHUNK.size()));
        // SAFETY: a chunk is not empty.
        (unsafe { System.alloc(CHUNK) }, CHUNK.size())
    }
}

// SAFETY: a small block is a part of a chunk that is never freed, and is either in one list or in
// use. It has the room and the alignment for any layout of its list, and for an address. Every
// other block is the system's, and is passed on with the layout that it was asked for with.
unsafe impl GlobalAlloc for Allocator {
    #[inline(always)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(list) = list_for(layout.size(), layout.align()) else {
            return unsafe { System.alloc(layout) };
        };
        POOL.with(|pool| {
            let block = pool.lists[list].get();
            if block.is_null() {
                return pool.cut((list + 1) * GRAIN);
            }
            pool.lists[list].set(unsafe { block.cast::<*mut u8>().read() });
            block
        })
    }

    #[inline(always)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let Some(list) = list_for(layout.size(), layout.align()) else {
            return unsafe { System.dealloc(block, layout) };
        };
        let next = POOL.with(|pool| pool.lists[list].replace(block));
        unsafe { block.cast::<*mut u8>().write(next) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if list_for(layout.size(), layout.align()).is_none() {
            return unsafe { System.alloc_zeroed(layout) };
        }
        let block = unsafe { self.alloc(layout) };
        if !block.is_null() {
            unsafe { block.write_bytes(0, layout.size()) }
        }
        block
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match (list_for(layout.size(), layout.align()), list_for(size, layout.align())) {
            (None, None) => unsafe { System.realloc(block, layout, size) },
            (old, new) if old == new => block,
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn blocks_keep_their_content_as_they_grow_and_shrink_through_every_size() {
        let mut blocks: Vec<Vec<u8>> = vec![Vec::new(); 100];
        for size in (0..600).chain((0..600).rev()) {
            for (mark, block) in (0..).zip(&mut blocks) {
                block.resize(size, mark);
                block.shrink_to_fit();
            }
            assert!((0..).zip(&blocks).all(|(mark, block)| *block == vec![mark; size]));
        }
    }

    #[test]
    fn blocks_are_aligned_and_may_be_freed_by_another_thread() {
        #[repr(align(64))]
        struct Line(u8);
        let make = || (0..=255).map(|n| (Box::new(Line(n)), Box::new(u128::from(n)))).collect();
        let pairs: Vec<(Box<Line>, Box<u128>)> = std::thread::spawn(make).join().unwrap();
        for (line, number) in pairs {
            assert!((&raw const *line).is_aligned() && (&raw const *number).is_aligned());
            assert_eq!(u128::from(line.0), *number);
        }
    }
}
