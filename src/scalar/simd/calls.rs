//! Calls that write their result where the caller wants it. Returning a variable would copy it.

use core::hint::black_box;
use core::mem::MaybeUninit;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

use super::{Cpu, HAS_SIMD};

/// Fills a `blank` result by `wide` if this CPU has the widest registers, and else returns that of
/// `narrow`. An operator's call takes a few more instructions, and copies no operand.
///
/// Only what is inlined into `wide` may use those registers, hence `inline(always)` on it and on
/// all that lies between it and an instruction.
#[inline]
pub fn on_this_cpu<In, Out, B, W, N>(
    is_operator: bool,
    input: In,
    blank: B,
    wide: W,
    narrow: N,
) -> Out
where
    B: Fn() -> Out,
    W: Fn(Cpu, In, &mut Out),
    N: Fn(In) -> Out,
{
    // Choosing first leaves one call, whose result the optimiser can place without a copy.
    let call: unsafe fn(In, &mut MaybeUninit<Out>, (B, W, N)) = if is_operator {
        choose::<_, _, false>
    } else if Cpu::detect().is_some() {
        with_cpu
    } else {
        without_cpu
    };
    let mut out = MaybeUninit::uninit();
    // SAFETY: the function was chosen by the CPU's features, and it writes `out`.
    unsafe {
        call(input, &mut out, (blank, wide, narrow));
        out.assume_init()
    }
}

#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), target_feature(enable = "avx2"))]
#[inline]
unsafe fn with_cpu<In, Out, N>(
    input: In,
    out: &mut MaybeUninit<Out>,
    (blank, wide, _): (impl Fn() -> Out, impl Fn(Cpu, In, &mut Out), N),
) {
    wide(Cpu(()), input, out.write(blank()));
}

/// The same, where `MaybeUninit` hides how far the references in `input` reach. The optimiser would
/// widen loads, and one that spans two stores of the operator before must wait for the cache.
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), target_feature(enable = "avx2"))]
#[inline]
unsafe fn with_cpu_unwidened<In, Out, N>(
    input: MaybeUninit<In>,
    out: &mut MaybeUninit<Out>,
    (blank, wide, _): (impl Fn() -> Out, impl Fn(Cpu, In, &mut Out), N),
) {
    // SAFETY: the caller has written `input`.
    wide(Cpu(()), unsafe { input.assume_init() }, out.write(blank()));
}

#[cold]
#[inline]
fn without_cpu<In, Out, B, W>(
    input: In,
    out: &mut MaybeUninit<Out>,
    (_, _, narrow): (B, W, impl Fn(In) -> Out),
) {
    out.write(narrow(input));
}

/// An operator's choice. Only its `LOOKS` form asks the CPU, so the other needs no frame.
///
/// The optimiser lends a by-value operand only to a direct call whose body it can see.
/// `inline(never)` would hide this body, but a function that may call itself also stays a call.
#[inline]
fn choose<In, Out, const LOOKS: bool>(
    input: In,
    out: &mut MaybeUninit<Out>,
    ways: (impl Fn() -> Out, impl Fn(Cpu, In, &mut Out), impl Fn(In) -> Out),
) {
    static IS_FOUND: AtomicBool = AtomicBool::new(false);
    #[cold]
    #[inline(never)]
    fn find_cpu() -> bool {
        Cpu::detect().inspect(|_| IS_FOUND.store(true, Relaxed)).is_some()
    }

    if const { Cpu::IS_CERTAIN && HAS_SIMD }
        || if LOOKS { find_cpu() } else { IS_FOUND.load(Relaxed) }
    {
        // SAFETY: the CPU has the features, and the input is whole.
        unsafe { with_cpu_unwidened(MaybeUninit::new(input), out, ways) }
    } else if black_box(false) {
        choose::<_, _, LOOKS>(input, out, ways);
        // Or it would become a loop.
        black_box(());
    } else if const { LOOKS } {
        without_cpu(input, out, ways);
    } else {
        choose::<_, _, true>(input, out, ways);
    }
}

/// Fills a `blank` result, in the registers that the build allows.
#[inline]
pub fn in_place<In, Out>(input: In, blank: impl Fn() -> Out, fill: impl Fn(In, &mut Out)) -> Out {
    #[inline(never)]
    fn call<In, Out>(
        input: In,
        out: &mut MaybeUninit<Out>,
        blank: impl Fn() -> Out,
        fill: impl Fn(In, &mut Out),
    ) {
        fill(input, out.write(blank()));
    }
    let mut out = MaybeUninit::uninit();
    call(input, &mut out, blank, fill);
    // SAFETY: the call starts by writing `out`.
    unsafe { out.assume_init() }
}
