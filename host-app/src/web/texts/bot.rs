//! A bot's page: the DM, the widget and the chat.

texts! {
    VIEW: "View", "Вид";
    VIEW_WIDGET: "Manage", "Управление";
    VIEW_CHAT: "Chat", "Чат";
    OPENING_DM: "Opening your chat with the bot…", "Открываем чат с ботом…";
    DM_FAILED: "The chat with the bot could not be opened", "Не удалось открыть чат с ботом";
    ACTION_FAILED: "That did not work", "Не получилось";

    WAITING_FOR_BOT: "Waiting for the bot to join…", "Ждём, когда бот войдёт в чат…";
    NOT_JOINED: "The bot has not joined yet", "Бот пока не вошёл в чат";
    NOT_JOINED_WHY: "The invitation stands, and this page carries on as soon as the bot accepts it. Ask the administrator to check that the bridge is running, is registered with the homeserver, and that its bot is {}.",
        "Приглашение в силе, и страница продолжит работу, как только бот его примет. Попросите администратора проверить, что мост запущен, зарегистрирован на сервере и что его бот — {}.";
    REFUSED: "The bot declined the invitation", "Бот отклонил приглашение";
    LEFT: "The bot is not in the chat", "Бота нет в чате";
    LEFT_WHY: "You may not be allowed to use this bridge. Ask the administrator to check its permissions, and that its bot is {}. Then invite it again.",
        "Возможно, у вас нет доступа к этому мосту. Попросите администратора проверить права и то, что бот моста — {}. Затем пригласите его снова.";
    INVITE_AGAIN: "Invite it again", "Пригласить снова";
    CROWDED: "Someone else is in this chat", "В этом чате есть кто-то ещё";
    CROWDED_WHY: "Management is switched off, because {} could see your login codes and passwords.",
        "Управление отключено: ваши коды входа и пароли могут увидеть посторонние — {}.";
    REMOVE_OTHERS: "Remove them", "Удалить из чата";
    NEW_DM: "Start a new private chat", "Начать новый личный чат";
    CLOSED: "You are no longer in this chat", "Вы больше не в этом чате";
    CLOSED_WHY: "You left it or were removed. Your linked accounts are not affected.",
        "Вы вышли из него или вас удалили. На подключённые аккаунты это не влияет.";
    CANNOT_READ: "The bridge cannot read this encrypted chat", "Мост не может читать этот зашифрованный чат";
    CANNOT_READ_WHY: "Encryption is switched off in the bridge. You can leave this chat for an unencrypted one, where your server’s administrator could read what you send, codes and passwords included.",
        "В мосте выключено шифрование. Можно сменить этот чат на незашифрованный, но там администратор сервера сможет прочитать всё, что вы отправите, включая коды и пароли.";
    USE_UNENCRYPTED: "Use an unencrypted chat", "Перейти в незашифрованный чат";
    FORCED_WHY: "Your server encrypts every private chat, and encryption is switched off in the bridge. Ask the administrator to switch it on there.",
        "Ваш сервер шифрует все личные чаты, а в мосте шифрование выключено. Попросите администратора включить его.";
    FORCED: "Your server encrypted this chat", "Сервер зашифровал этот чат";
    FORCED_READABLE_WHY: "An unencrypted chat was asked for, but your server encrypts every private one.",
        "Запрашивался незашифрованный чат, но ваш сервер шифрует все личные чаты.";
    NOT_ENCRYPTED: "This chat is not encrypted", "Этот чат не зашифрован";
    NOT_ENCRYPTED_WHY: "This bot is set up for encrypted chats, but your existing chat with it is not one.",
        "Этот бот настроен на зашифрованные чаты, но ваш нынешний чат с ним не зашифрован.";
    USE_ENCRYPTED: "Start an encrypted chat", "Начать зашифрованный чат";
    ENCRYPTED: "End-to-end encrypted", "Сквозное шифрование";

    WIDGET_FAILED: "The widget did not start", "Виджет не запустился";
    WIDGET_FAILED_WHY: "{} may be down, slow or blocked, or may not allow this site to embed it. The chat works without it.",
        "Возможно, {} недоступен, отвечает медленно или не разрешает этому сайту себя встраивать. Чат работает и без виджета.";
    OPEN_CHAT: "Open the chat", "Открыть чат";

    OPENID_TITLE: "Confirm who you are to {}?", "Подтвердить вашу личность для {}?";
    OPENID_WHY: "The widget asks for a short-lived proof that you are {}. With it, the widget can manage your accounts on the bridge directly, so that passwords never enter the chat.",
        "Виджет просит временное подтверждение того, что вы — {}. С ним он сможет управлять вашими аккаунтами на мосте напрямую, и пароли не попадут в чат.";
    OPENID_LIMIT: "The proof goes to {}. It gives no access to your Matrix messages.",
        "Подтверждение получит {}. Доступа к вашим сообщениям в Matrix оно не даёт.";
    ALLOW: "Allow", "Разрешить";
    DENY: "Don’t allow", "Не разрешать";

    ELEMENT: "Use in Element", "Открыть в Element";
    ELEMENT_WHY: "In Element for web or desktop, open your chat with {} and send this line. Then approve the permissions it asks for.",
        "В Element для браузера или компьютера откройте чат с {} и отправьте эту строку. Затем одобрите запрошенные разрешения.";
    ELEMENT_LINE: "The line to send", "Строка для отправки";
    COPY: "Copy", "Копировать";
    COPIED: "Copied", "Скопировано";
    COPY_BY_HAND: "The browser did not allow copying. The line is selected: copy it by hand.",
        "Браузер не разрешил копирование. Строка выделена: скопируйте её вручную.";

    MESSAGES: "Conversation", "Переписка";
    MESSAGE: "Message", "Сообщение";
    WRITE_TO: "Write to {}…", "Сообщение для {}…";
    SEND: "Send", "Отправить";
    SENDING: "Sending…", "Отправляем…";
    NOT_SENT: "Not sent. ", "Не отправлено. ";
    TOO_LONG: "The message is too long for Matrix. Split it into parts.",
        "Сообщение слишком длинное для Matrix. Разбейте его на части.";
    NO_MESSAGES: "No messages yet.", "Сообщений пока нет.";
    EARLIER: "Show earlier messages", "Показать более ранние";
    HISTORY_FAILED: "Earlier messages did not load. ", "Ранние сообщения не загрузились. ";
    UNREADABLE: "Messages that this device has no keys for: {}.", "Сообщений, для которых на этом устройстве нет ключей: {}.";
    YOU: "You", "Вы";
    EDITED: "edited · ", "изменено · ";
    REMOVED: "Message removed", "Сообщение удалено";
    SECRET_HIDDEN: "kept hidden · ", "скрыто · ";
    REMOVE_SECRET: "Delete from the chat", "Удалить из чата";
    ATTACHMENT: "Attachment: {}. Open it in a full Matrix client.", "Вложение: {}. Откройте его в полноценном клиенте Matrix.";
    PICTURE: "Picture", "Картинка";
    PICTURE_FAILED: "The picture did not load.", "Картинка не загрузилась.";
    VIDEO_FAILED: "The video did not load.", "Видео не загрузилось.";
    SPOILER: "Show spoiler", "Показать спойлер";
    PLAY_YOUTUBE: "Play on YouTube", "Смотреть на YouTube";
    YOUTUBE_NOTE: "Loads from youtube-nocookie.com", "Загрузится с youtube-nocookie.com";
    YOUTUBE_PLAYER: "YouTube player", "Плеер YouTube";
}
