//! The printed modules.

#![no_std]
#![deny(missing_docs)]

include!(concat!(env!("OUT_DIR"), "/modules.rs"));
