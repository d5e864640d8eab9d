//! A `defmt` logger that keeps the bytes, to test the crate's `Format` impls.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicU8, AtomicUsize};

use vecparam::{P2, Pauli, Rational};

static BYTES: [AtomicU8; 256] = [const { AtomicU8::new(0) }; 256];
static LENGTH: AtomicUsize = AtomicUsize::new(0);

#[defmt::global_logger]
struct Logger;

// SAFETY: there is one thread and no interrupt, so nothing else logs meanwhile.
unsafe impl defmt::Logger for Logger {
    fn acquire() {
        LENGTH.store(0, Relaxed);
    }

    unsafe fn flush() {}

    unsafe fn release() {}

    unsafe fn write(bytes: &[u8]) {
        bytes.iter().for_each(|&byte| BYTES[LENGTH.fetch_add(1, Relaxed)].store(byte, Relaxed));
    }
}

/// Whether logging `value` sends just these numbers, in this order. The other bytes are the indices
/// of format strings, which are far below 200.
fn sends(value: impl defmt::Format, numbers: &[u8]) -> bool {
    defmt::println!("{}", value);
    let sent = BYTES[..LENGTH.load(Relaxed)].iter().map(|byte| byte.load(Relaxed));
    sent.filter(|&byte| byte >= 200).eq(numbers.iter().copied())
}

pub fn check() {
    assert!(sends(P2::new([[[202_u8]]], [[[203]]]), &[202, 203]));
    assert!(sends(Pauli::new(201_u8, [202, 203, 204]), &[201, 202, 203, 204]));
    assert!(sends(Rational::new(402, 404), &[201, 202]));
}
