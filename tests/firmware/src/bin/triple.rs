#![no_std]
#![no_main]

firmware::program!(|[u, v, w]: &[vecparam::Matrix6<f32>; 3]| u.triple(v, w));
