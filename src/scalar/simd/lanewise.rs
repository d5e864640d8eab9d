//! Arithmetic on arrays of floats, in SIMD registers where whole ones fit.
//!
//! A plain loop is not enough: in a long calculation the optimiser loses sight of the lanes.

use super::{Cpu, Simd, Vectorised};

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Add,
    Sub,
    Mul,
    Div,
}

/// Uses only what the build's flags allow, since one operation cannot pay for a call.
#[inline]
pub fn lanewise<F: Vectorised, const W: usize>(op: Operation, a: [F; W], b: [F; W]) -> [F; W] {
    if const { Cpu::IS_CERTAIN && W.is_multiple_of(F::WideToken::WIDTH) }
        && let Some(cpu) = Cpu::detect()
    {
        return in_registers(F::WideToken::from(cpu), op, a, b);
    }
    in_registers(F::NarrowToken::default(), op, a, b)
}

#[inline(always)]
fn in_registers<S: Simd, const W: usize>(
    simd: S,
    operation: Operation,
    mut a: [S::Float; W],
    b: [S::Float; W],
) -> [S::Float; W] {
    for register in 0..W.div_ceil(S::WIDTH) {
        let (a, b) = (&mut a[register * S::WIDTH..], &b[register * S::WIDTH..]);
        let (x, y) = (simd.load(a, b.len()), simd.load(b, b.len()));
        let result = match operation {
            Operation::Add => simd.add(x, y),
            Operation::Sub => simd.sub(x, y),
            Operation::Mul => simd.mul(x, y),
            Operation::Div => simd.div(x, y),
        };
        S::store(result, a, b.len());
    }
    a
}
