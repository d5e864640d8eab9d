//! Complex numbers over complex numbers are no field, but they are several fields side by side.
//!
//! A pivot there can be a zero divisor, so each of those fields is eliminated on its own.

use crate::Domain;
use crate::kernel::{Block, Dim};

/// Calls `f` with `a` in each field, and puts together in `out` what it writes.
pub fn in_each_field<T: Domain, D: Dim>(
    a: &[T],
    out: &mut [T],
    mut f: impl FnMut(Block<T, D, D>, &mut [T]),
) {
    let mut results = Block::<T, D, D>::zero();
    let (results, doublings) =
        (&mut results.flat_mut()[..out.len()], T::VECPARAM_KIND.complex_depth - 1);
    out.fill(T::zero());
    for field in 0..1 << doublings {
        f(
            Block::from_fn(|i, j| {
                (T::VECPARAM_KIND.to_field_factor)(a[i * D::LEN + j].clone(), field)
            }),
            results,
        );
        for (sum, x) in out.iter_mut().zip(&*results) {
            *sum = sum.clone() + (T::VECPARAM_KIND.to_field_share)(x.clone(), field);
        }
    }
    out.iter_mut().for_each(|x| *x = x.clone().times_power_of_two(-(doublings as i32)));
}
