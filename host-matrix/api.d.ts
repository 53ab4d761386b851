/**
 * The JavaScript face of host-matrix. Import the module, await its default export, then call the rest.
 *
 * Loading it costs megabytes, so a page asks first whether it needs to: a session is remembered
 * exactly when `localStorage` has the key `vojo.session`.
 *
 * If the module panics it fires `vojo:crash` on the window, and only a reload brings it back.
 */
export default function init(options?: { module_or_path?: string | URL }): Promise<unknown>;

/** Every promise here rejects with one of these. `message` is English, or the server's own words. */
export interface MatrixError extends Error {
  code:
    | 'bad-address' // not a server name, user id or URL; or plain http to a host that is not loopback
    | 'unreachable' // no answer in time, or the server is down
    | 'not-matrix' // it answers, but not as a homeserver
    | 'bad-credentials'
    | 'deactivated'
    | 'rate-limited' // see `retryAfterMs`
    | 'sso-failed' // the return from SSO is stale, refused, or was not started in this tab
    | 'storage' // storage is blocked or full, or was written by a newer version
    | 'session-over' // expired, signed out or moved to another tab: see `Session.state`
    | 'encryption-forbidden' // the catalog asks for encryption and the server's policy forbids it
    | 'not-private' // `Dm.room` while the phase is `crowded`
    | 'too-large'
    | 'refused'; // anything else that the server refused
  retryAfterMs?: number;
}

/** Finds a homeserver from `example.org`, `@ann:example.org` or `https://matrix.example.org`. */
export function discover(address: string): Promise<Server>;

export interface Server {
  /** The client API's base URL. */
  url: string;
  password: boolean;
  /** Empty without SSO. A server that names no provider has one entry with an empty `id` and `name`. */
  sso: { id: string; name: string }[];
}

/** `user` is a localpart, a full user id or an email address. */
export function signIn(serverUrl: string, user: string, password: string): Promise<Session>;

/** Where to send the browser. It comes back to `returnTo` with `loginToken` and `ssoState` in the query. */
export function startSso(serverUrl: string, providerId: string, returnTo: string): string;

/** Takes those two parameters. Remove them from the address bar first, before this module loads. */
export function finishSso(loginToken: string, ssoState: string): Promise<Session>;

/**
 * The remembered session, or null. It needs no network, and may already be `expired`.
 * One tab at a time holds the store: this takes it over, and the other tab's state turns `elsewhere`.
 */
export function restore(): Promise<Session | null>;

export interface SessionState {
  /**
   * The last three are final, and every `Dm` of the session is dead with them.
   * `expired`: sign in again (the keys are kept if the server allows). `elsewhere`: call `restore` to take it back.
   */
  status: 'online' | 'offline' | 'rate-limited' | 'expired' | 'elsewhere' | 'signed-out';
  /** While `offline` or `rate-limited`: when the next try is due, as `Date.now()` counts. */
  retryAt?: number;
}

export interface Session {
  readonly userId: string;
  readonly serverUrl: string;
  readonly state: SessionState;
  /** Calls `listener` now and at every change. Returns the way to stop. */
  watch(listener: (state: SessionState) => void): () => void;
  /** While `offline`, tries again at once. */
  retryNow(): void;
  /**
   * Finds the DM with the bot or creates exactly one. The same bot gives the same DM for the whole session.
   * `encrypted` is the catalog entry's wish for a new DM. Without it, the server's policy decides,
   * and where there is none, the DM is encrypted if the bot has published encryption keys.
   */
  openDm(botMxid: string, encrypted?: boolean): Promise<Dm>;
  /** Leaves the current DM and starts a new one; after `closed`, opens afresh. Only ever on the user's click. */
  replaceDm(botMxid: string, encrypted?: boolean): Promise<Dm>;
  /** Always clears storage. Resolves to false if the server could not be told to end the session. */
  signOut(): Promise<boolean>;
}

export interface DmState {
  /**
   * `ready`: the user and the bot, alone. `invited`: the bot has not joined yet.
   * `refused`: it rejected the invite. `left`: it joined and left, was removed, or could not be invited.
   * `crowded`: someone else is invited or joined. `closed`: the user is no longer in the room; offer `replaceDm`.
   */
  phase: 'ready' | 'invited' | 'refused' | 'left' | 'crowded' | 'closed';
  /** For `refused` and `left`: the bot's reason or its last words, as plain text. */
  reason?: string;
  /** For `crowded`: their user ids. */
  others: string[];
  encrypted: boolean;
  /** The DM is encrypted and the bot has no keys, or has just said that it cannot read it. Offer `replaceDm(bot, false)`, unless forced. */
  botCannotRead: boolean;
  /** An unencrypted DM was asked for, and the server encrypted it all the same. */
  encryptionForced: boolean;
  /** How many messages this device has no key for. They are in neither `history` nor `subscribe`. */
  unreadable: number;
}

export interface Dm {
  /** For the widget. While `crowded` it delivers nothing, and its calls other than `redact` reject. */
  readonly room: Room;
  /** For the chat: the same room, open in every phase. */
  readonly chat: Room;
  readonly state: DmState;
  /** Calls `listener` now and at every change, before any event that came with the change. */
  watch(listener: (state: DmState) => void): () => void;
  /** For `refused` and `left`. Only ever on the user's click. */
  inviteAgain(): Promise<void>;
  /** For `crowded`: removes everyone but the user and the bot. */
  removeOthers(): Promise<void>;
  /**
   * Downloads, and decrypts if need be, what a message's `content` points to by `url` or `file`. At most 20 MiB.
   * The blob's type is a raster image, video or audio type, else `application/octet-stream`.
   */
  media(content: object): Promise<Blob>;
}

/** A client-format event with its `room_id`, decrypted. A redaction has `redacts` both at the top and in `content`. */
export interface MatrixEvent {
  type: string;
  event_id: string;
  room_id: string;
  sender: string;
  origin_server_ts: number;
  content: Record<string, unknown>;
  state_key?: string;
  redacts?: string;
  unsigned?: Record<string, unknown>;
}

export interface Room {
  readonly roomId: string;
  readonly userId: string;
  members(): Promise<MatrixEvent[]>;
  /** In order, once each. It waits out a 429, and an outage of up to two minutes. */
  send(type: string, content: object): Promise<string>;
  /** Newest first. Edits and redactions are events of their own; a redacted message has an empty `content`. */
  history(limit: number): Promise<MatrixEvent[]>;
  /** Each new event once, the user's own included, never as ciphertext. */
  subscribe(listener: (event: MatrixEvent) => void): () => void;
  redact(eventId: string): Promise<void>;
  openId(): Promise<{ access_token: string; token_type: string; matrix_server_name: string; expires_in: number }>;
}
