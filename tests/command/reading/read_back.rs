//! The matrix equations that are printed read back to the same system.

use fastrand::Rng;

use super::{paragraph, read, try_read};

/// Among them are names that could pass for functions, differentials and words.
const SCALARS: [&str; 14] =
    ["a", "d", "e", "f", "g", "i", "m", "#", "ω(#)", r"\hbar", "c_1", "2", "0.75", "(-3)"];

struct Generator {
    rng: Rng,
    /// In Pauli form any product will do, and only † is a transpose.
    pauli: bool,
}

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> String {
        self.rng.choice(choices).unwrap().to_string()
    }

    /// Fills each `@` in one of the patterns with a scalar, each `!` with an odd matrix, and each `?`
    /// with an even one.
    fn fill(&mut self, patterns: &[&str], depth: usize) -> String {
        let pattern = patterns[self.rng.usize(..patterns.len())];
        let fill = |c| match c {
            '@' => self.scalar(depth),
            '!' => self.odd(depth),
            '?' => self.even(depth),
            _ => c.to_string(),
        };
        pattern.chars().map(fill).collect()
    }

    fn scalar(&mut self, depth: usize) -> String {
        let patterns = [
            "(@ + @)",
            "(@ - @)",
            "@ * @",
            r"\frac{@}{@}",
            "(@)^2",
            "(@)^{-1}",
            "(@)^{-2}",
            r"\cos(@)",
            "e^{# * @}",
            r"\sqrt{@}",
            r"\sqrt[3]{@}",
            "(@)^{1/2}",
            "(@)^{a}",
            "tr(? * A)",
            "sech(@)",
        ];
        if depth == 0 || self.rng.bool() {
            self.pick(&SCALARS)
        } else {
            self.fill(&patterns, depth - 1)
        }
    }

    fn even(&mut self, depth: usize) -> String {
        let patterns = ["! * !", "(!)^2", "(? - @)", "[!, !]", r"(?)^\dagger", "@ * ?", "(?)^0"];
        match depth {
            _ if self.pauli && self.rng.u8(..4) == 0 => self.odd(depth),
            0 => self.pick(&["A", "F(#)", r"\mathbf{b}", "I"]),
            _ => self.fill(&patterns, depth - 1),
        }
    }

    fn odd(&mut self, depth: usize) -> String {
        let flipped = if self.pauli { r"(!)^\dagger" } else { "(!)^T" };
        let patterns =
            ["? * !", "! * ?", "(! - !)", "(-!)", "{?, !}", "@ * !", r"\frac{!}{@}", flipped];
        if depth == 0 || self.rng.u8(..4) == 0 {
            return self.pick(&[
                "u_n",
                "u_{n+1}",
                "u_n'",
                "u_n^{-1}",
                "V",
                "N",
                "(2 u_n N V)^{-1}",
                "u_j",
                "(u_n^3)'",
            ]);
        }
        self.fill(&patterns, depth - 1)
    }
}

#[test]
fn generated_systems() {
    let mut accepted = 0;
    for seed in 0..400 {
        let (form, time) = (["p1", "p2", "pauli"][seed % 3], ["t", "z"][seed % 2]);
        let mut generator = Generator { rng: Rng::with_seed(seed as u64), pauli: form == "pauli" };
        // The first term fixes the order of the names, which an inverse of a product would reverse.
        let system = generator.fill(&["u_n'' + u_n + u_{n+1} + N + V = !; @ * V' + ! = 0"], 2);
        let text = system.replace('#', time).replace("V' + ", "V' + V + ");
        let (first, second) = text.split_once(';').unwrap();
        let text = format!("{first};{}", second.replace("_n", "_1").replace("_{n+1}", "_2"));
        let flags = format!("{form} --time {time} --sites 2");
        let Ok(derived) = try_read(&flags, &text) else { continue };
        accepted += 1;

        // No flag is needed to read it back.
        let again = read(form, &paragraph(&derived, 0));
        assert_eq!(again.to_string(), derived.to_string(), "{text}");
        assert_eq!(again.to_python(), derived.to_python(), "{text}");
        let latex = derived.to_latex();
        let comments = latex.lines().skip(1).map_while(|line| line.strip_prefix("% "));
        let from_latex = read(&flags, &comments.collect::<Vec<_>>().join("\n"));
        assert_eq!(from_latex.to_latex(), latex, "{text}");
    }
    assert!(accepted > 250, "only {accepted} were read");
}
