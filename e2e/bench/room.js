// Runs in the host page: a room and a bot that live there too, so that no timing crosses processes.
(() => {
  if (window !== top) return;
  const BOT_LATENCY_MS = 150;
  let count = 0;
  // The stock host logs every message. That is nearly free, except with a debugger attached, as here.
  console.log = () => {};

  /** Embeds the widget. Resolves to the milliseconds until it shows a status. */
  window.openWidget = ({ url, ids: { widgetId, roomId, userId, botMxid }, status }) => {
    const message = (sender, msgtype, body, age = 0) => ({
      event_id: `$${++count}`,
      room_id: roomId,
      type: 'm.room.message',
      sender,
      origin_server_ts: Date.now() - age,
      content: { msgtype, body },
    });
    const history = [
      message(botMxid, 'm.notice', status, 3_600_000),
      message(userId, 'm.text', '!discord ping', 3_600_150),
    ];
    const bot = { heard: [], say: (body, msgtype = 'm.notice') => window.api.feedEvent(message(botMxid, msgtype, body)) };
    const room = {
      roomId,
      userId,
      approve: (requested) => requested,
      history: () => history,
      members: () => [],
      send(_type, { body }) {
        const echo = message(userId, 'm.text', body);
        setTimeout(() => window.api.feedEvent(echo));
        if (body.endsWith('ping')) setTimeout(() => bot.say(status).then(bot.onAnswered), BOT_LATENCY_MS);
        bot.heard.push(body);
        return echo.event_id;
      },
    };
    bot.answered = new Promise((resolve) => (bot.onAnswered = resolve));
    window.bot = bot;

    return new Promise((resolve) => {
      window.openedAt = window.probe.now();
      addEventListener('message', ({ data }) => data.statusShown && resolve(data.statusShown - window.openedAt));
      window.mountWidget({ url, widgetId, waitForIframeLoad: true, room });
    });
  };
})();
