// The right-hand sides of operators/blockwise.rs in Eigen.

#include <Eigen/Geometry>
#include <Eigen/LU>
#include <cstddef>
#include <cstdint>

#include "opaque.h"

namespace {

enum Equation { RICCATI, DUFFING, TODA, BRACKET, PAINLEVE, REDUCED, NAHM };

// At these sizes this is quicker than the blocked product that `*` may choose.
template <class A, class B>
EIGEN_ALWAYS_INLINE auto times(const A& a, const B& b) {
    return a.lazyProduct(b).eval();
}

template <class A, class B>
EIGEN_ALWAYS_INLINE A times(const A& a, const B& b, const A& c) {
    return times(times(a, b), c);
}

template <class M, class T>
void take(M& m, const T*& numbers) {
    m = M::Map(numbers);
    numbers += m.size();
}

template <Equation E, class T, int P, int Q>
struct Problem {
    using V = Eigen::Matrix<T, P, Q>;
    using W = Eigen::Matrix<T, Q, P>;
    V v[4];
    W w[4];
    Eigen::Matrix<T, Q, Q> labels;
    T alpha, c;

    struct Result {
        V v;
        W w;

        void write(T* out) const {
            V::Map(out) = v;
            if (E != REDUCED) W::Map(out + P * Q) = w;
        }
    };

    explicit Problem(const T* numbers) {
        for (auto& m : v) take(m, numbers);
        for (auto& m : w) take(m, numbers);
        take(labels, numbers);
        alpha = numbers[0], c = numbers[1];
    }

    template <class A, class B>
    EIGEN_ALWAYS_INLINE void half(const A* a, const B* b, A& out) const {
        if constexpr (E == RICCATI) {
            out = a[1] + a[0] * T(0.5) - times(a[0], b[2], a[0]);
        } else if constexpr (E == TODA) {
            out = times(a[1], B(a[0].inverse()), a[1]) + a[3] - times(a[0], B(a[2].inverse()), a[0]);
        } else if constexpr (E == BRACKET) {
            out = times(a[0], b[0], a[1]) - times(a[1], b[0], a[0]);
        } else {
            out = times(a[0], b[0], a[0]) * T(2) + a[0] * c + a[1];
        }
    }

    EIGEN_ALWAYS_INLINE void evaluate(Result& out) const {
        if constexpr (E == DUFFING) {
            out.v = v[0] * alpha + times(v[0], labels) + times(v[0], w[0], v[0]) * c;
            out.w = times(labels, w[0]) + w[0] * alpha + times(w[0], v[0], w[0]) * c;
        } else if constexpr (E == REDUCED) {
            out.v = v[0] * alpha + times(v[0], labels) + times(v[0], W(v[0].transpose()), v[0]) * c;
        } else {
            half(v, w, out.v);
            half(w, v, out.w);
        }
    }
};

template <class T>
struct Problem<NAHM, T, 1, 1> {
    Eigen::Quaternion<T> q[3];

    struct Result {
        Eigen::Matrix<T, 4, 3> rates;

        void write(T* out) const { decltype(rates)::Map(out) = rates; }
    };

    explicit Problem(const T* numbers) {
        for (auto& m : q) take(m.coeffs(), numbers);
    }

    EIGEN_ALWAYS_INLINE void evaluate(Result& out) const {
        out.rates.col(0) = (q[1] * q[2]).coeffs() - (q[2] * q[1]).coeffs();
        out.rates.col(1) = (q[2] * q[0]).coeffs() - (q[0] * q[2]).coeffs();
        out.rates.col(2) = (q[0] * q[1]).coeffs() - (q[1] * q[0]).coeffs();
    }
};

template <class X, class T>
void repeat(const T* numbers, T* output, uint64_t repeats) {
    alignas(64) const X problem(numbers);
    for (uint64_t i = 0; i < repeats; i++) {
        typename X::Result result;
        opaque(&problem)->evaluate(result);
        const auto* kept = opaque(&result);
        if (i == 0) kept->write(output);
    }
}

struct Call {
    size_t equation, p, q, bytes;
    const void* numbers;
    void* output;
    uint64_t repeats;

    template <Equation E, int P, int Q = P>
    bool at() const {
        if (equation != E || p != P || q != Q) return false;
        if (bytes == sizeof(float)) {
            repeat<Problem<E, float, P, Q>>((const float*)numbers, (float*)output, repeats);
        } else {
            repeat<Problem<E, double, P, Q>>((const double*)numbers, (double*)output, repeats);
        }
        return true;
    }

    template <Equation E, int... N>
    bool squares() const {
        return (at<E, N>() || ...);
    }
};

}  // namespace

// Returns false if the equation is not compiled in at this shape.
extern "C" bool eigen_operators(size_t equation, size_t p, size_t q, size_t bytes,
                                const void* numbers, void* output, uint64_t repeats) {
    const Call c{equation, p, q, bytes, numbers, output, repeats};
    return c.at<NAHM, 1>() || c.at<RICCATI, 3>() || c.at<DUFFING, 3>() || c.at<TODA, 3>() ||
           c.at<BRACKET, 3>() || c.at<PAINLEVE, 3>() || c.at<REDUCED, 3>()
// A build without optimisation is only linted, and one shape shows that the code compiles.
#ifdef __OPTIMIZE__
           || c.squares<RICCATI, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12>() ||
           c.squares<DUFFING, 2, 4, 6, 8, 12>() || c.at<DUFFING, 2, 6>() || c.at<DUFFING, 3, 12>() ||
           c.squares<TODA, 2, 4, 5, 8, 12>() || c.squares<BRACKET, 12>() || c.at<BRACKET, 1, 3>() ||
           c.at<BRACKET, 4, 3>() || c.at<BRACKET, 4, 6>() || c.at<BRACKET, 3, 6>() ||
           c.squares<PAINLEVE, 5, 6, 7>() || c.at<PAINLEVE, 3, 6>() ||
           c.squares<REDUCED, 2, 4, 6, 8, 12>() || c.at<REDUCED, 3, 12>()
#endif
        ;
}
