// What the user is told when the embedding client brings no interface of its own.

const ENGLISH = {
  'timed-out': 'The widget did not start. Its server may be down, or the connection slow.',
  'room-failed': 'The widget cannot start, because the members of this chat could not be read.',
  'third-member': 'The widget was closed: someone else is in this chat or invited to it, and could read your codes.',
  retry: 'Try again',
  consent: 'Let this widget confirm your Matrix ID to the bridge? It gets no access to your account.',
};

/** @type {typeof ENGLISH} */
const RUSSIAN = {
  'timed-out': 'Виджет не запустился. Возможно, его сервер недоступен или соединение слишком медленное.',
  'room-failed': 'Виджет не может запуститься: не удалось получить список участников чата.',
  'third-member': 'Виджет закрыт: в чате есть или в него приглашён кто-то ещё, и он мог бы увидеть ваши коды.',
  retry: 'Повторить',
  consent: 'Разрешить виджету подтвердить мосту ваш Matrix ID? Доступа к аккаунту он не получит.',
};

/** @param {string} language */
export const texts = (language) => (/^ru\b/i.test(language) ? RUSSIAN : ENGLISH);

/**
 * The alert for a status that is a failure.
 *
 * @param {import('./index.js').Status} status
 * @param {string} language
 * @param {() => void} retry
 */
export function noticeFor(status, language, retry) {
  if (status === 'loading' || status === 'ready') return undefined;
  const notice = document.createElement('p');
  notice.setAttribute('role', 'alert');
  notice.dataset.notice = status;
  notice.append(texts(language)[status]);
  if (status !== 'third-member') {
    const button = document.createElement('button');
    Object.assign(button, { type: 'button', textContent: texts(language).retry, onclick: retry });
    notice.append(' ', button);
  }
  return notice;
}
