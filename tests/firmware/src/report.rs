//! What the programs that print a table of costs share.

use cortex_m_semihosting::{debug, hprint, hprintln};
use nalgebra::SMatrix;
use vecparam::Matrix;

use crate::measure::{self, Cost};

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    hprintln!("{}", info);
    exit(debug::EXIT_FAILURE)
}

pub fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}

pub type Split<const P: usize, const Q: usize> = (SMatrix<f32, P, Q>, SMatrix<f32, Q, P>);

/// V and Ṽ, where each block has `l` rows of V and then `s` of Ṽ.
pub fn split<const P: usize, const Q: usize>(
    m: &impl Matrix<Entry = f32>,
    (l, s): (usize, usize),
) -> Split<P, Q> {
    let (upper, lower) = (|i| i / l * (l + s) + i % l, |i| i / s * (l + s) + l + i % s);
    (
        SMatrix::from_fn(|i, j| m.entry(upper(i), lower(j))),
        SMatrix::from_fn(|i, j| m.entry(lower(i), upper(j))),
    )
}

/// Starts the timer and the table.
pub fn start() {
    measure::start(&mut cortex_m::Peripherals::take().unwrap().SYST);
    hprintln!("\n| f32 | Instructions | Stack, bytes | Split nalgebra | Dense nalgebra |");
    hprintln!("| --- | --- | --- | --- | --- |");
}

pub fn row(name: &str, ours: &Cost, peers: [Option<&Cost>; 2]) {
    hprint!("| {} | {} | {} |", name, ours.instructions, ours.stack);
    for peer in peers {
        match peer {
            Some(peer) => hprint!(" {} |", peer.instructions),
            None => hprint!(" |"),
        }
    }
    hprintln!();
}
