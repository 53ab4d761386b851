//! JavaScript values to JSON and back, within limits.
//!
//! `JSON.stringify` cannot do this job: a small message of shared references expands without bound.

use js_sys::{Array, Object, Reflect};
use serde_json::{Map, Value};
use wasm_bindgen::prelude::*;

const MAX_BYTES: usize = 4 << 20;
const MAX_DEPTH: usize = 64;
/// What each value counts besides its text, which bounds the number of values.
const VALUE_BYTES: usize = 8;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = ["Object", "prototype", "toString"], js_name = call)]
    fn class_of(value: &JsValue) -> JsValue;
}

/// Why a JavaScript value was not read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unreadable {
    /// It is over 4 MiB.
    TooLarge,
    /// It is nested over 64 levels deep, as any cyclic value is.
    TooDeep,
    /// It holds something that JSON cannot: a lone surrogate, a `Map`, a `Blob`, a `BigInt`.
    NotJson,
}

impl Unreadable {
    /// The reason, in words for an error reply.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::TooLarge => "The message is larger than 4 MiB",
            Self::TooDeep => "The message is cyclic or nested deeper than 64 levels",
            Self::NotJson => "The message holds a lone surrogate or a value that is not JSON",
        }
    }
}

/// Reads a JavaScript value of at most 4 MiB and 64 levels. A lone surrogate becomes U+FFFD, and
/// a value that JSON cannot hold becomes `null`.
pub fn from_js(value: &JsValue) -> Result<Value, Unreadable> {
    read(value, false)
}

/// As [`from_js`], but if `strict`, what would have to be altered is refused.
pub(super) fn read(value: &JsValue, strict: bool) -> Result<Value, Unreadable> {
    Reader { left: MAX_BYTES, strict, plain: class_of(&Object::new()) }.value(value, 0)
}

struct Reader {
    left: usize,
    strict: bool,
    plain: JsValue,
}

impl Reader {
    fn spend(&mut self, bytes: usize) -> Result<(), Unreadable> {
        self.left = self.left.checked_sub(bytes).ok_or(Unreadable::TooLarge)?;
        Ok(())
    }

    fn text(&mut self, value: &JsValue) -> Result<String, Unreadable> {
        // Checked before the copy, since a module's memory never shrinks.
        if value.unchecked_ref::<js_sys::JsString>().length() as usize > self.left {
            return Err(Unreadable::TooLarge);
        }
        let text = value.as_string().unwrap_or_default();
        self.spend(text.len())?;
        if self.strict && !text.is_ascii() && JsValue::from_str(&text) != *value {
            return Err(Unreadable::NotJson);
        }
        Ok(text)
    }

    fn value(&mut self, value: &JsValue, depth: usize) -> Result<Value, Unreadable> {
        self.spend(VALUE_BYTES)?;
        if value.is_string() {
            return self.text(value).map(Value::String);
        }
        if let Some(number) = value.as_f64() {
            let whole = number as i64;
            return Ok(if whole as f64 == number { whole.into() } else { number.into() });
        }
        if let Some(flag) = value.as_bool() {
            return Ok(flag.into());
        }
        if value.is_null() || value.is_undefined() {
            return Ok(Value::Null);
        }
        if depth == MAX_DEPTH {
            return Err(Unreadable::TooDeep);
        }
        if let Some(array) = value.dyn_ref::<Array>() {
            if array.length() as usize > self.left / VALUE_BYTES {
                return Err(Unreadable::TooLarge);
            }
            let mut items = Vec::new();
            for item in array.iter() {
                items.push(self.value(&item, depth + 1)?);
            }
            return Ok(Value::Array(items));
        }
        if class_of(value) != self.plain {
            return if self.strict { Err(Unreadable::NotJson) } else { Ok(Value::Null) };
        }
        let mut map = Map::new();
        for key in Object::keys(value.unchecked_ref::<Object>()).iter() {
            let field = Reflect::get(value, &key).unwrap_or_default();
            if field.is_undefined() {
                self.spend(VALUE_BYTES)?;
            } else {
                map.insert(self.text(&key)?, self.value(&field, depth + 1)?);
            }
        }
        Ok(Value::Object(map))
    }
}

/// Makes plain JavaScript objects and arrays of a JSON value.
pub fn to_js(value: &Value) -> JsValue {
    match value {
        Value::Null => JsValue::NULL,
        Value::Bool(flag) => JsValue::from_bool(*flag),
        Value::Number(number) => JsValue::from_f64(number.as_f64().unwrap_or_default()),
        Value::String(text) => JsValue::from_str(text),
        Value::Array(items) => items.iter().map(to_js).collect::<Array>().into(),
        Value::Object(map) => {
            let object = Object::new();
            // Assigning to `__proto__` would swap the object's prototype.
            for (key, field) in map.iter().filter(|(key, _)| *key != "__proto__") {
                let _ = Reflect::set(&object, &JsValue::from_str(key), &to_js(field));
            }
            object.into()
        }
    }
}

/// A property of a value, or `undefined` if it is no object.
pub(super) fn property(value: &JsValue, name: &str) -> JsValue {
    Reflect::get(value, &JsValue::from_str(name)).unwrap_or_default()
}
