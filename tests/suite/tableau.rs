//! The adaptive stepper's coefficients against Butcher's order conditions: one for each rooted tree.

#[path = "../../src/solve/adaptive/tableau.rs"]
mod coefficients;

use coefficients::{DENSE, ERRORS, STAGES, TIMES};

#[derive(Clone)]
struct Tree {
    order: i32,
    density: f64,
    /// The elementary weight at each stage.
    weights: [f64; 16],
    /// The index of the last subtree, which keeps each set of subtrees from being made twice.
    last: usize,
}

fn dot(row: &[f64], weights: &[f64; 16]) -> f64 {
    row.iter().zip(weights).map(|(a, b)| a * b).sum()
}

/// Every tree up to order 9, each made by giving a smaller one another subtree.
fn trees() -> Vec<Tree> {
    let mut all = vec![Tree { order: 1, density: 1.0, weights: [1.0; 16], last: 0 }];
    for order in 2..=9 {
        let smaller = all.clone();
        for trunk in &smaller {
            let fits = |(_, branch): &(usize, &Tree)| trunk.order + branch.order == order;
            for (last, branch) in smaller.iter().enumerate().skip(trunk.last).filter(fits) {
                let density = trunk.density / f64::from(trunk.order) * branch.density;
                let weight = |i: usize| trunk.weights[i] * dot(STAGES[i], &branch.weights);
                let (density, weights) = (density * f64::from(order), std::array::from_fn(weight));
                all.push(Tree { order, density, weights, last });
            }
        }
    }
    all
}

/// The order of the weights, as a method that advances by a fraction of the step.
fn order(trees: &[Tree], weights: &[f64], fraction: f64) -> i32 {
    let defect =
        |tree: &Tree| dot(weights, &tree.weights) - fraction.powi(tree.order) / tree.density;
    trees.iter().find(|tree| defect(tree).abs() > 1e-13).unwrap().order - 1
}

#[test]
fn the_coefficients_meet_their_order_conditions() {
    let trees = trees();
    assert_eq!(trees.iter().filter(|tree| tree.order <= 8).count(), 200);
    for (row, time) in STAGES.iter().zip(TIMES) {
        assert!((row.iter().sum::<f64>() - time).abs() < 1e-14 && (0.0..=1.0).contains(&time));
    }
    let result = STAGES[12];
    assert_eq!(order(&trees, result, 1.0), 8);
    let embedded = ERRORS.map(|error| Vec::from_iter(result.iter().zip(error).map(|(b, e)| b - e)));
    assert_eq!(embedded.map(|weights| order(&trees, &weights, 1.0)), [5, 3]);

    for x in [0.1, 0.35, 0.5, 0.9] {
        let weight = |j: usize| {
            let (b, y) = (result.get(j).copied().unwrap_or(0.0), 1.0 - x);
            let [d3, d4, d5, d6] = DENSE.map(|row| row[j]);
            let cubic = x * x * (3.0 - 2.0 * x) * b
                + x * y * (y * f64::from(j == 0) - x * f64::from(j == 12));
            cubic + x * x * y * y * (d3 + x * (d4 + y * (d5 + x * d6)))
        };
        assert_eq!(order(&trees, &std::array::from_fn::<_, 16, _>(weight), x), 7);
    }
}
