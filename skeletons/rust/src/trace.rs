//! The trace of a run, as "Traces" in docs/porting.md defines it.
//!
//! ```text
//! let mut trace = Trace::new(input)?;
//! trace.emit("keep", [("gain", gain.into())]);
//! Ok(trace.added_to(Json::object([("tour", tour.into())])))
//! ```

use crate::json::{Json, Result};

const MULTIPLIER: i64 = 1_000_003;
const MODULUS: i64 = (1 << 31) - 1;

pub enum Trace {
    None,
    Digests(Vec<Json>),
    Events(Vec<Json>),
}

impl Trace {
    pub fn new(input: &Json) -> Result<Trace> {
        match input.get_or("trace", String::from("none"))?.as_str() {
            "none" => Ok(Trace::None),
            "digests" => Ok(Trace::Digests(Vec::new())),
            "events" => Ok(Trace::Events(Vec::new())),
            _ => Err("trace: expected none, digests or events".into()),
        }
    }

    /// The fields are integers or lists, in the order that docs/operations.md gives.
    pub fn emit<const N: usize>(&mut self, name: &str, fields: [(&str, Json); N]) {
        match self {
            Trace::None => {}
            Trace::Digests(entries) => entries.push(digest(name, &fields).into()),
            Trace::Events(entries) => {
                entries.push(with_field(Json::object(fields), "event", name.into()))
            }
        }
    }

    /// The output of an operation, with the trace if one was asked for.
    pub fn added_to(self, output: Json) -> Json {
        match self {
            Trace::None => output,
            Trace::Digests(entries) | Trace::Events(entries) => {
                with_field(output, "trace", Json::List(entries))
            }
        }
    }
}

fn with_field(mut object: Json, key: &str, value: Json) -> Json {
    match &mut object {
        Json::Object(fields) => fields.insert(key.to_owned(), value),
        _ => panic!("expected an object"),
    };
    object
}

fn digest(name: &str, fields: &[(&str, Json)]) -> i64 {
    let h = name
        .bytes()
        .fold(0, |h, byte| mixed(h, &i64::from(byte).into()));
    fields.iter().fold(h, |h, (_, value)| mixed(h, value))
}

fn mixed(h: i64, value: &Json) -> i64 {
    match value {
        // Reducing x first keeps the sum within 64 bits.
        Json::Integer(x) => (h * MULTIPLIER + x.rem_euclid(MODULUS)) % MODULUS,
        Json::List(items) => items.iter().fold(mixed(h, &items.len().into()), mixed),
        _ => panic!("an event holds only integers and lists"),
    }
}
