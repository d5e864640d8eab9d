#![no_std]
#![no_main]

firmware::program!(|_: &()| ());
