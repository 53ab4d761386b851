// Runs in the browser: matrix-widget-api's own host, with a driver that behaves like Element's.
/* global mxwidgets */
const { ClientWidgetApi, Widget, WidgetDriver } = mxwidgets();

const SANDBOX = 'allow-forms allow-popups allow-popups-to-escape-sandbox allow-same-origin allow-scripts';

function createDriver(room) {
  const read = async (events, matches) => (await events).filter(matches);
  return Object.assign(new WidgetDriver(), {
    getKnownRooms: () => [room.roomId],
    validateCapabilities: async (requested) => new Set(await room.approve([...requested])),

    async sendEvent(type, content) {
      const eventId =
        type === 'm.room.redaction' ? await room.redact(content.redacts) : await room.send(type, content);
      return { roomId: room.roomId, eventId: eventId ?? '$redaction' };
    },

    async readRoomTimeline(_roomId, type, msgtype, stateKey, limit) {
      const events = await read(
        type === 'm.room.member' ? room.members() : room.history(),
        (event) =>
          event.type === type &&
          (msgtype === undefined || event.content.msgtype === msgtype) &&
          (stateKey === undefined || event.state_key === stateKey),
      );
      return events.slice(0, limit || undefined);
    },

    readRoomState: (_roomId, type, stateKey) =>
      read(
        room.members(),
        (event) => event.type === type && (stateKey === undefined || event.state_key === stateKey),
      ),

    askOpenID(observer) {
      observer.update({ state: 'request' });
      room.openId().then(
        (token) => observer.update({ state: 'allowed', token }),
        () => observer.update({ state: 'blocked' }),
      );
    },
  });
}

/** Embeds the widget at `url`. `room` is the driver's backing: see `createDriver`. */
window.mountWidget = ({ url, widgetId, waitForIframeLoad, room }) => {
  const iframe = Object.assign(document.createElement('iframe'), {
    title: 'Widget',
    sandbox: SANDBOX,
    allow: 'clipboard-read; clipboard-write',
    src: url,
  });
  document.body.replaceChildren(iframe);
  const widget = new Widget({ id: widgetId, creatorUserId: room.userId, type: 'm.custom', url, waitForIframeLoad });
  window.api = new ClientWidgetApi(widget, iframe, createDriver(room));
  window.api.setViewedRoomId(room.roomId);
  return window.api;
};
