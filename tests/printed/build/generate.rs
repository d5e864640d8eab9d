//! Random equations, each as text and in prefix notation for dense matrices.

use fastrand::Rng;

/// An expression, the same with every product reversed, and both in prefix notation.
#[derive(Clone)]
pub struct Spelled {
    pub text: [String; 2],
    pub prefix: [String; 2],
}

pub struct Generator {
    pub rng: Rng,
    pub is_graded: bool,
    pub is_reduced: bool,
}

fn leaf(text: &str, prefix: &str) -> Spelled {
    Spelled { text: [text; 2].map(String::from), prefix: [prefix; 2].map(String::from) }
}

/// Puts the operands in place of X and Y. Reversing swaps those of a product.
fn filled(text: &str, prefix: &str, [x, y]: [&Spelled; 2], is_product: bool) -> Spelled {
    let fill = |template: &str, side: usize, of: fn(&Spelled) -> &[String; 2]| {
        let [x, y] = if is_product && side == 1 { [y, x] } else { [x, y] };
        template.replace('X', &of(x)[side]).replace('Y', &of(y)[side])
    };
    Spelled {
        text: [0, 1].map(|side| fill(text, side, |own| &own.text)),
        prefix: [0, 1].map(|side| fill(prefix, side, |own| &own.prefix)),
    }
}

impl Generator {
    /// An odd matrix, which under a reduction equals its reverse.
    pub fn right_side(&mut self) -> (String, String) {
        let [x, y] = [3, 2].map(|depth| self.matrix(true, depth));
        let Spelled { text, prefix } = filled("X - (Y)", "- X Y", [&x, &y], false);
        if self.is_reduced {
            (text.join(" + "), format!("+ {}", prefix.join(" ")))
        } else {
            (text[0].clone(), prefix[0].clone())
        }
    }

    fn matrix(&mut self, is_odd: bool, depth: usize) -> Spelled {
        let is_odd = if self.is_graded { is_odd } else { self.rng.bool() };
        if depth == 0 {
            let odd = [("U", "U"), ("V", "V"), ("U^3", "* U * U U"), ("V U V", "* V * U V")];
            let even = [("A", "A"), ("U V", "* U V"), ("U^2", "* U U"), ("(A + 2)", "+ A 2")];
            let (text, prefix) = self.rng.choice(if is_odd { odd } else { even }).unwrap();
            let mut spelled = leaf(text, prefix);
            if text == "U V" {
                (spelled.text[1], spelled.prefix[1]) = ("V U".into(), "* V U".into());
            }
            return spelled;
        }
        let first = self.rng.bool();
        let mut two = |parities: [bool; 2]| {
            parities.map(|is_odd| {
                let depth = self.rng.usize(..depth);
                self.matrix(is_odd, depth)
            })
        };
        let ([x, y], [a, b]) = (two([is_odd; 2]), two([first, first != is_odd]));
        let [even, _] = two([false; 2]);
        let flip = if self.is_graded { ["(X)^T", "T X"] } else { ["(X)^†", "H X"] };
        match self.rng.usize(..if self.is_reduced { 7 } else { 9 }) {
            0 => filled("(X + Y)", "+ X Y", [&x, &y], false),
            1 => filled("(X - 2/3 * c * Y)", "- X * 2/3 * c Y", [&x, &y], false),
            2 => filled("X * Y", "* X Y", [&a, &b], true),
            3 => filled("[X, Y]", "- * X Y * Y X", [&a, &b], true),
            4 => filled("{X, Y}", "+ * X Y * Y X", [&a, &b], true),
            5 => filled("tr(Y) * X", "* tr Y X", [&x, &even], false),
            6 => filled("(-X/c^2)", "* -1 * inv * c c X", [&x, &x], false),
            7 => filled(flip[0], flip[1], [&x, &x], false),
            _ => filled("(7 + Y)^-1 * X", "* inv + 7 Y X", [&x, &even], false),
        }
    }
}
