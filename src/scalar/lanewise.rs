//! Arithmetic on arrays of floats, in SIMD registers where whole ones fit.
//!
//! A plain loop is not enough: in a long calculation the optimiser loses sight of the lanes.

use core::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Add,
    Sub,
    Mul,
    Div,
}

pub trait Lanewise: Sized {
    fn lanewise<const W: usize>(operation: Operation, a: [Self; W], b: [Self; W]) -> [Self; W];
}

/// Applies the operation to each run of C lanes, as a `V`.
#[inline(always)]
fn in_runs<V, F: Copy, const C: usize, const W: usize>(
    operation: Operation,
    (mut a, b): ([F; W], [F; W]),
    (load, store): (impl Fn([F; C]) -> V, impl Fn(V) -> [F; C]),
) -> [F; W]
where
    V: Add<Output = V> + Sub<Output = V> + Mul<Output = V> + Div<Output = V>,
{
    for (x, &y) in a.as_chunks_mut().0.iter_mut().zip(b.as_chunks().0) {
        *x = store(match operation {
            Operation::Add => load(*x) + load(y),
            Operation::Sub => load(*x) - load(y),
            Operation::Mul => load(*x) * load(y),
            Operation::Div => load(*x) / load(y),
        });
    }
    a
}

macro_rules! lanewise {
    ($Float:ty: $($Register:ident $lanes:literal),*) => {
        impl Lanewise for $Float {
            #[inline(always)]
            fn lanewise<const W: usize>(op: Operation, a: [Self; W], b: [Self; W]) -> [Self; W] {
                // `wide` makes a register that the target lacks out of narrower ones.
                $(
                    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
                    if const { W.is_multiple_of($lanes) } {
                        use wide::$Register as Register;
                        return in_runs(op, (a, b), (Register::from_array, Register::to_array));
                    }
                )*
                in_runs(op, (a, b), (|[x]: [Self; 1]| x, |x| [x]))
            }
        }
    };
}
lanewise!(f32: f32x16 16, f32x8 8, f32x4 4);
lanewise!(f64: f64x8 8, f64x4 4, f64x2 2);
