//! History: one read per granted kind of event, merged into one timeline.

use serde_json::Value;

use super::{Purpose, Widget};
use crate::{Action, Answer, Capability, Direction, Error, object};

/// A history request whose reads are not all back.
#[derive(Debug)]
pub(super) struct Reading {
    id: u64,
    limit: usize,
    /// Each read's events, newest first.
    lists: Vec<Vec<Value>>,
    open: usize,
    error: Option<Error>,
}

impl Widget {
    pub(super) fn read_history(&mut self, id: u64, limit: u32) {
        // matrix-widget-api refuses a named room without its timeline grant.
        let mut rooms = Value::Null;
        if self.handshake.holds(&Capability::Timeline(self.room_id.clone())) {
            rooms = Value::Array(vec![self.room_id.as_str().into()]);
        }
        let mut reads = Vec::new();
        for capability in self.handshake.approved() {
            if let Capability::Events(Direction::Receive, filter) = capability
                && !filter.state
                && limit > 0
            {
                reads.push(object([
                    ("type", filter.event_type.as_str().into()),
                    ("msgtype", filter.key.as_deref().map_or(Value::Null, Value::from)),
                    ("limit", limit.into()),
                    ("room_ids", rooms.clone()),
                ]));
            }
        }
        let open = reads.len();
        if open == 0 {
            return self.finish(id, Ok(Answer::History(Vec::new())));
        }
        let lists = reads.iter().map(|_| Vec::new()).collect();
        self.readings.push(Reading { id, limit: limit as usize, lists, open, error: None });
        for (place, data) in reads.into_iter().enumerate() {
            self.ask(id, Purpose::Read(place), Action::ReadEvents, data);
        }
    }

    pub(super) fn on_read(&mut self, id: u64, place: usize, mut events: Result<Vec<Value>, Error>) {
        if let Ok(events) = &mut events {
            events.retain(|event| self.is_ours(event) && event["event_id"].is_string());
        }
        let Some(at) = self.readings.iter().position(|reading| reading.id == id) else {
            return;
        };
        let reading = &mut self.readings[at];
        match (events, reading.lists.get_mut(place)) {
            (Ok(events), Some(list)) => *list = events,
            // Part of a history misleads: a QR code without its redaction looks live.
            (events, _) => reading.error = events.err(),
        }
        reading.open -= 1;
        if reading.open == 0 {
            let Reading { limit, mut lists, error, .. } = self.readings.remove(at);
            self.finish(
                id,
                error.map_or_else(|| Ok(Answer::History(merge(&mut lists, limit))), Err),
            );
        }
    }
}

/// The newest `limit` events of lists that are each newest first, oldest first.
///
/// The order within a list is the room's and is kept. Between lists only timestamps tell, and on
/// a tie the later list counts as newer, which puts a command before the notice that answers it.
/// Cutting at `limit` drops the stretch that some lists reach and others do not.
fn merge(lists: &mut [Vec<Value>], limit: usize) -> Vec<Value> {
    lists.iter_mut().for_each(|list| list.reverse());
    let mut merged: Vec<Value> = Vec::new();
    let mut ids: Vec<String> = Vec::new();
    while merged.len() < limit {
        let age =
            |list: &&mut Vec<Value>| list.last().map(|event| event["origin_server_ts"].as_u64());
        let Some(event) = lists.iter_mut().max_by_key(age).and_then(Vec::pop) else {
            break;
        };
        // matrix-rust-sdk ignores `msgtype`, so each of its lists holds every message.
        let id = event["event_id"].as_str().unwrap_or_default();
        if let Err(at) = ids.binary_search_by(|known| known.as_str().cmp(id)) {
            ids.insert(at, id.to_owned());
            merged.push(event);
        }
    }
    merged.reverse();
    merged
}
