//! `config.local.json` laid over `config.json`.

use serde_json::Value;

use super::{DEFAULT_ORIGIN, MAX_BOTS, fields::trim};

/// Bots are merged by id, origins are added, and any other setting is replaced.
pub(super) fn apply(base: &mut Value, overlay: Value) {
    let Value::Object(overlay) = overlay else {
        return;
    };
    for (key, value) in overlay {
        match (key.as_str(), &mut base[&key], value) {
            ("bots", Value::Array(bots), Value::Array(entries)) => merge_bots(bots, entries),
            ("widgetOrigins", Value::Array(origins), Value::Array(more)) => origins.extend(more),
            ("widgetOrigins", origins, Value::Array(more)) => {
                *origins = [DEFAULT_ORIGIN.into()].into_iter().chain(more).collect::<Value>();
            }
            (_, old, new) => merge(old, new),
        }
    }
}

fn merge_bots(bots: &mut Vec<Value>, entries: Vec<Value>) {
    for entry in entries {
        let id = entry["id"].as_str().map(trim);
        // Past the limit the catalog is refused anyway, and searching on would be quadratic.
        let same = |bot: &&mut Value| id.is_some() && bot["id"].as_str().map(trim) == id;
        match bots.iter_mut().take(MAX_BOTS).find(same) {
            Some(bot) => merge(bot, entry),
            None => bots.push(entry),
        }
    }
}

fn merge(old: &mut Value, new: Value) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, value) in new {
                merge(old.entry(key).or_insert(Value::Null), value);
            }
        }
        (old, new) => *old = new,
    }
}
