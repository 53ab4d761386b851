// What no test may see: a request that leaves the machine, a CSP violation, an uncaught error.

const LOOPBACK = /^(127\.0\.0\.1|\[::1\]|(.+\.)?localhost)$/;
const CSP = /Content.Security.Policy|violates the following directive/i;
// To take a screenshot in Firefox, Playwright adds the inline style `body {}`. This is its hash.
const SCREENSHOT_STYLE = /sha256-YjaKGiklmzC6wjXA513HAMmzus8VE61XCOT/;

function leavesTheMachine(url) {
  const { protocol, hostname } = new URL(url);
  return /^(http|ws)s?:$/.test(protocol) && !LOOPBACK.test(hostname);
}

export function createGuard() {
  const seen = [];
  const allowed = [SCREENSHOT_STYLE];
  const guard = {
    /** Every console message and request URL so far, to search for secrets. */
    console: [],
    requests: [],
    /** Declares an offence expected, by a pattern for its text. */
    allow: (pattern) => void allowed.push(pattern),
    offences: () => seen.filter((text) => !allowed.some((pattern) => pattern.test(text))),
    watch(context) {
      context.on('request', (request) => {
        guard.requests.push(request.url());
        if (leavesTheMachine(request.url())) seen.push(`third-party request: ${request.url()}`);
      });
      context.on('console', (message) => {
        const text = message.text();
        guard.console.push(text);
        if (CSP.test(text)) seen.push(`CSP violation: ${text}`);
      });
      context.on('weberror', (event) => {
        const { message } = event.error();
        seen.push(`${CSP.test(message) ? 'CSP violation' : 'uncaught error'}: ${message}`);
      });
    },
  };
  return guard;
}
