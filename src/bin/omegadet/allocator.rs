//! The system's allocator, with lists of freed small blocks in front of it.
//!
//! A small automaton takes hundreds of short-lived tables, and a stream of them spends a fifth of its
//! time in glibc's `malloc` and `free` without these lists. `mimalloc` gains less, and can more than
//! double the peak memory; here large blocks are the system's alone, which grows them in place.
//!
//! Why this is sound: every block of a class comes from [`System`] with the one layout of that class,
//! which is at least as large and as aligned as any request of the class. So any block of a class
//! serves any such request, and any thread can give it back. A block is on a list only between its
//! `dealloc` and its next `alloc`, when nobody else may touch it, and a list is used by one thread.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

/// The alignment of all small blocks, and the step between their sizes.
const GRAIN: usize = 16;
const CLASSES: usize = 128;
/// Per class and thread, so that a thread holds on to about 4 MiB at worst.
const MOST_KEPT: usize = 32;

/// Free blocks of one class, each starting with the address of the next.
struct List {
    first: Cell<*mut u8>,
    /// How many more blocks it takes.
    room: Cell<usize>,
}

thread_local! {
    // Constant and without a destructor, so reaching it neither allocates nor fails.
    static LISTS: [List; CLASSES] =
        const { [const { List { first: Cell::new(ptr::null_mut()), room: Cell::new(0) } }; CLASSES] };
}

/// Lets this thread keep blocks. They are lost when it ends, so it must last about as long as the program.
pub fn keep_blocks() {
    LISTS.with(|lists| lists.iter().for_each(|list| list.room.set(MOST_KEPT)));
}

/// The class of a small request, and the layout of its blocks.
#[inline]
fn class_of(layout: Layout) -> Option<(usize, Layout)> {
    let class = layout.size().wrapping_sub(1) / GRAIN;
    if class >= CLASSES || layout.align() > GRAIN {
        return None;
    }
    Some((class, Layout::from_size_align((class + 1) * GRAIN, GRAIN).ok()?))
}

pub struct Allocator;

// SAFETY: see the argument at the top. Nothing here panics or allocates through `Allocator` itself.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise of a size above 0 is passed on.
        let Some((class, layout)) = class_of(layout) else { return unsafe { System.alloc(layout) } };
        LISTS.with(|lists| {
            let (list, block) = (&lists[class], lists[class].first.get());
            if block.is_null() {
                // SAFETY: no class has the size 0.
                return unsafe { System.alloc(layout) };
            }
            // SAFETY: `dealloc` wrote an address to the start of this block.
            list.first.set(unsafe { block.cast::<*mut u8>().read() });
            list.room.set(list.room.get() + 1);
            block
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: a block outside the classes came from the system with the caller's layout.
        let Some((class, layout)) = class_of(layout) else { return unsafe { System.dealloc(block, layout) } };
        LISTS.with(|lists| {
            let list = &lists[class];
            // SAFETY: the block came from the system with the layout of its class.
            let Some(room) = list.room.get().checked_sub(1) else {
                return unsafe { System.dealloc(block, layout) };
            };
            // SAFETY: the block is ours again, and is large and aligned enough for an address.
            unsafe { block.cast::<*mut u8>().write(list.first.replace(block)) };
            list.room.set(room);
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise is passed on, and a block holds at least the size asked for.
        unsafe {
            if class_of(layout).is_none() {
                return System.alloc_zeroed(layout);
            }
            let block = self.alloc(layout);
            if !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that `size` makes a layout. The old and the new block are distinct,
        // and both hold the bytes that are copied.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if class_of(layout).is_none() && class_of(wanted).is_none() {
                return System.realloc(block, layout, size);
            }
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tests of the binary run on its allocator.
    #[test]
    fn blocks_keep_their_bytes_across_classes_and_threads() {
        keep_blocks();
        let sizes = || (1..2 * CLASSES * GRAIN).step_by(7);
        for _ in 0..3 {
            let mut blocks = Vec::from_iter(sizes().map(|size| vec![0u8; size]));
            for (block, size) in blocks.iter_mut().zip(sizes()) {
                assert!(block.iter().all(|&byte| byte == 0));
                block.fill(size as u8);
                block.resize(1 + size * 37 % 3000, size as u8);
                block.shrink_to_fit();
            }
            let intact = |(block, size): (&Vec<u8>, usize)| block.iter().all(|&byte| byte == size as u8);
            assert!(blocks.iter().zip(sizes()).all(intact));
            let half = blocks.split_off(blocks.len() / 2);
            std::thread::spawn(move || drop(half)).join().unwrap();
        }
    }

    #[test]
    fn a_freed_block_serves_the_next_request_of_its_class() {
        keep_blocks();
        let address = |block: Vec<u8>| std::hint::black_box(block.as_ptr()).addr();
        let freed = address(vec![1; 3 * GRAIN]);
        assert_eq!(LISTS.with(|lists| lists[2].first.get().addr()), freed);
        assert_eq!(address(vec![1; 2 * GRAIN + 1]), freed);
    }
}
