//! The start of a port in Rust. This file speaks the protocol of docs/porting.md, and your own work
//! begins in operations.rs. Standard output is for answers alone, so debug with `eprintln!`.
//!
//! Build it with `rustc --edition 2021 -O -o port src/main.rs`, or with `cargo build --release`.

#[allow(dead_code)] // Most draws are for the operations that you will add.
mod generator;
#[allow(dead_code)] // So are some conversions.
mod json;
mod operations;
#[allow(dead_code)] // No operation gives a trace yet.
mod trace;

use std::io::{self, BufRead, Write};

use json::{Json, Result};
use operations::OPERATIONS;

fn hello() -> Json {
    let names: Vec<&str> = OPERATIONS.iter().map(|&(name, _)| name).collect();
    // Add "trace" here once your operations give traces; see trace.rs.
    let options: Vec<&str> = vec![];
    Json::object([
        ("protocol", "lkref-oracle/2".into()),
        ("operations", names.into()),
        ("options", options.into()),
    ])
}

fn output_for(request: &Json) -> Result<Json> {
    let wanted: String = request.get("op")?;
    if wanted == "hello" {
        return Ok(hello());
    }
    match OPERATIONS.iter().find(|&&(name, _)| name == wanted) {
        Some((_, operation)) => operation(request.field("input")?),
        None => Err(format!("unknown operation: {wanted}")),
    }
}

/// The answer to one line, or a refusal. The id is null if the request cannot be parsed.
fn respond(line: &[u8]) -> Json {
    let (id, outcome) = match Json::parse(line) {
        Ok(request) => (
            request.get("id").unwrap_or(Json::Null),
            output_for(&request),
        ),
        Err(cause) => (Json::Null, Err(cause)),
    };
    match outcome {
        Ok(output) => Json::object([("id", id), ("output", output)]),
        Err(cause) => Json::object([("id", id), ("error", cause.into())]),
    }
}

fn main() -> io::Result<()> {
    let mut answers = io::BufWriter::new(io::stdout().lock());
    for line in io::stdin().lock().split(b'\n') {
        writeln!(answers, "{}", respond(&line?))?;
        // The other side waits for each answer, so it must not stay in a buffer.
        answers.flush()?;
    }
    Ok(())
}
