//! Counts instructions and stack under QEMU's `-icount shift=0`.

use core::hint::black_box;
use core::mem::MaybeUninit;

use cortex_m::peripheral::SYST;
use cortex_m::peripheral::syst::SystClkSource;

const INSTRUCTIONS_PER_TICK: u32 = 40;
const REPEATS: u32 = 400;
const PAINT: u32 = 0xC0DE_F00D;
const PAINTED_WORDS: usize = 4096;

pub struct Cost {
    pub instructions: u32,
    /// In bytes, besides the input and the result.
    pub stack: usize,
}

pub fn start(timer: &mut SYST) {
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(0x00FF_FFFF);
    timer.clear_current();
    timer.enable_counter();
}

/// What a call of `operation` costs, less the loop around it.
#[inline(never)]
pub fn cost<I, O>(input: &I, operation: fn(&I) -> O) -> Cost {
    let empty = instructions(&(), |()| ());
    Cost { instructions: instructions(input, operation) - empty, stack: stack(input, operation) }
}

#[inline(never)]
fn instructions<I, O>(input: &I, operation: fn(&I) -> O) -> u32 {
    let (operation, before) = (black_box(operation), SYST::get_current());
    for _ in 0..REPEATS {
        black_box(&operation(input));
    }
    let ticks = before.wrapping_sub(SYST::get_current()) & 0x00FF_FFFF;
    (ticks * INSTRUCTIONS_PER_TICK + REPEATS / 2) / REPEATS
}

/// Paints the free stack, and looks for the deepest word that the operation changed.
#[inline(never)]
fn stack<I, O>(input: &I, operation: fn(&I) -> O) -> usize {
    let (operation, mut result) = (black_box(operation), MaybeUninit::uninit());
    let top = cortex_m::register::msp::read() as *mut u32;
    let (mut depth, mut deepest) = (1, 0);
    // Plain loops, since a call would itself use the stack.
    while depth <= PAINTED_WORDS {
        // SAFETY: no interrupt is enabled, so the RAM below the stack pointer is free.
        unsafe { top.sub(depth).write_volatile(PAINT) };
        depth += 1;
    }
    result.write(operation(input));
    while depth > 1 && deepest == 0 {
        depth -= 1;
        // SAFETY: as above.
        deepest = if unsafe { top.sub(depth).read_volatile() } == PAINT { 0 } else { depth };
    }
    black_box(&result);
    assert!(deepest < PAINTED_WORDS);
    4 * deepest
}
