//! What the small programs in `bin/` share. Each does one thing, so that its flash can be measured.

#![no_std]

use core::hint::black_box;

/// Links `operation` into the program without running it.
pub fn keep<I, O>(operation: fn(&I) -> O) -> ! {
    loop {
        black_box(operation);
    }
}

/// Defines a program that holds one operation. Its panic handler is linked only if it can panic.
#[macro_export]
macro_rules! program {
    ($operation:expr) => {
        #[cortex_m_rt::entry]
        fn main() -> ! {
            $crate::keep($operation)
        }

        #[panic_handler]
        #[inline(never)]
        fn panic(_: &core::panic::PanicInfo) -> ! {
            cortex_m::asm::udf()
        }
    };
}
