// A room whose bot says only what the test tells it to.

/**
 * The embed API's `room` object, and the test's handles on it. `answer(body, room)` is called
 * for each message that the user sends.
 */
export function scriptedRoom({
  roomId = '!room:example.org',
  userId = '@ann:example.org',
  botMxid = '@discordbot:example.org',
  answer = () => {},
} = {}) {
  const listeners = new Set();
  let count = 0;
  const complete = (event) => ({
    event_id: `$event${++count}`,
    room_id: roomId,
    sender: botMxid,
    type: 'm.room.message',
    origin_server_ts: Date.now(),
    ...event,
  });
  const memberships = [userId, botMxid].map((id) =>
    complete({ type: 'm.room.member', sender: id, state_key: id, content: { membership: 'join' } }),
  );

  const room = {
    roomId,
    userId,
    botMxid,
    /** The timeline, oldest first. */
    events: [],
    /** The bodies of the user's messages. */
    sent: [],

    /** Adds an event, by default a message from the bot, and returns its id. */
    push(fields) {
      const event = complete(fields);
      room.events.push(event);
      if (event.type === 'm.room.member') memberships.push(event);
      for (const listener of listeners) listener(structuredClone(event));
      return event.event_id;
    },
    say: (body, { msgtype = 'm.notice', ...fields } = {}) =>
      room.push({ content: { msgtype, body }, ...fields }),
    edit: (eventId, body, { msgtype = 'm.notice' } = {}) =>
      room.push({
        content: {
          msgtype,
          body: `* ${body}`,
          'm.new_content': { msgtype, body },
          'm.relates_to': { rel_type: 'm.replace', event_id: eventId },
        },
      }),
    /** Redacts an event, by default as the bot. */
    remove(eventId, sender = botMxid) {
      const target = room.events.find((event) => event.event_id === eventId);
      if (target) target.content = {};
      return room.push({ type: 'm.room.redaction', sender, redacts: eventId, content: { redacts: eventId } });
    },

    members: async () => [...new Map(memberships.map((event) => [event.state_key, event])).values()],
    history: async (limit) => structuredClone(room.events.toReversed().slice(0, limit)),
    redact: async (eventId) => void room.remove(eventId, userId),
    async send(type, content) {
      const eventId = room.push({ type, content, sender: userId });
      room.sent.push(content.body);
      setImmediate(() => answer(content.body, room));
      return eventId;
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
  return room;
}
