// The hand-split triple product in Eigen, bracketed on the smaller side.

#include <Eigen/Core>
#include <cstddef>
#include <cstdint>

#include "opaque.h"

namespace {

template <class T, int P, int Q>
struct Split {
    Eigen::Matrix<T, P, Q> upper;
    Eigen::Matrix<T, Q, P> lower;
};

template <class M, class Middle>
EIGEN_ALWAYS_INLINE void half(const M& a, const Middle& b, const M& c, M& out) {
    if constexpr (int(M::RowsAtCompileTime) <= int(M::ColsAtCompileTime)) {
        out.noalias() = a.lazyProduct(b).eval().lazyProduct(c);
    } else {
        out.noalias() = a.lazyProduct(b.lazyProduct(c).eval());
    }
}

// Each matrix arrives as its upper block and then its lower one, both by columns.
template <class T, int P, int Q>
__attribute__((flatten)) void triple(const T* inputs, T* output, uint64_t repeats) {
    using S = Split<T, P, Q>;
    alignas(64) S factors[3];
    S result = {decltype(S::upper)::Zero(), decltype(S::lower)::Zero()};
    for (int i = 0; i < 3; i++) {
        factors[i].upper = decltype(S::upper)::Map(inputs + 2 * i * P * Q);
        factors[i].lower = decltype(S::lower)::Map(inputs + (2 * i + 1) * P * Q);
    }
    for (uint64_t i = 0; i < repeats; i++) {
        const S* f = opaque(factors);
        S product;
        half(f[0].upper, f[1].lower, f[2].upper, product.upper);
        half(f[0].lower, f[1].upper, f[2].lower, product.lower);
        const S* kept = opaque(&product);
        if (i == 0) result = *kept;
    }
    decltype(S::upper)::Map(output) = result.upper;
    decltype(S::lower)::Map(output + P * Q) = result.lower;
}

template <int P, int Q>
bool run(size_t p, size_t q, size_t bytes, const void* inputs, void* output, uint64_t repeats) {
    if (p != P || q != Q) return false;
    if (bytes == sizeof(float)) {
        triple<float, P, Q>(static_cast<const float*>(inputs), static_cast<float*>(output), repeats);
    } else {
        triple<double, P, Q>(static_cast<const double*>(inputs), static_cast<double*>(output), repeats);
    }
    return true;
}

}  // namespace

// Returns false if the shape is not compiled in.
extern "C" bool eigen_triple(size_t p, size_t q, size_t bytes, const void* inputs, void* output,
                             uint64_t repeats) {
    for (auto shape : {run<2, 2>, run<3, 3>, run<4, 4>, run<8, 8>, run<3, 12>, run<1, 3>, run<4, 6>,
                       run<12, 12>, run<5, 5>, run<6, 6>, run<2, 6>, run<3, 6>, run<3, 21>,
                       run<5, 3>, run<9, 9>}) {
        if (shape(p, q, bytes, inputs, output, repeats)) return true;
    }
    return false;
}
