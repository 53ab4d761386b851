// The security headers of the recipes in deploy/. A live test holds the two to each other.

const LOOPBACK = 'http://127.0.0.1:* http://localhost:*';
const COMMON =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; form-action 'none'";

const withPolicy = (policy) => ({
  'Content-Security-Policy': `${COMMON}; ${policy}`,
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
});

export const widgetHeaders = ({ ancestors = LOOPBACK, connect = LOOPBACK } = {}) =>
  withPolicy(
    `base-uri 'none'; img-src 'self' data:; connect-src 'self' ${connect}; frame-ancestors ${ancestors}`,
  );

export const hostHeaders = ({ widgets = LOOPBACK, connect = LOOPBACK } = {}) =>
  withPolicy(
    "base-uri 'self'; img-src 'self' data: blob: https:; media-src blob: https:; " +
      `connect-src 'self' ${connect}; frame-src ${widgets} https://www.youtube-nocookie.com; ` +
      "frame-ancestors 'none'",
  );
