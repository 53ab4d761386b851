// `mountBot` in a client that is built on matrix-js-sdk. Copy it and adapt it.
import { ClientEvent, MatrixEventEvent } from 'matrix-js-sdk';
import { mountBot } from './index.js';

/**
 * Shows a bot's widget over the user's DM with it.
 *
 * @param {Element} element
 * @param {import('matrix-js-sdk').Room} dm From a client that is syncing.
 * @param {Omit<import('./index.js').MountOptions, 'room'>} options
 */
export function showBot(element, dm, options) {
  const { client, roomId } = dm;
  /** @param {import('matrix-js-sdk').MatrixEvent} event */
  const plain = (event) => event.getEffectiveEvent();

  /** @type {import('./index.js').Room} */
  const room = {
    roomId,
    userId: client.getSafeUserId(),
    async members() {
      await dm.loadMembersIfNeeded();
      return dm.currentState.getStateEvents('m.room.member').map(plain);
    },
    send: async (type, content) => (await client.sendEvent(roomId, /** @type {any} */ (type), content)).event_id,
    async history(limit) {
      const missing = limit - dm.getLiveTimeline().getEvents().length;
      if (missing > 0) await client.scrollback(dm, missing);
      const events = dm.getLiveTimeline().getEvents().slice(-limit).reverse();
      await Promise.all(events.map((event) => client.decryptEventIfNeeded(event)));
      return events.map(plain);
    },
    subscribe(listener) {
      /** @param {import('matrix-js-sdk').MatrixEvent} event */
      const onEvent = (event) => {
        if (event.getRoomId() !== roomId) return;
        // The host ignores ciphertext and repeats, so a key may come at any time.
        listener(plain(event));
        event.on(MatrixEventEvent.Decrypted, () => listener(plain(event)));
        client.decryptEventIfNeeded(event);
      };
      client.on(ClientEvent.Event, onEvent);
      return () => client.off(ClientEvent.Event, onEvent);
    },
    redact: (eventId) => client.redactEvent(roomId, eventId),
    openId: () => client.getOpenIdToken(),
  };
  return mountBot(element, { ...options, room });
}
