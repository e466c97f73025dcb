//! JSON values, with exact 64-bit integers. A port need not change this file.
//!
//! ```text
//! let costs: Matrix = input.get("costs")?;
//! let patience = input.get_or("patience", 10)?;
//! Ok(Json::object([("tour", tour.into()), ("cost", cost.into())]))
//! ```

use std::collections::BTreeMap;
use std::fmt::{self, Write};

/// An error is the text of a refusal.
pub type Result<T> = std::result::Result<T, String>;
pub type Matrix = Vec<Vec<i64>>;

#[derive(Clone, Debug, PartialEq)]
pub enum Json {
    Null,
    Bool(bool),
    Integer(i64),
    Double(f64),
    String(String),
    List(Vec<Json>),
    Object(BTreeMap<String, Json>),
}

impl Json {
    pub fn parse(line: &[u8]) -> Result<Json> {
        let text = std::str::from_utf8(line).map_err(|error| error.to_string())?;
        let mut parser = Parser { rest: text };
        parser.document().map_err(|cause| {
            format!(
                "bad JSON at byte {}: {cause}",
                text.len() - parser.rest.len()
            )
        })
    }

    pub fn object<const N: usize>(fields: [(&str, Json); N]) -> Json {
        Json::Object(fields.map(|(key, value)| (key.to_owned(), value)).into())
    }

    /// The field of an object, as it stands.
    pub fn field(&self, key: &str) -> Result<&Json> {
        match self {
            Json::Object(fields) => fields
                .get(key)
                .ok_or_else(|| format!("missing field: {key}")),
            _ => Err("expected an object".into()),
        }
    }

    /// The field of an object, as a bool, an integer, an `f64`, a `String`, or a `Vec` of these.
    pub fn get<T: FromJson>(&self, key: &str) -> Result<T> {
        T::from_json(self.field(key)?).map_err(|cause| format!("{key}: {cause}"))
    }

    /// A field that a request may leave out, such as those of version 2.
    pub fn get_or<T: FromJson>(&self, key: &str, missing: T) -> Result<T> {
        match self {
            Json::Object(fields) if !fields.contains_key(key) => Ok(missing),
            _ => self.get(key),
        }
    }
}

// Conversions from JSON, for `get`, and to JSON, for `into`.

pub trait FromJson: Sized {
    fn from_json(json: &Json) -> Result<Self>;
}

impl FromJson for Json {
    fn from_json(json: &Json) -> Result<Self> {
        Ok(json.clone())
    }
}

impl FromJson for bool {
    fn from_json(json: &Json) -> Result<Self> {
        match *json {
            Json::Bool(truth) => Ok(truth),
            _ => Err("expected true or false".into()),
        }
    }
}

impl FromJson for f64 {
    fn from_json(json: &Json) -> Result<Self> {
        match *json {
            Json::Double(number) => Ok(number),
            Json::Integer(integer) => Ok(integer as f64),
            _ => Err("expected a number".into()),
        }
    }
}

impl FromJson for String {
    fn from_json(json: &Json) -> Result<Self> {
        match json {
            Json::String(text) => Ok(text.clone()),
            _ => Err("expected a string".into()),
        }
    }
}

impl<T: FromJson> FromJson for Vec<T> {
    fn from_json(json: &Json) -> Result<Self> {
        match json {
            Json::List(items) => items.iter().map(T::from_json).collect(),
            _ => Err("expected a list".into()),
        }
    }
}

macro_rules! convert_integers {
    ($($type:ty),*) => {$(
        impl FromJson for $type {
            fn from_json(json: &Json) -> Result<Self> {
                match *json {
                    Json::Integer(wide) => {
                        Self::try_from(wide).map_err(|_| format!("{wide} is out of range"))
                    }
                    _ => Err("expected an integer".into()),
                }
            }
        }

        impl From<$type> for Json {
            fn from(integer: $type) -> Self {
                Json::Integer(integer.try_into().expect("an output must fit in an i64"))
            }
        }
    )*};
}

convert_integers!(i32, i64, isize, u32, u64, usize);

impl From<bool> for Json {
    fn from(truth: bool) -> Self {
        Json::Bool(truth)
    }
}

impl From<f64> for Json {
    fn from(number: f64) -> Self {
        assert!(number.is_finite(), "JSON has no infinity and no NaN");
        Json::Double(number)
    }
}

impl From<&str> for Json {
    fn from(text: &str) -> Self {
        Json::String(text.to_owned())
    }
}

impl From<String> for Json {
    fn from(text: String) -> Self {
        Json::String(text)
    }
}

impl<T: Into<Json>> From<Vec<T>> for Json {
    fn from(items: Vec<T>) -> Self {
        Json::List(items.into_iter().map(T::into).collect())
    }
}

impl<T: Into<Json>> From<Option<T>> for Json {
    fn from(value: Option<T>) -> Self {
        value.map_or(Json::Null, T::into)
    }
}

/// Writes the value as one line of text.
impl fmt::Display for Json {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Json::Null => out.write_str("null"),
            Json::Bool(truth) => write!(out, "{truth}"),
            Json::Integer(integer) => write!(out, "{integer}"),
            // The shortest text that reads back as the same double, and not as an integer.
            Json::Double(number) => write!(out, "{number:?}"),
            Json::String(text) => write_string(out, text),
            Json::List(items) => {
                out.write_char('[')?;
                for (i, item) in items.iter().enumerate() {
                    if i > 0 {
                        out.write_char(',')?;
                    }
                    item.fmt(out)?;
                }
                out.write_char(']')
            }
            Json::Object(fields) => {
                out.write_char('{')?;
                for (i, (key, value)) in fields.iter().enumerate() {
                    if i > 0 {
                        out.write_char(',')?;
                    }
                    write_string(out, key)?;
                    write!(out, ":{value}")?;
                }
                out.write_char('}')
            }
        }
    }
}

fn write_string(out: &mut fmt::Formatter, text: &str) -> fmt::Result {
    out.write_char('"')?;
    for c in text.chars() {
        match c {
            '"' | '\\' => write!(out, "\\{c}")?,
            '\0'..='\x1f' => write!(out, "\\u{:04x}", u32::from(c))?,
            _ => out.write_char(c)?,
        }
    }
    out.write_char('"')
}

/// How deeply values may be nested, so that no line can overflow the stack.
const MAX_DEPTH: usize = 100;

/// Recursive descent, in one pass over the text.
struct Parser<'a> {
    rest: &'a str,
}

impl Parser<'_> {
    fn document(&mut self) -> Result<Json> {
        let result = self.value(0)?;
        self.skip_space();
        if !self.rest.is_empty() {
            return Err("expected the end of the line".into());
        }
        Ok(result)
    }

    fn value(&mut self, depth: usize) -> Result<Json> {
        if depth > MAX_DEPTH {
            Err("nested too deeply".into())
        } else if self.accept("[") {
            self.list(depth).map(Json::List)
        } else if self.accept("{") {
            self.object(depth).map(Json::Object)
        } else if self.accept("\"") {
            self.string().map(Json::String)
        } else if self.accept("true") {
            Ok(Json::Bool(true))
        } else if self.accept("false") {
            Ok(Json::Bool(false))
        } else if self.accept("null") {
            Ok(Json::Null)
        } else {
            self.number()
        }
    }

    // `list`, `object` and `string` begin after the opening character.
    fn list(&mut self, depth: usize) -> Result<Vec<Json>> {
        let mut items = Vec::new();
        while !self.accept("]") {
            if !items.is_empty() {
                self.require(",")?;
            }
            items.push(self.value(depth + 1)?);
        }
        Ok(items)
    }

    fn object(&mut self, depth: usize) -> Result<BTreeMap<String, Json>> {
        let mut fields = BTreeMap::new();
        while !self.accept("}") {
            if !fields.is_empty() {
                self.require(",")?;
            }
            self.require("\"")?;
            let key = self.string()?;
            self.require(":")?;
            fields.insert(key, self.value(depth + 1)?);
        }
        Ok(fields)
    }

    fn string(&mut self) -> Result<String> {
        let mut text = String::new();
        loop {
            match self.next_char()? {
                '"' => return Ok(text),
                '\\' => text.push(self.escape()?),
                c => text.push(c),
            }
        }
    }

    /// The character that those after a backslash stand for.
    fn escape(&mut self) -> Result<char> {
        match self.next_char()? {
            c @ ('"' | '\\' | '/') => Ok(c),
            'b' => Ok('\x08'),
            'f' => Ok('\x0c'),
            'n' => Ok('\n'),
            'r' => Ok('\r'),
            't' => Ok('\t'),
            'u' => self.unicode_escape(),
            _ => Err("unknown escape".into()),
        }
    }

    /// A character above 0xFFFF is written as two escapes, a high and a low surrogate.
    fn unicode_escape(&mut self) -> Result<char> {
        let mut units = vec![self.four_hex_digits()?];
        if (0xD800..0xDC00).contains(&units[0]) && self.rest.starts_with("\\u") {
            self.require("\\u")?;
            units.push(self.four_hex_digits()?);
        }
        match char::decode_utf16(units).next() {
            Some(Ok(c)) => Ok(c),
            _ => Err("unpaired surrogate".into()),
        }
    }

    fn four_hex_digits(&mut self) -> Result<u16> {
        let mut unit = 0;
        for _ in 0..4 {
            let digit = self.next_char()?.to_digit(16);
            unit = 16 * unit + digit.ok_or("expected four hexadecimal digits")? as u16;
        }
        Ok(unit)
    }

    /// An integer if it is written as one and fits in 64 bits, and otherwise a double.
    fn number(&mut self) -> Result<Json> {
        let in_number = |c| matches!(c, '0'..='9' | '+' | '-' | '.' | 'e' | 'E');
        let after = self.rest.trim_start_matches(in_number);
        let token = &self.rest[..self.rest.len() - after.len()];
        self.rest = after;
        if let Ok(integer) = token.parse() {
            return Ok(Json::Integer(integer));
        }
        match token.parse::<f64>() {
            Ok(number) if number.is_finite() => Ok(Json::Double(number)),
            _ => Err("expected a value".into()),
        }
    }

    fn next_char(&mut self) -> Result<char> {
        let mut chars = self.rest.chars();
        let c = chars.next().ok_or("the line ends too soon")?;
        self.rest = chars.as_str();
        Ok(c)
    }

    fn skip_space(&mut self) {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\r', '\n']);
    }

    /// Skips white space, and then the token if it comes next.
    fn accept(&mut self, token: &str) -> bool {
        self.skip_space();
        match self.rest.strip_prefix(token) {
            Some(after) => {
                self.rest = after;
                true
            }
            None => false,
        }
    }

    fn require(&mut self, token: &str) -> Result<()> {
        if self.accept(token) {
            Ok(())
        } else {
            Err(format!("expected {token}"))
        }
    }
}
