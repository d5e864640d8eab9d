// The same barrier as Rust's black_box.
template <class X>
X* opaque(X* pointer) {
    asm volatile("" : : "r"(&pointer) : "memory");
    return pointer;
}
