//! The triple product at P2 (N,1) beside nano-gemm, which also picks its instructions at run time.

use std::mem::MaybeUninit;

use nano_gemm::Plan;
use vecparam::num_traits::{One, Zero};
use vecparam::{Complex, Components, P2, Ring};

use crate::timing::{contender, heading, race, summarise};

trait Entry: Ring + Copy {
    const NAME: &str;
    const PLAN: fn(usize, usize, usize) -> Plan<Self>;

    /// Small whole parts, whose sums are exact in any order.
    fn random() -> Self;
}

macro_rules! entry {
    ($($Entry:ty: $plan:ident, $random:expr;)*) => {$(
        impl Entry for $Entry {
            const NAME: &str = stringify!($Entry);
            const PLAN: fn(usize, usize, usize) -> Plan<Self> = Plan::$plan;

            fn random() -> Self {
                $random
            }
        }
    )*};
}
entry! {
    f32: new_colmajor_lhs_and_dst_f32, fastrand::i8(-9..10).into();
    f64: new_colmajor_lhs_and_dst_f64, fastrand::i8(-9..10).into();
    Complex<f32>: new_colmajor_lhs_and_dst_c32, Complex::new(f32::random(), f32::random());
    Complex<f64>: new_colmajor_lhs_and_dst_c64, Complex::new(f64::random(), f64::random());
}

/// By columns.
type Square<T, const N: usize> = [[T; N]; N];

/// The plan is made beforehand, and nothing is cleared or copied.
fn theirs<T: Entry, const N: usize>(
    (plan, [u, v, w]): &(Plan<T>, [[Square<T, N>; 2]; 3]),
) -> [Square<T, N>; 2] {
    let (mut out, mut gram) = (MaybeUninit::<[Square<T, N>; 2]>::uninit(), MaybeUninit::uninit());
    let (n, zero, one) = (N as isize, <T as Zero>::zero(), <T as One>::one());
    let multiply = |a: *const Square<T, N>, b: *const Square<T, N>, out: *mut Square<T, N>| {
        let (a, b, out) = (a.cast(), b.cast(), out.cast());
        // SAFETY: all three are N×N, as the plan is, and a zero factor leaves `out` unread.
        unsafe {
            plan.execute_unchecked(N, N, N, out, 1, n, a, 1, n, b, 1, n, zero, one, false, false);
        }
    };
    for half in 0..2 {
        multiply(&u[half], &v[1 - half], gram.as_mut_ptr());
        multiply(
            gram.as_ptr(),
            &w[half],
            out.as_mut_ptr().cast::<Square<T, N>>().wrapping_add(half),
        );
    }
    // SAFETY: both halves were written.
    unsafe { out.assume_init() }
}

/// V and Ṽ, which lie on alternate rows.
fn split<T: Entry, const N: usize>(u: &P2<T, N, 1>) -> [Square<T, N>; 2] {
    use std::array::from_fn;
    let entry = |row, col| vecparam::Matrix::entry(u, row, col);
    from_fn(|half| from_fn(|j| from_fn(|i| entry(2 * i + half, 2 * j + 1 - half))))
}

fn cell<T: Entry + PartialEq, const N: usize>() -> f64 {
    let factors: [P2<T, N, 1>; 3] = [(); 3].map(|()| Components::from_components(T::random));
    let input = (T::PLAN(N, N, N), factors.each_ref().map(split));
    let expected = split(&factors[0].triple(&factors[1], &factors[2]));
    assert!(theirs(&input) == expected, "nano-gemm disagrees for {}", T::NAME);
    let times =
        race(vec![contender(factors, |[u, v, w]| u.triple(v, w)), contender(input, theirs)]);
    print!(" {:.0} ns, {:.2}× |", times[0], times[1] / times[0]);
    times[1] / times[0]
}

fn row<const N: usize>() -> [f64; 4] {
    print!("| {N} |");
    let cells = [cell::<f32, N>, cell::<f64, N>, cell::<Complex<f32>, N>, cell::<Complex<f64>, N>];
    let ratios = cells.map(|cell| cell());
    println!();
    ratios
}

pub fn run() {
    heading("Against nano-gemm", &["N", "f32", "f64", "Complex f32", "Complex f64"]);
    let rows = [
        row::<4>, row::<5>, row::<6>, row::<7>, row::<8>, row::<9>, row::<10>, row::<11>,
        row::<12>, row::<13>, row::<14>, row::<15>, row::<16>,
    ];
    let ratios = rows.map(|row| row());
    println!();
    summarise("Real", ratios.iter().flat_map(|row| [row[0], row[1]]));
    summarise("Complex", ratios.iter().flat_map(|row| [row[2], row[3]]));
}
