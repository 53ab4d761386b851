//! The frame, the bot list and the settings.

texts! {
    BOTS: "Bots", "Боты";
    BOTS_LEAD: "Link your other messengers, and read all your chats in Matrix.",
        "Подключите другие мессенджеры и читайте все переписки в Matrix.";
    ALL_BOTS: "All bots", "Все боты";
    NO_BOTS: "No bots are set up here yet. The administrator adds them in config.json.",
        "Здесь пока нет ботов. Администратор добавляет их в config.json.";
    BRIDGE_DESCRIPTION: "Link your {} account to Matrix.", "Подключите аккаунт {} к Matrix.";
    CHAT_DESCRIPTION: "Chat with this bot.", "Переписка с этим ботом.";
    NO_SUCH_BOT: "No such bot", "Такого бота нет";
    NO_SUCH_BOT_WHY: "There is no bot called “{}” here. The link may be mistyped or out of date.",
        "Бота «{}» здесь нет. Возможно, в ссылке опечатка или она устарела.";
    BOT_MISCONFIGURED: "This bot is not set up correctly", "Этот бот настроен с ошибкой";
    NO_SUCH_PAGE: "No such page", "Такой страницы нет";
    NO_SUCH_PAGE_WHY: "The link may be mistyped or out of date.",
        "Возможно, в ссылке опечатка или она устарела.";
    LOADING: "Loading…", "Загрузка…";
    TRY_AGAIN: "Try again", "Повторить";
    RELOAD: "Reload the page", "Перезагрузить страницу";
    CANCEL: "Cancel", "Отмена";
    CLOSE: "Close", "Закрыть";

    CONFIG_BROKEN: "This site’s configuration cannot be read", "Не удалось прочитать настройки сайта";
    CONFIG_BROKEN_WHY: "Show this to the administrator:", "Покажите это администратору:";
    CONFIG_MISSING: "This site’s configuration did not load", "Настройки сайта не загрузились";
    CONFIG_MISSING_WHY: "Check your connection. If it works, show this to the administrator:",
        "Проверьте соединение. Если оно работает, покажите это администратору:";
    CONFIG_PROBLEMS: "Part of the configuration was left out", "Часть настроек пропущена";

    DEMO: "Demo", "Демо";
    DEMO_TITLE: "This is a demo", "Это демонстрация";
    DEMO_WHY: "The bots are simulated in your browser and nothing is sent anywhere. Sign in to use the bridges of a real server.",
        "Боты имитируются в вашем браузере, и ничего никуда не отправляется. Войдите, чтобы работать с мостами настоящего сервера.";
    DEMO_CONTROLS: "Demo controls", "Управление демонстрацией";
    DEMO_BAR: "The bot is simulated. Play your phone and the network:",
        "Бот ненастоящий. Сыграйте за телефон и за сеть:";
    DEMO_SCAN: "Scan", "Сканировать";
    DEMO_EXPIRE: "Expire", "Просрочить";
    DEMO_CAPTCHA: "CAPTCHA", "Капча";
    DEMO_DROP: "Drop connection", "Оборвать связь";
    DEMO_RECOVER: "Restore", "Вернуть связь";
    DEMO_REVOKE: "Revoke login", "Отозвать вход";
    DEMO_SILENT: "Go silent", "Замолчать";
    DEMO_RESET: "Reset", "Сбросить";
    DEMO_ANSWER: "The demo accepts: ", "В демо подойдёт: ";
    DEMO_PICTURE: "A picture. The demo has no server to fetch it from.", "Картинка. В демо нет сервера, с которого её можно загрузить.";
    DEMO_TOKEN: "Token", "Токен";

    SETTINGS: "Settings", "Настройки";
    SETTINGS_LEAD: "Kept in this browser.", "Хранятся в этом браузере.";
    SETTINGS_NOT_KEPT: "This browser does not let the site store anything, so the change lasts until you reload.",
        "Браузер не даёт сайту ничего сохранять, поэтому изменение действует до перезагрузки.";
    THEME: "Theme", "Тема";
    THEME_DARK: "Dark", "Тёмная";
    THEME_LIGHT: "Light", "Светлая";
    THEME_SYSTEM: "As the device", "Как на устройстве";
    LANGUAGE_LABEL: "Language", "Язык";
    LANGUAGE_BROWSER: "As the browser", "Как в браузере";
    ENGLISH: "English", "English";
    RUSSIAN: "Русский", "Русский";
    MEDIA: "Media", "Медиа";
    MEDIA_NEVER: "Never", "Никогда";
    MEDIA_HOMESERVER: "From my server", "С моего сервера";
    MEDIA_ALWAYS: "Always", "Всегда";
    MEDIA_WHY: "Whether links to YouTube, videos and pictures are shown in the chat: never, only from senders on your own server, or from anyone. The site that holds a file learns your IP address when it loads.",
        "Показывать ли в чате YouTube, видео и картинки по ссылкам: никогда, только от отправителей с вашего сервера или от всех. При загрузке файла сайт, на котором он лежит, узнаёт ваш IP-адрес.";
}
