//! Calls `eigen_operators.cpp`.

use std::ffi::c_void;

use super::blockwise::Peer;

/// Its number for Nahm's equations, which take the shape 1×1.
pub const NAHM: u8 = 6;

unsafe extern "C" {
    fn eigen_operators(
        equation: usize,
        p: usize,
        q: usize,
        bytes: usize,
        numbers: *const c_void,
        output: *mut c_void,
        repeats: u64,
    ) -> bool;
}

/// `numbers` are as the other peers take them, and the result has `length` entries.
pub fn peer<T: Copy + 'static>(
    equation: u8,
    [p, q]: [usize; 2],
    numbers: &[T],
    length: usize,
) -> Peer<T> {
    let (numbers, mut output) = (numbers.to_vec(), numbers.to_vec());
    assert_eq!(numbers.len(), if equation == NAHM { 12 } else { 8 * p * q + q * q + 2 });
    let run = move |output: &mut Vec<T>, repeats| {
        let (numbers, output) = (numbers.as_ptr().cast(), output.as_mut_ptr().cast());
        // SAFETY: it reads that many `f32` or `f64`, and writes no more.
        let is_known = unsafe {
            eigen_operators(equation.into(), p, q, size_of::<T>(), numbers, output, repeats)
        };
        assert!(is_known, "add equation {equation} at {p}×{q} to eigen_operators.cpp");
    };
    run(&mut output, 1);
    ("Eigen", output[..length].into(), Box::new(move |repeats| run(&mut output, repeats)))
}
