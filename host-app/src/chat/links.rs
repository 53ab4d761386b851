//! Finds web links in text, and tells which of them can be shown in place.

/// A run of plain text, or a link within it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Span<'a> {
    /// Anything that is not a link.
    Text(&'a str),
    /// An `http` or `https` address.
    Link(&'a str),
}

/// A link that can be shown in the chat.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Embed {
    /// A YouTube video.
    YouTube {
        /// The video's id: eleven URL-safe characters.
        id: String,
        /// Where to begin, in seconds.
        start: u32,
    },
    /// A video file, by its address.
    Video(String),
    /// A picture, by its address.
    Image(String),
}

/// How many links of one message are shown in place.
const MAX_EMBEDS: usize = 4;

/// Splits `text` into plain runs and links. Together they are the whole text.
pub fn spans(text: &str) -> Vec<Span<'_>> {
    let lower = text.to_ascii_lowercase();
    let mut spans = Vec::new();
    let mut done = 0;
    for (start, _) in lower.match_indices("http") {
        if start < done || text[..start].ends_with(char::is_alphanumeric) {
            continue;
        }
        let Some(rest) = after_scheme(&text[start..]) else {
            continue;
        };
        if !rest.starts_with(|c: char| c.is_alphanumeric() || c == '[') {
            continue;
        }
        let link = link_at(&text[start..]);
        if start > done {
            spans.push(Span::Text(&text[done..start]));
        }
        spans.push(Span::Link(link));
        done = start + link.len();
    }
    if done < text.len() {
        spans.push(Span::Text(&text[done..]));
    }
    spans
}

/// What follows `http://` or `https://`, if `url` starts with either.
pub(crate) fn after_scheme(url: &str) -> Option<&str> {
    strip_scheme(url, "https://").or_else(|| strip_scheme(url, "http://"))
}

fn strip_scheme<'a>(url: &'a str, scheme: &str) -> Option<&'a str> {
    let (head, rest) = url.split_at_checked(scheme.len())?;
    head.eq_ignore_ascii_case(scheme).then_some(rest)
}

/// The link at the start of `text`, without the punctuation of the sentence around it.
fn link_at(text: &str) -> &str {
    let mut open = 0_usize;
    let end = text.find(|c: char| match c {
        '(' | '[' => {
            open += 1;
            false
        }
        ')' | ']' if open > 0 => {
            open -= 1;
            false
        }
        ')' | ']' | '<' | '>' | '"' | '`' | '«' | '»' => true,
        // Direction marks could make a link read as another address.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => true,
        _ => c.is_whitespace() || c.is_control(),
    });
    text[..end.unwrap_or(text.len())].trim_end_matches(['.', ',', ';', ':', '!', '?', '\'', '*'])
}

/// The first few distinct embeds among `links`.
pub fn embeds<'a>(links: impl IntoIterator<Item = &'a str>) -> Vec<Embed> {
    let mut found = Vec::new();
    for embed in links.into_iter().filter_map(Embed::recognise) {
        if found.len() < MAX_EMBEDS && !found.contains(&embed) {
            found.push(embed);
        }
    }
    found
}

impl Embed {
    /// What `url` points at, judging by the address alone.
    pub fn recognise(url: &str) -> Option<Self> {
        let rest = after_scheme(url)?;
        let (rest, fragment) = rest.split_once('#').unwrap_or((rest, ""));
        let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
        let (host, path) = rest.split_once('/')?;
        if host.contains(['@', '\\']) {
            return None;
        }
        if let Some(id) = youtube_id(&host.to_ascii_lowercase(), path, query) {
            let start = parameter(query, "t")
                .or_else(|| parameter(query, "start"))
                .or_else(|| parameter(fragment, "t"));
            return Some(Self::YouTube {
                id: id.to_owned(),
                start: start.and_then(seconds).unwrap_or(0),
            });
        }
        // An https page cannot load files over plain http.
        strip_scheme(url, "https://")?;
        match path.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "mp4" | "m4v" | "webm" | "ogv" | "mov" => Some(Self::Video(url.to_owned())),
            "png" | "jpg" | "jpeg" | "gif" | "webp" | "avif" => Some(Self::Image(url.to_owned())),
            _ => None,
        }
    }

    /// The address to load: the file itself, or YouTube's player on its no-cookie domain.
    pub fn source(&self) -> String {
        match self {
            Self::YouTube { id, start } => {
                format!("https://www.youtube-nocookie.com/embed/{id}?autoplay=1&start={start}")
            }
            Self::Video(url) | Self::Image(url) => url.clone(),
        }
    }
}

fn youtube_id<'a>(host: &str, path: &'a str, query: &'a str) -> Option<&'a str> {
    let host = ["www.", "m.", "music."]
        .iter()
        .find_map(|prefix| host.strip_prefix(prefix))
        .unwrap_or(host);
    let path = path.trim_end_matches('/');
    let id = match (host, path.split_once('/')) {
        ("youtu.be", None) => path,
        ("youtube.com", None) if path == "watch" => parameter(query, "v")?,
        ("youtube.com", Some(("shorts" | "embed" | "live", id)))
        | ("youtube-nocookie.com", Some(("embed", id))) => id,
        _ => return None,
    };
    let url_safe = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_';
    // A playlist's embed address has a word of the same length in place of an id.
    (id.len() == 11 && id.bytes().all(url_safe) && id != "videoseries").then_some(id)
}

fn parameter<'a>(query: &'a str, name: &str) -> Option<&'a str> {
    query.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
}

/// Reads `90`, `90s` or `1h2m3s`.
fn seconds(time: &str) -> Option<u32> {
    time.split_inclusive(['h', 'm', 's']).try_fold(0_u32, |total, part| {
        let unit = match part.bytes().last() {
            Some(b'h') => 3600,
            Some(b'm') => 60,
            _ => 1,
        };
        let count: u32 = part.trim_end_matches(['h', 'm', 's']).parse().ok()?;
        total.checked_add(count.checked_mul(unit)?)
    })
}
