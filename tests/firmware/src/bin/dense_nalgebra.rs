#![no_std]
#![no_main]

firmware::program!(|[u, v, w]: &[nalgebra::Matrix6<f32>; 3]| (u * v * w).try_inverse());
