/** A Matrix event in client format, decrypted, as a plain object. */
export interface RoomEvent {
  type: string;
  sender: string;
  content: object;
  event_id?: string;
  room_id?: string;
  origin_server_ts?: number;
  state_key?: string;
  redacts?: string;
}

/** The homeserver's answer to `POST /user/{userId}/openid/request_token`. */
export interface OpenIdToken {
  access_token: string;
  matrix_server_name: string;
  expires_in: number;
}

/** The user's DM with the bot. Of a rejection, a widget learns `errcode` and `httpStatus` alone. */
export interface Room {
  roomId: string;
  userId: string;
  /** The current `m.room.member` events. */
  members(): Promise<RoomEvent[]>;
  /** Sends an event and gives its id. */
  send(type: string, content: object): Promise<string>;
  /** Up to `limit` of the newest events, newest first. */
  history(limit: number): Promise<RoomEvent[]>;
  /** Reports each new event, the user's own and membership changes included. Returns what stops it. */
  subscribe(listener: (event: RoomEvent) => void): () => void;
  /** Lets a widget remove a secret that the user sent. Called only for the user's own messages. */
  redact?(eventId: string): Promise<unknown>;
  /** Called only if the catalog entry allows OpenID and the user has agreed. */
  openId?(): Promise<OpenIdToken>;
}

/** An entry of the catalog's `bots`. */
export interface Bot {
  id: string;
  mxid: string;
  name: string;
  description?: string | Record<string, string>;
  encrypted?: boolean;
  /** `mountBot` rejects an entry without it. */
  experience?: {
    /** `matrix-widget`. */
    type: string;
    url: string;
    commandPrefix?: string;
    dialect?: string;
    provisioningUrl?: string;
    /** Whether the widget may ask for an OpenID token. By default, only with `provisioningUrl`. */
    openId?: boolean;
  };
}

/**
 * - `timed-out`: no handshake in 20 seconds. `ready` may still follow.
 * - `room-failed`: `room.members()` failed, so nothing passes.
 * - `third-member`: someone else is in the DM or invited. The iframe is gone for good.
 */
export type Status = 'loading' | 'ready' | 'timed-out' | 'room-failed' | 'third-member';

export interface MountOptions {
  bot: Bot;
  /** The origins that widgets may come from. By default `https://widgets.vojo.chat`. */
  widgetOrigins?: string[];
  room: Room;
  /** `dark` (the default) or `light`. */
  theme?: string;
  /** A BCP 47 tag. By default the browser's. */
  language?: string;
  /** Told of each change. Without it, a failure is shown in the element, with a retry button. */
  onStatus?(status: Status): void;
  /** Asks whether the widget may learn who the user is. Without it, `confirm()` asks. */
  askConsent?(): boolean | Promise<boolean>;
}

/** A mounted widget. After `unmount`, every method does nothing. */
export interface View {
  setTheme(theme: string): void;
  setLanguage(language: string): void;
  /** Loads the widget again in a new iframe. */
  retry(): void;
  /** Removes the iframe and unsubscribes from the room. */
  unmount(): void;
}

/**
 * Appends a sandboxed iframe with the bot's widget to `element`, which it fills.
 *
 * Resolves once the iframe is in place. Rejects, naming the cause, if the entry, its origin or
 * the room cannot be used.
 */
export function mountBot(element: Element, options: MountOptions): Promise<View>;
