//! Many P2 (3,1) systems at once, in `f32`.

use std::hint::black_box;

use vecparam::{Lanes, Matrix6};

use crate::peers::{Split, random, split_triples};
use crate::timing::{Contender, contender, heading, race};

#[cfg(target_feature = "avx512f")]
type Register = wide::f32x16;
#[cfg(all(target_feature = "avx", not(target_feature = "avx512f")))]
type Register = wide::f32x8;
#[cfg(not(target_feature = "avx"))]
type Register = wide::f32x4;

const W: usize = size_of::<Register>() / size_of::<f32>();
const CHAINS: usize = 12;
const LINKS: usize = 256;
/// The multiplications and additions in one triple product.
const OPERATIONS: f64 = 108.0 + 72.0;

pub fn run() {
    let systems: [[Matrix6<f32>; W]; 3] = [(); 3].map(|()| [(); W].map(|()| random()));
    let batch = systems.each_ref().map(|factor| Lanes::<f32, W>::pack(factor).unwrap());
    let [u, v, w] = &systems;
    let one_by_one = (0..W).map(|i| u[i].triple(&v[i], &w[i]));
    assert!(Lanes::unpack(&batch[0].triple(&batch[1], &batch[2])).eq(one_by_one));
    let expected = Split::<f32, 3, 3>::new(&u[0].triple(&v[0], &w[0])).to_vec();
    let peers = split_triples([u, v, w].map(|m| Split::<f32, 3, 3>::new(&m[0])), &expected);

    let mut contenders = vec![contender(batch, |[u, v, w]| u.triple(v, w)), peak()];
    contenders.extend(peers.into_iter().map(|(_, peer)| peer));
    let times = race(contenders);
    let each = times[0] / W as f64;
    let split = times[2..].iter().copied().fold(f64::INFINITY, f64::min) / each;
    let peak = (2 * W * CHAINS * LINKS) as f64 / times[1];
    let share = 100.0 * OPERATIONS / each / peak;
    let columns = ["Lanes", "Each system, ns", "Fastest split", "Peak, GFLOP/s", "Share of peak"];
    heading("Many systems at once", &columns);
    println!("| {W} | {each:.2} | {split:.1}× | {peak:.0} | {share:.0}% |");
}

/// Independent chains of multiply-adds in registers, fused if the flags allow.
fn peak() -> Contender<'static> {
    let start = [(); CHAINS].map(|()| Register::splat(fastrand::f32()));
    contender(start, |&(mut chains)| {
        let [factor, term] = black_box([Register::splat(0.5); 2]);
        for _ in 0..LINKS {
            for x in &mut chains {
                *x = x.mul_add(factor, term);
            }
        }
        chains
    })
}
