//! The limits hold for every construct, and are judged before the work is done.

use super::{read, refused, try_read};

#[test]
fn nesting() {
    let nested = |open: &str, inside: &str, close: &str, depth: usize| {
        format!("U' = {}{inside}{} U", open.repeat(depth), close.repeat(depth))
    };
    // With the number of levels that each takes.
    let kinds = [
        ("sin(", "t", ")", 1),
        (r"\sqrt{", "t", "}", 1),
        (r"\frac{1}{1 + ", "t", "}", 1),
        ("a^{", "t", "}", 1),
        ("-a(1 - b/(", "c", ")^2)^3", 2),
        ("tr(U U ", "", ")", 1),
        ("(", "A", ")^T", 1),
        (r"\hat{", "A", "}", 1),
        ("{", "a", r"\over 2}", 2),
    ];
    for (open, inside, close, levels) in kinds {
        let depth = 100 / levels;
        let derived = read("p2", &nested(open, inside, close, depth));
        assert!(derived.to_python().contains("return") && derived.to_latex().is_ascii(), "{open}");
        let error = try_read("p2", &nested(open, inside, close, 500)).unwrap_err();
        assert!(error.to_string().contains("100 deep"), "{error}");
    }
    for operator in [r"\partial_t ", r"\sum_j ", "tr ", r"\hat ", "d/dt "] {
        let error = try_read("p2 --sites 1", &nested(operator, "", "", 500)).unwrap_err();
        assert!(error.to_string().contains("100 deep"), "{error}");
    }
}

#[test]
fn excess_is_refused_in_little_memory() {
    let cases = [
        ("p2 --sites 10000", "‸X_i' = X_j X_k X_l", "fewer sites"),
        ("p2 --sites 100", r"‸U' = \sum_{j,k,l,m,n,p,q,r,a,b,c} U", "fewer sites"),
        ("p2 --sites 100 --shape 10,10", "u_n' = ‸u_n^3", "100,000 terms"),
        ("p2 --sites 100", r"U' = ‸(\sum_j A_j)^3 U", "100,000 terms"),
        ("p2 --shape 20,20", "U' = tr‸(U^8) U", "100,000 terms"),
        ("p2", "U' = tr‸((U + U^T)^40) U", "too large"),
        ("p2", r"\partial_t^9 ‸(U^9) = U", "too large"),
        ("p2 --sites 1000", r"U' = ‸\cos(\sum_j a_j) (A + B)^12 U", "too large"),
    ];
    for (flags, marked, cause) in cases {
        let used = allocation_counter::measure(|| refused(flags, cause, &[marked]));
        assert!(used.bytes_max < 80_000_000, "{marked}: {used:?}");
    }
}

#[test]
fn the_most_sites_are_read() {
    let text = read("p2 --sites 10000", "u_n' = u_{n+1} - u_{n-1}").to_string();
    assert!(text.contains("\nu10000' = u1 - u9999\n"));
}
