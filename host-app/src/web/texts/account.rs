//! Signing in and out, and the state of the session.

texts! {
    SIGN_IN: "Sign in", "Войти";
    SIGN_IN_ANEW: "Sign in again", "Войти заново";
    SIGN_IN_TITLE: "Sign in", "Вход";
    SIGN_IN_TO: "Use your Matrix account on {}.", "Используйте свой аккаунт Matrix на {}.";
    SIGN_IN_ANYWHERE: "Use your Matrix account on any server.",
        "Используйте свой аккаунт Matrix на любом сервере.";
    SIGNING_IN: "Signing in…", "Входим…";
    RESTORING: "Opening your session…", "Открываем сеанс…";
    HOMESERVER: "Homeserver", "Сервер";
    USERNAME: "Username", "Имя пользователя";
    PASSWORD: "Password", "Пароль";
    SHOW_PASSWORD: "Show what I typed", "Показать введённое";
    OR: "or", "или";
    SSO: "Continue with single sign-on", "Единый вход (SSO)";
    SSO_WITH: "Continue with {}", "Войти через {}";
    BACK_TO_DEMO: "Back to the demo", "Вернуться к демонстрации";
    NEED_SERVER: "Enter your homeserver, such as matrix.org.", "Укажите сервер, например matrix.org.";
    NEED_USERNAME: "Enter your username.", "Введите имя пользователя.";
    NEED_PASSWORD: "Enter your password.", "Введите пароль.";
    NO_PASSWORDS: "This server does not take passwords. Use single sign-on.",
        "Этот сервер не принимает пароли. Используйте единый вход.";
    NO_SSO: "This server has no single sign-on. Use your password.",
        "На этом сервере нет единого входа. Используйте пароль.";
    NO_WAY_IN: "This server offers neither passwords nor single sign-on. Ask its administrator.",
        "Этот сервер не предлагает ни пароля, ни единого входа. Обратитесь к его администратору.";

    SIGN_OUT: "Sign out", "Выйти";
    SIGN_OUT_TITLE: "Sign out?", "Выйти из аккаунта?";
    SIGN_OUT_WHY: "The session of {} ends, and its encryption keys are removed from this browser. Your bridges stay linked.",
        "Сеанс {} завершится, а его ключи шифрования будут удалены из этого браузера. Мосты останутся подключёнными.";
    SIGNING_OUT: "Signing out…", "Выходим…";
    SIGNED_OUT_HERE: "Signed out in this browser only", "Выход выполнен только в этом браузере";
    SIGNED_OUT_HERE_WHY: "The server could not be told. End the session from the device list of another Matrix client.",
        "Сообщить серверу не удалось. Завершите сеанс в списке устройств другого клиента Matrix.";

    EXPIRED: "Your session has ended", "Сеанс завершён";
    EXPIRED_WHY: "Sign in again to carry on where you were. Your bridges stay linked.",
        "Войдите снова, чтобы продолжить с того же места. Мосты остаются подключёнными.";
    OTHER_TAB: "Open in another tab", "Открыто в другой вкладке";
    OTHER_TAB_WHY: "Only one tab at a time can use your encryption keys.",
        "Ключами шифрования может пользоваться только одна вкладка.";
    USE_HERE: "Use it here", "Продолжить здесь";
    OFFLINE: "No connection to the server", "Нет связи с сервером";
    OFFLINE_WHY: "What you see may be out of date. Reconnecting by itself.",
        "Данные на экране могли устареть. Подключение восстановится само.";
    RETRY_NOW: "Try now", "Повторить сейчас";
    SLOWED: "The server asked us to slow down", "Сервер просит подождать";
    SLOWED_WHY: "Everything carries on by itself shortly.", "Скоро всё продолжится само.";
    SESSION_FAILED: "Your session could not be opened", "Не удалось открыть сеанс";
    UPDATE: "Part of the site did not load", "Часть сайта не загрузилась";

    ERROR_MODULE: "The site may have just been updated, or the connection dropped. Reload the page.",
        "Возможно, сайт только что обновился или пропало соединение. Перезагрузите страницу.";
    ERROR_ADDRESS: "That is not a homeserver’s address. Use a name such as matrix.org, or an https:// address.",
        "Это не адрес сервера. Укажите имя, например matrix.org, или адрес с https://.";
    ERROR_UNREACHABLE: "The server does not answer. Check its address and your connection.",
        "Сервер не отвечает. Проверьте его адрес и своё соединение.";
    ERROR_NOT_MATRIX: "There is no Matrix server at that address.", "По этому адресу нет сервера Matrix.";
    ERROR_CREDENTIALS: "Wrong username or password.", "Неверное имя пользователя или пароль.";
    ERROR_DEACTIVATED: "This account has been deactivated.", "Этот аккаунт отключён.";
    ERROR_RATE: "Too many attempts. Try again in a little while.", "Слишком много попыток. Повторите чуть позже.";
    ERROR_RATE_SECONDS: "Too many attempts. Try again in {} s.", "Слишком много попыток. Повторите через {} с.";
    ERROR_RATE_MINUTES: "Too many attempts. Try again in {} min.", "Слишком много попыток. Повторите через {} мин.";
    ERROR_SSO: "Single sign-on was refused or took too long. Start it again from here.",
        "Единый вход отклонён или занял слишком много времени. Начните его заново отсюда.";
    ERROR_STORAGE: "The browser’s storage is blocked, full, or was written by a newer version. Allow this site to store data, and reload.",
        "Хранилище браузера заблокировано, заполнено или записано более новой версией. Разрешите сайту хранить данные и перезагрузите страницу.";
    ERROR_SESSION_OVER: "The session has ended. Sign in again.", "Сеанс завершён. Войдите снова.";
    ERROR_ENCRYPTION: "This bot is set up to need an encrypted chat, and your server forbids encryption. Ask the administrator.",
        "Этому боту нужен зашифрованный чат, а ваш сервер запрещает шифрование. Обратитесь к администратору.";
    ERROR_TOO_LARGE: "That is too large.", "Слишком большой размер.";
    ERROR_REFUSED: "The server refused: {}", "Сервер отказал: {}";
    ERROR_OTHER: "Something went wrong: {}", "Что-то пошло не так: {}";
}
