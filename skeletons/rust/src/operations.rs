//! To add an operation of docs/operations.md, write one function and add a line to the table.
//!
//! The specifications divide towards minus infinity, but `/` and `%` round towards zero. For a
//! positive divisor, use `a.div_euclid(b)` and `a.rem_euclid(b)`.

use crate::generator::Generator;
use crate::json::{Json, Result};

/// An operation turns a request's input into its output. To refuse, it returns an error.
pub type Operation = fn(&Json) -> Result<Json>;

/// Everything that this port offers, by the names in docs/operations.md.
pub const OPERATIONS: &[(&str, Operation)] = &[
    ("random", random),
    // ("one_tree", one_tree),
];

fn random(input: &Json) -> Result<Json> {
    let mut generator = Generator::new(input.get("seed")?);
    let count: usize = input.get("count")?;
    let bound: usize = input.get("bound")?;

    let words: Vec<u32> = (0..count).map(|_| generator.word()).collect();
    let below: Vec<usize> = (0..count).map(|_| generator.below(bound)).collect();
    let permutation = generator.permutation(count);

    Ok(Json::object([
        ("words", words.into()),
        ("below", below.into()),
        ("permutation", permutation.into()),
    ]))
}
